"""z3 looks for counterexamples, regime by regime and road by road. Finding none counts for nothing."""

import random
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import cycle, islice, product

from cases.cells import Regime, regimes
from cases.w_range import regular_range
from model.errors import Undecided
from model.flux.choice import is_algebraic
from model.flux.symbolic import symbolic_model
from model.flux.variables import RHO
from model.junction import Junction
from verify.claim import Claim
from verify.job import Job
from verify.proof.junction.regime_formula import Choice, RegimeFormula
from verify.proof.smt import term as smt
from verify.proof.smt.claim_terms import ClaimTerms
from verify.proof.smt.query import decide
from verify.subjects import Case

_QUERIES = 16
_FEWEST = 8
_RLIMIT = 150_000
_LARGE = 100
"""A ratio that makes a lead."""


def cases(job: Job, standing: Callable[[], Sequence[Claim]]) -> Iterator[Case]:
    """Each is a lead against one of the claims that still stand."""
    chance, places = random.Random(job.seed_for("z3")), _places(job) if is_algebraic(job.model) else []
    chance.shuffle(places)
    for before, after, road in islice(cycle(places), max(job.profile.scaled(_QUERIES), _FEWEST)):
        claims = [claim for claim in standing() if not claim.variant]
        moves_w = all("incoming" in claim.hypotheses for claim in claims)  # as in (P4)
        if claims and (case := _lead(job, _formula(job, before, after, road, moves_w, chance), claims)):
            yield case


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


def _formula(
    job: Job, before: Regime, after: Regime, road: int, moves_w: bool, chance: random.Random
) -> RegimeFormula:
    """With A, p and the w at the corners and the middle of their ranges."""

    def shares(count: int) -> tuple[Fraction, ...]:
        weights = [chance.choice((1, 9)) for _ in range(count)]
        return tuple(Fraction(weight, sum(weights)) for weight in weights)

    (n, m), (low, high) = job.shape, regular_range(job.model)
    ws = chance.sample([low, high, *[(low + high) / 2] * (n - 2)], n)
    wave_w = chance.choice((ws[road], high)) if road < n else high
    if moves_w and road < n and wave_w == ws[road]:
        wave_w += ((low + high) / 2 - wave_w) / (100 * _LARGE)
    junction = Junction(shares(n), tuple(shares(m) for _ in range(n)))
    return RegimeFormula(
        job.model, Choice(before, after, road, junction, ws, wave_w, Fraction(chance.choice((1, 5, 9)), 10))
    )


def _lead(job: Job, formula: RegimeFormula, claims: Sequence[Claim]) -> Case | None:
    """A case in which one of the claims seems to fail. Those with a quantity the formula lacks sit out."""
    failures = []
    for claim in claims:
        with suppress(KeyError, Undecided):
            terms = ClaimTerms(claim, formula.quantities)
            failures.append(smt.And(*terms.hypotheses, smt.Not(terms.goal(_LARGE))))
    answer = decide([*formula.constraints, smt.Or(failures)], job.profile, _RLIMIT / job.profile.rlimit)
    try:
        return formula.case(answer.values) if answer.status == "sat" else None
    except ArithmeticError:
        return None
