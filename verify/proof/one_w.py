"""Claims on a model with one w for all drivers, as a first-order model is.

Many claims about w are then true or vacuous by their form. Others become a claim that has a proof.
"""

import re
from dataclasses import replace
from typing import Any

from model.expression.syntax import Node
from reports.document import Proof
from verify.claim import Claim
from verify.claims.properties import RHO_WAVE
from verify.job import Job
from verify.judge.evidence import Evidence, Known
from verify.proof import crediting
from verify.proof.fronts import front_claims
from verify.proof.junction import derivation
from verify.proof.junction.routes import FIRST_ORDER
from verify.proof.smt import term as smt
from verify.proof.smt.claim_terms import ClaimTerms
from verify.proof.smt.prover import Prover, Unproved
from verify.proof.solver import definition_3_2

ONE_W = (
    "The model has one w. So no wave changes it, TV_w is 0, and the state U† of an outgoing road is the "
    "road's own."
)

_SUBJECTS = ("interaction", "junction", "returning", "encounter", "emission")
_A_W = re.compile(r"wh?\d+|w[tLR]|w_(road|minus|plus|origin|left|middle|right|new)")
_ZERO = ("dw", "d_tv_w", "tv_tree", "w_waves")
_NEVER = ("crossing", "one_crossing", "vacuum")
"""Each needs a w-wave."""
_SAME = {"d_tv_q_profile": "d_tv_q"}
_SIZES = ("dq", "q_least")


def _has_one_w(job: Job) -> bool:
    low, high = job.model.w_range
    return low == high


def _trees(claim: Claim) -> list[Node]:
    return [claim.expand(formula) for formula in (*claim.hypotheses, claim.lhs, claim.rhs)]


def speaks_of_w(job: Job, claim: Claim) -> bool:
    if not _has_one_w(job) or claim.subject not in _SUBJECTS:
        return False
    parts = [part for tree in _trees(claim) for part in tree.parts()]
    if any(part.op == "call" and part.name not in ("abs", "min", "max") for part in parts):
        return False
    about_w = (_A_W.fullmatch(part.name) or part.name in (*_ZERO, *_NEVER, *_SAME) for part in parts)
    return claim.subject == "emission" or any(about_w)


def _terms(claim: Claim) -> tuple[ClaimTerms, list[Any]]:
    """The claim with every quantity unknown, and what one w says of them."""
    trees = _trees(claim)
    conditions = [*trees[:-2]]
    for part in (part for tree in trees for part in tree.parts()):
        conditions += part.args if part.op in ("and", "or", "not") else part.args[: part.op == "if"]
    truths = {node.name for node in conditions if node.op == "name"}
    names = sorted(frozenset[str]().union(*(tree.names() for tree in trees)))
    unknown = {name: (smt.Bool if name in truths else smt.Real)(name) for name in names}
    w, behind, ahead = smt.Reals("the_w w_behind w_ahead")
    facts = [x == w for name, x in unknown.items() if _A_W.fullmatch(name)]
    facts += [unknown[name] == 0 for name in _ZERO if name in unknown]
    facts += [smt.Not(unknown[name]) for name in _NEVER if name in unknown]
    facts += [unknown[name] == smt.Real(other) for name, other in _SAME.items() if name in unknown]
    facts += [unknown[name] >= 0 for name in _SIZES if name in unknown]
    if claim.subject == "emission":  # it speaks of a w-wave
        facts += [behind == w, ahead == w, behind != ahead]
    return ClaimTerms(claim, unknown), facts


def by_form(prover: Prover, claim: Claim, _: object) -> Evidence | None:
    """Nothing is used of the solver, the lanes or the formula. Most claims need more, and get no note."""
    terms, facts = _terms(claim)
    given = [*facts, *terms.hypotheses]
    tries = (
        (True, "z3: with one w, nothing meets the hypotheses", given),
        (False, "z3: with one w, it holds by its form", [*given, smt.Not(terms.goal(1))]),
    )
    for vacuous, method, formulas in tries:
        try:
            query = prover.impossible(f"{claim.id}, with one w", formulas, share=0.02)
        except Unproved:
            continue
        proof = Proof(engine="z3", method=method, pen_and_paper=[ONE_W], queries=[query])
        proof.constants = {"C": "1"} if claim.constant and not vacuous else {}
        return Evidence(claim=claim.id, engine="z3", proof=proof, vacuous=vacuous, awaits_example=not vacuous)
    return None


_TWINS = {
    "P2.tv_q_profile": "P2.tv_q",
    "P4.flux": "P2.tv_q",
    "P4.single.flux": "P2.tv_q",
    "P4.hbar": "P2.hbar",
    "P4.single.hbar": "P2.hbar",
    "P3.gamma": "P3.gamma",
    "P4.gamma": "P3.gamma",
    "P4.single.gamma": "P3.gamma",
    "P1_own_w": "P1",
    "returning.outgoing": "repaired.returning_same_w",
}
"""Whose line of proof a claim follows. It is the claim's own formulas that z3 checks along it."""
_GRANTED = {"interaction": RHO_WAVE, "returning": "w_minus == w_origin and w_plus == w_origin"}


def _name(claim: Claim) -> str:
    """Its id without a variant or a shape."""
    return re.sub(r"\.\d+x\d+$", "", claim.id.removesuffix(f".{claim.variant}"))


def has_twin(job: Job, claim: Claim) -> bool:
    return _has_one_w(job) and _name(claim) in _TWINS


def _restated(claim: Claim) -> Claim:
    """The same claim, if there is one w."""
    hypotheses = ["same_bad_data" if h == "same_bad_data_own_w" else h for h in claim.hypotheses]
    hypotheses += [_GRANTED[claim.subject]] if claim.subject in _GRANTED else []
    hypotheses += [FIRST_ORDER] * (claim.subject == "interaction")
    twin = _TWINS[_name(claim)] + f".{claim.variant}" * bool(claim.variant)
    return replace(claim, id=twin, lhs=_SAME.get(claim.lhs, claim.lhs), hypotheses=tuple(hypotheses))


def derive(prover: Prover, claim: Claim) -> Known:
    ways = {"interaction": derivation.derive, "junction": definition_3_2.derive}
    return ways[claim.subject](prover, _restated(claim)) if claim.subject in ways else Known()


def as_twin(prover: Prover, claim: Claim, known: Known | str) -> Evidence | None:
    ways = {
        "interaction": crediting.estimate,
        "junction": crediting.definition_3_2,
        "returning": front_claims.decide,
    }
    evidence = ways[claim.subject](prover, _restated(claim), known)
    if evidence and evidence.proof:
        evidence.claim = claim.id
        evidence.proof.pen_and_paper = [*evidence.proof.pen_and_paper, ONE_W]
    return evidence
