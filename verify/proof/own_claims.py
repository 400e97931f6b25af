"""A user's claim about APRSOM, from its contract: for a general V and any p and A.

On a model with w, a run on symbols stops at the step equation. The contract gets past that.
"""

from model.errors import Undecided
from verify.claim import Claim
from verify.claims.notation import each, total
from verify.judge.evidence import Known
from verify.proof.deduction import LINEAR, Deduction, cited, granted, together
from verify.proof.junction.derivation import junction_lemma
from verify.proof.smt import term as smt
from verify.proof.smt.claim_terms import ClaimTerms
from verify.proof.smt.prover import Prover
from verify.proof.solver import requirements, roads
from verify.proof.solver.merging import TIMES

_OF_AN_INTERACTION = (
    "priorities, shares, order, stop, lowest level, turning, wave, demands, size of the wave, drivers, flux,"
    " new drivers, speeds, supplies are, bounds before, bounds after, data after, level, levelh,"
    " d_gamma, d_hbar, d_tv_q, d_tv_w"
)
_NO_NUMBERS = ("same_bad_data", "same_bad_data_own_w")


def derive(prover: Prover, claim: Claim) -> Known:
    """A quantity of which the facts say nothing is any number. The claim's definitions are written out."""
    parts = [
        part for text in (claim.lhs, claim.rhs, *claim.hypotheses) for part in claim.expand(text).parts()
    ]
    calls = {part.name for part in parts if part.op == "call"}
    if calls - {"abs", "min", "max"} or any(part.name in _NO_NUMBERS for part in parts):
        raise Undecided("the facts about APRSOM do not reach this claim")
    facts = _of_a_junction if claim.subject == "junction" else _of_an_interaction
    proof, known = facts(prover, claim, {part.name for part in parts})
    terms, goal = ClaimTerms(claim, proof.terms), f"is_claim_{len(proof.terms)}"
    proof.terms[goal] = smt.Implies(smt.And(terms.hypotheses), terms.goal())
    return proof.deduce(claim.title, goal, known, tactic=LINEAR)


def _of_a_junction(prover: Prover, claim: Claim, names: set[str]) -> tuple[Deduction, Known]:
    proof, known = requirements.facts(prover, claim.variant, names)
    every = [*proof.ins, *proof.outs]
    data = granted(each("q# == Q(rho#, w#) and v# == V(rho#, w#)", every), f"{total('p#', proof.ins)} == 1")
    states = cited(prover, [roads.STATE.at(rho=f"rho{road}", w=f"w{road}") for road in every])
    return proof, together(known, data, states, proof["merging"], proof["states"])


def _of_an_interaction(prover: Prover, claim: Claim, _: set[str]) -> tuple[Deduction, Known]:
    if claim.variant == "zeros":
        raise Undecided("the facts about interactions assume that each outgoing road has a feeder")
    proof = prover.once(junction_lemma, prover.job.shape, claim.variant)
    sums = granted(f"gamma == {total('q#', proof.ins)} and gammah == {total('qh#', proof.ins)}")
    rows = (
        TIMES.at(a=total(f"a#{i}", proof.outs), b="1", c=f"q{h}{i}") for i in proof.ins for h in ("", "h")
    )
    return proof, together(proof.all_of(_OF_AN_INTERACTION)(), sums, cited(prover, rows))
