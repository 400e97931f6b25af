"""The engines, by the names that claims and `--engine` use, and the tasks that run them.

A prover derives what it can without a model, once a run, and then decides each claim for each model. A search
has a first look at all its claims, as a check on the proofs, and goes further on those that are still open.
"""

import time
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from model.budget import OutOfTime, within
from model.errors import Undecided, in_words
from verify.claim import Claim
from verify.claims.catalogue import for_model
from verify.job import Job
from verify.judge.evidence import Evidence, Findings, Known
from verify.judge.replay import read_example
from verify.proof import any_solver, continuity, crediting, one_w
from verify.proof.appendix import line_premises, lines
from verify.proof.constants import kappa_range, supply_slopes, transversal_claims
from verify.proof.deduction import together
from verify.proof.fronts import front_claims
from verify.proof.junction import counter_models, derivation
from verify.proof.model import point_claims
from verify.proof.narrowing import or_on_transversal_range
from verify.proof.smt.diagram import closed_form
from verify.proof.smt.prover import Prover, Unproved
from verify.proof.smt.query import answered, time_outs
from verify.proof.solver import definition_3_2, requirements
from verify.proof.tilted import derivation as tilted
from verify.running.attempts import cut_short
from verify.search import programmes
from verify.search.hunt import Hunt
from verify.search.variation_study import study
from verify.solvers.registry import APRSOM, TILTED

SOLVER, LINES, LEMMAS = "proofs about APRSOM", "proofs of the appendix's lines", "proofs for a general V"
_SLOW_SHARE, _MOMENT, _LAST_START = 0.6, 0.02, 0.95
"""Shares of the budget of a task of proofs."""
Programme = Callable[[Hunt], None]


class Engine(NamedTuple):
    derive: Mapping[str, Callable[[Prover, Claim], Known]] = {}
    """By the task that it is part of. Those of one task share their lemmas."""
    decide: Callable[[Prover, Claim, Known | str], Evidence | None] | None = None
    """It gets what was derived, or why nothing was."""
    first: Callable[[Job, Sequence[Claim], int, int], Findings] | None = None
    """It gets which part of how many it is."""
    further: Programme | None = None
    label: str = "hypothesis"
    """Of its search, in the results."""
    any_solver: bool = False
    cost: float = 1
    """Of its first look, in a default run."""
    any_lanes: bool = False
    """Whether its proofs hold on unequal roads too. Every search may run on them."""
    joins: Callable[[Job, Claim], bool] | None = None
    """Whether it takes up a claim that does not name it."""
    last_proof: Callable[[Job, Sequence[Claim]], Findings] | None = None
    """It gets the claims that the first looks and the other provers have left open."""
    solver: str = APRSOM
    """The one that it speaks of, unless it takes any."""

    def may_prove(self, claim: Claim) -> bool:
        return self.any_lanes or claim.variant != "lanes"


def _counter_models(hunt: Hunt) -> None:
    hunt.offer_cases(counter_models.cases(hunt.job, lambda: [pursuit.claim for pursuit in hunt.standing]))


_SOLVER_PROOFS = Engine(
    {SOLVER: definition_3_2.derive}, crediting.definition_3_2, further=programmes.late_mix
)
ENGINES = {
    "pointwise": Engine(
        {LEMMAS: point_claims.derive},
        point_claims.decide,
        further=programmes.points,
        label="sampling",
        any_solver=True,
    ),
    "transversality": Engine(decide=transversal_claims.decide, any_solver=True, any_lanes=True),
    "junction_lemma": Engine({SOLVER: derivation.derive}, or_on_transversal_range(crediting.estimate)),
    "fronts": Engine(decide=front_claims.decide),
    "appendix": Engine(
        {SOLVER: line_premises.derive, LINES: lines.derive},
        crediting.line,
        programmes.first_lines,
        programmes.lines,
        "appendix",
        cost=15,
    ),
    "constructions": Engine(further=programmes.constructions, any_solver=True),
    "batch": Engine(first=programmes.screening, further=programmes.batch, label="batch", cost=10),
    "interactions": Engine(further=programmes.cells, any_solver=True),
    "z3_search": Engine(further=_counter_models, label="z3"),
    "overflows": Engine(further=programmes.overflows),
    "junctions": Engine(first=programmes.first_data, further=programmes.data, any_solver=True),
    "requirements": Engine(further=programmes.requirements, any_solver=True),
    "jumps": Engine(further=programmes.jumps, any_solver=True),
    "solver_proofs": _SOLVER_PROOFS,
    "requirement_proofs": Engine({SOLVER: requirements.derive}, crediting.definition_3_2),
    "continuity": Engine({"proofs for one w": continuity.derive}, continuity.decide, joins=continuity.takes),
    "transversal_continuity": Engine(decide=crediting.transversal_continuity, joins=tilted.needs_no_tilt),
    "tilted_proofs": Engine(
        {"proofs about tilted": tilted.derive}, crediting.of_tilted, joins=tilted.takes_up, solver=TILTED
    ),
    "restated": _SOLVER_PROOFS._replace(decide=or_on_transversal_range(crediting.definition_3_2)),
    "answers": Engine(further=programmes.answers, any_solver=True),
    "histories": Engine(first=programmes.first_histories, further=programmes.histories, any_solver=True),
    any_solver.ENGINE: Engine(last_proof=any_solver.prove, any_solver=True, joins=any_solver.takes_up),
    "ripples": Engine(further=programmes.ripples, label="ripples", any_solver=True),
    "variation": Engine(first=study, any_solver=True),
    "one_w": Engine(decide=one_w.by_form, any_solver=True, any_lanes=True, joins=one_w.speaks_of_w),
    "one_w_twins": Engine({"proofs for one w": one_w.derive}, one_w.as_twin, joins=one_w.has_twin),
}


