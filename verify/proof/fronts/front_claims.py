"""z3 on single meetings of fronts, and on a returning wave with what its history leaves true."""

import math
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache
from operator import eq
from typing import Any

from model.flux.choice import is_algebraic
from model.tracking.c_star import c_star, peaks
from reports.document import Proof, Query
from verify.claim import Claim
from verify.judge.evidence import Evidence
from verify.proof.fronts import curve_facts as curves
from verify.proof.fronts import meetings
from verify.proof.model.assumption_proofs import as_typed, well_defined
from verify.proof.model.premises import premises
from verify.proof.smt import term as smt
from verify.proof.smt.claim_terms import ClaimTerms, real
from verify.proof.smt.diagram import Z3Diagram
from verify.proof.smt.prover import Prover, Unproved

_METHODS = {
    "encounter": "z3, on one meeting of two fronts, from facts proved for the model",
    "returning": "z3, on the returning wave and an invariant of its history, from facts proved for the model",
}
_SOLVER = "The waves of the solver leave the junction (Def. 3.2, 2 and 3). Nothing else about it is used."
_MET = "the hypotheses can be met"
_STATES = "The suprema in C* are over the admissible states, 0 ≤ ρ ≤ ρmax(w)."


def decide(prover: Prover, claim: Claim, _: object) -> Evidence:
    vacuous, proof = _proof(prover, claim)
    return Evidence(claim=claim.id, engine="z3", proof=proof, vacuous=vacuous)


def _proof(prover: Prover, claim: Claim) -> tuple[bool, Proof]:
    """Whether the claim is vacuous, and the proof. Only claims that speak of C* derive anything."""
    constants = {"C*": str(c_star(prover.job.model))} if claim.derive else {}
    bound = c_star(prover.job.model).low if claim.derive else None
    if isinstance(bound, float):
        return True, _unbounded(prover)
    queries, known = [*prover.once(curves.shape_of_curves)], prover.once(premises, True)
    picture, facts = _picture(claim.subject, bound)
    if bound is not None:
        queries += prover.once(curves.w_wave_bound, bound)
    # C* only ever enlarges a right side, so a proof with its lower bound holds for C* itself.
    constant = {} if bound is None else {"C_star": real(bound), "C_star_is_finite": smt.term(True)}
    terms = ClaimTerms(claim, picture.quantities | constant)
    given = [*picture.given, *terms.hypotheses]
    queries.append(prover.impossible(claim.id, [*given, *facts, smt.Not(terms.goal())], tactic="smt"))
    if claim.subject == "returning":
        queries += [prover.once(_induction, known_bound) for known_bound in dict.fromkeys((None, bound))]
    occurs = _occurrence(prover, picture.visible, given, facts)
    vacuous = occurs.answer == "unsat"
    return vacuous, Proof(
        engine="z3",
        method="z3 shows that no front meets the hypotheses" if vacuous else _METHODS[claim.subject],
        hypotheses=[*([_SOLVER] if claim.subject == "returning" else []), *([_STATES] if constants else [])],
        constants=constants,
        lemmas=known.lemmas,
        pen_and_paper=[
            *known.pen_and_paper,
            *([] if bound is None else [curves.ALONG_A_W_WAVE]),
            *picture.steps,
        ],
        queries=[*queries, occurs],
    )


def _unbounded(prover: Prover) -> Proof:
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
        diagram, (rho, w) = Z3Diagram(spec), smt.Reals("rho w")
        grows = [diagram.admissible(rho, w), rho > 0, diagram.partial("V", "w", rho, w) > 0]
        at, side = (real(flatness.rho), real(flatness.w)), -1 if flatness.rho else 1
        steep = smt.And([diagram.partial("V", "rho", *at, way) != 0 for way in (side, 0)])
        proof.engine, proof.queries = (
            "z3",
            [
                *prover.once(well_defined),
                prover.once(as_typed, True),
                prover.possible("V_w is positive at some state", [*grows, *diagram.facts]),
                prover.impossible(
                    f"V_ρ = 0 at rho = {flatness.rho}, w = {flatness.w}", [steep, *diagram.facts]
                ),
            ],
        )
    return proof


@lru_cache(maxsize=16)
def _picture(subject: str, bound: Fraction | None) -> tuple[meetings.Abstraction, list[Any]]:
    """The abstraction, and the model's facts about its states."""
    half = None if bound is None else real(bound / 2)
    linear = half is not None  # a bound needs no Q = ρV
    picture = meetings.meeting(linear) if subject == "encounter" else meetings.returning_wave(half)
    return picture, curves.facts(picture.points, half)


def _induction(prover: Prover, bound: Fraction | None) -> Query:
    half = None if bound is None else real(bound / 2)
    step, goal = meetings.induction(half)
    name = "base and step of the induction on the " + ("speeds" if half is None else "jumps in Q")
    return prover.impossible(
        name, [*step.given, *curves.facts(step.points, half), smt.Not(goal)], tactic="smt"
    )


def _occurrence(prover: Prover, points: Sequence[curves.Point], given: list[Any], facts: list[Any]) -> Query:
    """Whether states of the model itself meet the hypotheses. Two values of w are tried before all."""
    diagram, (low, high) = Z3Diagram(prover.job.model), prover.job.model.w_range
    on_model = [(p, curves.on_model(diagram, p.rho, p.w)) for p in points]
    actual = [smt.And(diagram.admissible(p.rho, p.w), *map(eq, p[2:], true[2:])) for p, true in on_model]
    actual += [*given, *diagram.facts]
    few = [smt.Or(p.w == real((low + high) / 2), p.w == real((low + 3 * high) / 4)) for p in points]
    with suppress(Unproved):
        return prover.possible(_MET, [*few, *actual], share=0.02, tactic="qfnra-in-order")
    with suppress(Unproved):
        return prover.impossible("no states meet the hypotheses", [*given, *facts], tactic="smt")
    for formulas, share in ([*few, *actual], 0.05), (actual, 0.2):
        with suppress(Unproved):
            return prover.possible(_MET, formulas, share=share)
    return prover.impossible(
        "whether any states of the model meet the hypotheses", [*actual, *facts], share=0.2
    )
