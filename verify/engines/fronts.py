"""z3 on single meetings of fronts, and on a returning wave with what its history leaves true."""

import math
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache
from operator import eq
from typing import Any

import z3

from model.errors import Undecided
from model.flux.choice import is_algebraic
from model.tracking.c_star import c_star, peaks
from reports.document import Proof, Query
from verify.claim import Claim
from verify.evidence import Evidence, Findings
from verify.histories import abstraction, curves
from verify.job import Job, Task
from verify.lemmas.citing import CitingProver
from verify.lemmas.standing import EXISTENCE, as_typed, standing, well_defined
from verify.smt.diagram import Z3Diagram
from verify.smt.prover import Prover, Unproved
from verify.smt.terms import ClaimTerms, real

APRSOM_ONLY = True
"""The proofs take for granted that the solver's waves leave the junction, which another's may not."""

_METHODS = {
    "encounter": "z3, on one meeting of two fronts, from facts proved for the model",
    "returning": "z3, on the returning wave and an invariant of its history, from facts proved for the model",
}
_SOLVER = "The waves of the solver leave the junction (Def. 3.2, 2 and 3). Nothing else about it is used."
_STATES = "The suprema in C* are over the admissible states, 0 ≤ ρ ≤ ρmax(w)."


def plan(job: Job, claims: Sequence[Claim]) -> list[Task]:
    return [Task("proofs about fronts", _prove_all, job, tuple(claims), cost=2)]


def _prove_all(job: Job, claims: Sequence[Claim]) -> Findings:
    prover = CitingProver(job)
    return prover.findings([_decide(prover, claim) for claim in claims])


def _decide(prover: CitingProver, claim: Claim) -> Evidence:
    try:
        vacuous, proof = _proof(prover, claim)
    except (Unproved, Undecided) as error:
        return Evidence(claim=claim.id, engine="z3", note=f"no proof: {error}")
    return Evidence(claim=claim.id, engine="z3", proof=proof, vacuous=vacuous)


def _proof(prover: CitingProver, claim: Claim) -> tuple[bool, Proof]:
    """Whether the claim is vacuous, and the proof. Only claims that speak of C* derive anything."""
    constants = {"C*": str(c_star(prover.job.model))} if claim.derive else {}
    bound = c_star(prover.job.model).low if claim.derive else None
    if isinstance(bound, float):
        return True, _unbounded(prover)
    queries = [*prover.about_model(standing), *prover.about_model(curves.shape_of_curves)]
    picture, facts = _picture(claim.subject, bound)
    if bound is not None:
        queries += [
            *prover.about_model(curves.w_wave_bound, bound),
            *prover.about_model(_induction_step, bound),
        ]
    # C* only ever enlarges a right side, so a proof with its lower bound holds for C* itself.
    constant = {} if bound is None else {"C_star": real(bound), "C_star_is_finite": z3.BoolVal(True)}
    terms = ClaimTerms(claim, picture.quantities | constant)
    given = [*picture.given, *terms.hypotheses]
    queries.append(prover.impossible(claim.id, [*given, *facts, z3.Not(terms.goal())], tactic=""))
    occurs = _occurrence(prover, picture.visible, given, facts)
    vacuous = occurs.answer == "unsat"
    return vacuous, Proof(
        engine="z3",
        method="z3 shows that no front meets the hypotheses" if vacuous else _METHODS[claim.subject],
        hypotheses=[*([_SOLVER] if claim.subject == "returning" else []), *([_STATES] if constants else [])],
        constants=constants,
        pen_and_paper=[EXISTENCE, *([] if bound is None else [curves.ALONG_A_W_WAVE]), *picture.steps],
        queries=[*queries, occurs],
    )


def _unbounded(prover: CitingProver) -> Proof:
    """The two states that make C* infinite. z3 confirms them where it can read the model."""
    spec, (growth, flatness) = prover.job.model, peaks(prover.job.model)
    shown = {
        f"{name} towards rho = {peak.rho}, w = {peak.w}": "∞"
        if peak.value == math.inf
        else f"at least {peak.value}"
        for name, peak in (("V_w", growth), ("V(0, w)/|V_ρ|", flatness))
    }
    proof = Proof(
        engine="sympy",
        method="C* is infinite for this model, so the estimate says nothing. sympy's limits at two states "
        "show it, and difference quotients of the formula as typed bear them out",
        hypotheses=[_STATES],
        constants={"C*": "infinite", **shown},
    )
    if is_algebraic(spec):
        diagram, (rho, w) = Z3Diagram(spec), z3.Reals("rho w")
        grows = [diagram.admissible(rho, w), rho > 0, diagram.partial("V", "w", rho, w) > 0]
        at, side = (real(flatness.rho), real(flatness.w)), -1 if flatness.rho else 1
        steep = z3.And([diagram.partial("V", "rho", *at, way) != 0 for way in (side, 0)])
        proof.engine, proof.queries = (
            "z3",
            [
                *prover.about_model(well_defined),
                prover.about_model(as_typed, True),
                prover.possible("V_w is positive at some state", [*grows, *diagram.facts]),
                prover.impossible(
                    f"V_ρ = 0 at rho = {flatness.rho}, w = {flatness.w}", [steep, *diagram.facts]
                ),
            ],
        )
    return proof


@lru_cache(maxsize=16)
def _picture(subject: str, bound: Fraction | None) -> tuple[abstraction.Abstraction, list[Any]]:
    """The abstraction, and the model's facts about its states."""
    half = None if bound is None else real(bound / 2)
    linear = half is not None  # a bound needs no Q = ρV
    picture = abstraction.meeting(linear) if subject == "encounter" else abstraction.returning_wave(half)
    return picture, [z3.And(curves.facts(picture.points, half))]


def _induction_step(prover: Prover, bound: Fraction) -> list[Query]:
    half = real(bound / 2)
    step, goal = abstraction.induction_step(half)
    given = [*step.given, *curves.facts(step.points, half)]
    return [prover.impossible("what one meeting does to δ₊Q", [*given, z3.Not(goal)], tactic="")]


def _occurrence(prover: Prover, points: Sequence[curves.Point], given: list[Any], facts: list[Any]) -> Query:
    """Whether states of the model itself meet the hypotheses. Two values of w are tried before all."""
    diagram, (low, high) = Z3Diagram(prover.job.model), prover.job.model.w_range
    on_model = [(p, curves.on_model(diagram, p.rho, p.w)) for p in points]
    actual = [z3.And(diagram.admissible(p.rho, p.w), *map(eq, p[2:], true[2:])) for p, true in on_model]
    actual += [*given, *diagram.facts]
    few = [z3.Or(p.w == real((low + high) / 2), p.w == real((low + 3 * high) / 4)) for p in points]
    with suppress(Unproved):
        return prover.possible("the hypotheses can be met", [*few, *actual], share=0.05)
    with suppress(Unproved):
        return prover.impossible("no states meet the hypotheses", [*given, *facts], tactic="")
    with suppress(Unproved):
        return prover.possible("the hypotheses can be met", actual, share=0.2)
    return prover.impossible(
        "whether any states of the model meet the hypotheses", [*actual, *facts], share=0.2
    )
