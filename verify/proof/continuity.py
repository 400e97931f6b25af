"""APRSOM is Lipschitz continuous on a first-order model, with the constant 2Λ/a_min if |Q′| ≤ Λ.

Of two answers, take the one that stops at the lower h. A road sends more in it only by what its demand is
higher. If it meets all demands, the same holds the other way round; else a full exit bounds what they gain.
"""

import math
from fractions import Fraction
from itertools import pairwise

from model.errors import Undecided
from model.flux.choice import diagram_of, is_algebraic
from model.flux.spec import ModelSpec
from model.numbers.rounded import FLOAT
from verify.claim import Claim
from verify.claims.notation import each, least_share, total
from verify.job import Job
from verify.judge.evidence import Evidence, Known
from verify.proof import crediting
from verify.proof.deduction import Deduction, Lemma, Step, granted
from verify.proof.model.assumptions import ON_A_CURVE, Fact
from verify.proof.model.premises import of_this_model
from verify.proof.smt.prover import Prover
from verify.proof.solver import roads
from verify.proof.solver.code_proof import Answer, column
from verify.proof.solver.definition_3_2 import SECOND, TwoAnswers
from verify.proof.solver.merging import PRODUCT, TIMES

_SAMPLES = 1000
_DEMAND = "abs(demand(rho#, w#) - demand(other#, w#))"
_SUPPLY = "abs(supply(w#, V(rho#, w#)) - supply(w#, V(other#, w#)))"
_BRANCHES = roads.road(
    "the demand is the flux up to σ, and a road's supply for its own drivers the flux from σ on",
    "admissible(rho, w)",
    "demand(rho, w) == Q(min(rho, sigma(w)), w) and supply(w, V(rho, w)) == Q(max(rho, sigma(w)), w)"
    " and admissible(min(rho, sigma(w)), w) and admissible(max(rho, sigma(w)), w)",
)


def takes(job: Job, claim: Claim) -> bool:
    return claim.id == "node.continuity" and job.model.first_order


def derive(prover: Prover, claim: Claim) -> Known:
    """The fluxes by the demands and the supplies, with all w equal."""
    shape = prover.job.shape
    proof, ins, outs = TwoAnswers(prover, shape, claim.variant == "strict"), shape.incoming, shape.outgoing
    proof.entries["other data"] = each("admissible(other#, w#)", [*ins, *outs])
    second = Answer(proof, proof.contract, " other", "problem, other data", rho="other#", **SECOND)
    meanings = granted(
        *claim.hypotheses,
        f"wL == wR and a_min == {least_share(shape)} and other_change == {total('up# + down#', ins)}",
        each("up# == max(qh_2_# - qh#, 0) and down# == max(qh# - qh_2_#, 0)", ins),
    )
    cites = [*proof.first.along("top"), *second.along("top_2_")]
    for answer in (proof.first, second):
        cites += answer.cite(
            column(proof.merging.balance, j, q="qh#", psi=f"qh{j}", m=f"wh{j}") for j in outs
        )
    for i in ins:
        cites += [PRODUCT.at(x=f"p{i}", y=gap) for gap in ("top - top_2_", "top_2_ - top")]
        factors = ["1 - a_min", *(x for j in outs for x in (f"a{j}{i} - a_min", f"1 - a{j}{i}"))]
        cites += [PRODUCT.at(x=x, y=f"{move}{i}") for x in factors for move in ("up", "down")]
        cites += [TIMES.at(a=f"qh_2_{i} - qh{i}", b=f"up{i} - down{i}", c=f"a{j}{i}") for j in outs]
    cites.append(TIMES.at(a="other_change", b=total("up# + down#", ins), c="a_min"))
    demands, supplies = total(_DEMAND, ins), total(_SUPPLY, outs)
    promises = ("given", "definitions", "data", "path", "merging", "bounds", "full", "stop")
    uses = ", ".join(["shares", *(f"{name}{mark}" for name in promises for mark in ("", " other"))])
    step = Step(f"a_min*other_change <= 2*({demands}) + {supplies}", uses, cites, linear=True)
    return proof.check("the demands and the supplies bound the change of the fluxes", step, meanings)


def _slope(model: ModelSpec) -> Fraction:
    """A guess with room to spare, from the secants."""
    diagram = diagram_of(model, FLOAT)
    w = diagram.w_low
    step = diagram.rho_max(w) / _SAMPLES
    fluxes = [diagram.state(k * step, w).q for k in range(_SAMPLES + 1)]
    steepest = max(abs(b - a) for a, b in pairwise(fluxes)) / step
    return Fraction(2) ** math.ceil(math.log2(1.1 * steepest))


def decide(prover: Prover, claim: Claim, known: Known | str) -> Evidence | None:
    if isinstance(known, str) or not is_algebraic(prover.job.model):
        raise Undecided(known if isinstance(known, str) else "z3 cannot bound the slope of this flux")
    shape, slope = prover.job.shape, _slope(prover.job.model)
    goal = f"abs(Q(rho1, w1) - Q(rho2, w2)) <= {slope}*abs(rho1 - rho2)"
    fact = Fact(f"the flux has a slope of at most {slope}", "states", ON_A_CURVE, goal)
    lipschitz = Lemma(fact.name, ON_A_CURVE, goal, proof=lambda prover, _: of_this_model(prover, fact))
    proof, every = Deduction(prover), [*shape.incoming, *shape.outgoing]
    for r in every:
        first, other = (f"{'min' if r <= shape.n else 'max'}({x}{r}, sigma(w{r}))" for x in ("rho", "other"))
        cites = [_BRANCHES.at(rho=f"{x}{r}", w=f"w{r}") for x in ("rho", "other")]
        cites.append(lipschitz.at(rho1=first, rho2=other, w1=f"w{r}", w2=f"w{r}"))
        moves = f"{_DEMAND if r <= shape.n else _SUPPLY} <= {slope}*abs(rho# - other#)"
        proof.entries[f"road{r}"] = Step(each(moves, [r]), "data", cites, linear=True)
    proof.entries["data"] = each("admissible(rho#, w#) and admissible(other#, w#)", every)
    proof.entries["distance"] = f"data_distance == {total('abs(rho# - other#)', every)}"
    step = Step(f"a_min*other_change <= 2*{slope}*data_distance", "road, distance", linear=True)
    shown = proof.check(claim.title, step, known)
    evidence = crediting.definition_3_2(prover, claim, shown)
    if evidence and evidence.proof:
        evidence.proof.constants = {"C": f"{2 * slope}/{least_share(shape)}"} | evidence.proof.constants
    return evidence
