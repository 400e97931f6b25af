"""z3 looks for counterexamples, regime by regime and road by road. Finding none counts for nothing."""

import random
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import cycle, islice, product
from typing import Any

import z3

from cases.cells import Regime, regimes
from cases.w_range import regular_range
from model.errors import Undecided
from model.flux.choice import is_algebraic
from model.flux.symbolic import RHO, symbolic_model
from model.junction import Junction
from verify.catalogue import for_model
from verify.claim import Claim
from verify.evidence import Evidence, Findings
from verify.job import Job, Task
from verify.search.refuter import Refuter
from verify.search.sketch import Choice, Sketch
from verify.smt.query import decide
from verify.smt.terms import ClaimTerms
from verify.subjects import Case

APRSOM_ONLY = True

ENGINE = "z3"
_QUERIES = 16
_FEWEST = 8
_RLIMIT = 150_000
_LARGE = 10_000
"""A ratio that makes a lead."""


def plan(job: Job, claims: Sequence[Claim]) -> list[Task]:
    main = tuple(claim for claim in claims if not claim.variant)
    return [Task("z3 search", _search, job, main, cost=3)] if main else []


def _search(job: Job, claims: Sequence[Claim]) -> Findings:
    if not is_algebraic(job.model):
        note = "z3 cannot search a model that is not algebraic"
        return Findings(evidence=[Evidence(claim=claim.id, engine=ENGINE, note=note) for claim in claims])
    chance = random.Random(job.seed_for(ENGINE))
    places = _places(job)
    chance.shuffle(places)
    refuters = {claim.id: Refuter(for_model(claim, job.model), job) for claim in claims}
    witnesses: dict[str, Any] = {}
    count = max(job.profile.scaled(_QUERIES), _FEWEST)
    for before, after, road in islice(cycle(places), count):
        standing = [refuter for name, refuter in refuters.items() if name not in witnesses]
        sketch = _sketch(job, before, after, road, chance)
        case = _lead(job, sketch, [refuter.claim for refuter in standing])
        for refuter in standing:
            if case and refuter.promising(case) and (witness := refuter.refute([case])):
                witnesses[refuter.claim.id] = witness
    note = f"z3 found no counterexample in {count} pairs of regimes"
    return Findings(
        evidence=[
            Evidence(
                claim=name, engine=ENGINE, witness=witnesses.get(name), note=note * (name not in witnesses)
            )
            for name in refuters
        ]
    )


def _places(job: Job) -> list[tuple[Regime, Regime, int]]:
    """Case B after the wave means a curved supply boundary. z3 stalls on it unless the model is plain."""
    kinds = [regime for regime in regimes(job.shape) if regime.is_open]
    pieces = symbolic_model(job.model).pieces
    plain = len(pieces) == 1 and pieces[0].velocity.diff(RHO, 2) == 0
    afters = [regime for regime in kinds if plain or regime.case != "B"]
    return [place for place in product(kinds, afters, range(sum(job.shape))) if _is_adjacent(*place)]


def _is_adjacent(before: Regime, after: Regime, road: int) -> bool:
    """A wave that matters leaves its own road binding, and seldom changes more than one other."""
    was, now = (set(regime.early + regime.last + regime.bound) for regime in (before, after))
    return road in now and len((was ^ now) - {road}) <= 1


def _sketch(job: Job, before: Regime, after: Regime, road: int, chance: random.Random) -> Sketch:
    """With A, p and the w at the corners and the middle of their ranges."""

    def shares(count: int) -> tuple[Fraction, ...]:
        weights = [chance.choice((1, 9)) for _ in range(count)]
        return tuple(Fraction(weight, sum(weights)) for weight in weights)

    (n, m), (low, high) = job.shape, regular_range(job.model)
    ws = chance.sample([low, high, *[(low + high) / 2] * (n - 2)], n)
    wave_w = chance.choice((ws[road], high)) if road < n else high
    junction = Junction(shares(n), tuple(shares(m) for _ in range(n)))
    return Sketch(
        job.model, Choice(before, after, road, junction, ws, wave_w, Fraction(chance.choice((1, 5, 9)), 10))
    )


def _lead(job: Job, sketch: Sketch, claims: Sequence[Claim]) -> Case | None:
    """A case in which one of the claims seems to fail. Those with a quantity the sketch lacks sit out."""
    failures = []
    for claim in claims:
        with suppress(KeyError, Undecided):
            terms = ClaimTerms(claim, sketch.quantities)
            failures.append(z3.And(*terms.hypotheses, z3.Not(terms.goal(_LARGE))))
    answer = decide([*sketch.constraints, z3.Or(failures)], job.profile, _RLIMIT / job.profile.rlimit)
    try:
        return sketch.case(answer.values) if answer.status == "sat" else None
    except ArithmeticError:
        return None