def forget_last_run() -> None:
    """A process remembers a model's constants. What a slow moment has cost them must not outlast the run."""
    answered.cache_clear()
    if time_outs:
        time_outs.clear()
        for remembered in (closed_form, supply_slopes.proved_constant, kappa_range.decided, for_model):
            remembered.cache_clear()


def derive(job: Job, claims: Sequence[Claim], task: str) -> Findings:
    """The job's model plays no part."""
    prover, found = Prover(job), dict[str, Known | str]()
    for claim in claims:
        for name in (name for name in claim.engines if task in ENGINES[name].derive):
            try:
                found[claim.id] = ENGINES[name].derive[task](prover, claim)
            except (Unproved, Undecided) as error:
                found[claim.id] = str(error)
    return prover.findings([], found)


def decide(
    job: Job, claims: Sequence[Claim], name: str, derived: Mapping[str, list[Known | str]]
) -> Findings:
    """Once the slow proofs have had most of the budget, each of the rest still gets a moment."""
    prover, evidence, decide_one = Prover(job), [], ENGINES[name].decide
    assert decide_one is not None
    start, late = time.thread_time(), list[str]()
    for claim in claims:
        parts = derived.get(claim.id, [])
        failure = next((part for part in parts if isinstance(part, str)), None)
        spent = (time.thread_time() - start) / job.budget
        try:
            if spent > _LAST_START:
                raise OutOfTime
            seconds = job.budget * max(_SLOW_SHARE - spent, _MOMENT)
            known = failure or together(*parts)  # type: ignore[arg-type]
            evidence.append(within(seconds, decide_one, prover, claim, known))
        except OutOfTime:
            late.append(claim.id)
        except (Unproved, Undecided) as error:
            evidence.append(Evidence(claim=claim.id, engine="z3", note=f"no proof: {error}"))
        except (ArithmeticError, RecursionError) as error:  # the last is how sympy goes round in circles
            evidence.append(Evidence(claim=claim.id, engine="z3", note=f"no proof: {in_words(error)}"))
    findings = prover.findings(list(filter(None, evidence)))
    return cut_short(findings, name, job, late) if late else findings


def go_further(
    job: Job, claims: Sequence[Claim], earlier: Sequence[Evidence], witnesses: Sequence[Any]
) -> Findings:
    """On open claims of a subject: the provers' leads, each search in turn, and other claims' witnesses."""
    awaited = {piece.claim for piece in earlier if piece.awaits_example}
    first, evidence = Hunt(job, claims, "z3"), list[Evidence]()
    for piece in earlier:
        first.offer_cases((read_example(lead).case for lead in piece.leads), piece.claim)
    hunts, examples = [first], [read_example(witness) for witness in witnesses]
    for name, engine in ENGINES.items():
        standing = [p.claim.id for p in first.standing if not any(hunt.has_ended(p.claim) for hunt in hunts)]
        chosen = [claim for claim in claims if name in claim.engines and claim.id in standing]
        if engine.further and chosen:
            hunts.append(hunt := Hunt(job, chosen, engine.label, awaited=awaited))
            engine.further(hunt)
            hunt.look_closely()
    examples += [pursuit.example for hunt in hunts for pursuit in hunt.pursuits if pursuit.example]
    last = Hunt(
        job, [c for c in claims if not any(hunt.has_ended(c) for hunt in hunts)], "another claim's witness"
    )
    last.offer(examples)
    evidence += [piece for hunt in (*hunts, last) for piece in hunt.evidence(worst=job.profile.effort >= 1)]
    return Findings(evidence=[p for p in evidence if p.witness or p.open_lead or p.note or p.search])
