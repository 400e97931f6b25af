"""A claim about `tilted`, for a general V: from its own steps, or from APRSOM's for any priorities."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from model.errors import Undecided
from model.shape import Shape
from verify.claim import Claim
from verify.claims.tilted import GROUP, constants, definitions
from verify.job import Job
from verify.judge.evidence import Known
from verify.proof.deduction import Deduction, Step, granted, together
from verify.proof.junction.interaction import with_equal_shares
from verify.proof.smt.prover import Prover
from verify.proof.tilted.continuity import CONSTANT, continuity, transversal_constants
from verify.proof.tilted.inheritance import proof_for_aprsom, reads_p, stands_in
from verify.proof.tilted.waves import waves


class Route(NamedTuple):
    uses: str
    constant: str = ""
    """For the printed claim of that name, which only says that there is one."""
    proof: Callable[[Prover, Shape], Deduction] = waves


_TV_Q = "TV_Q by the fluxes, fluxes by the strength"
_TV_W = "TV_w by the strength"
_PROFILE = f"the profile by TV_w, {_TV_Q}, {_TV_W}"
_ROUTES = {
    "P2.tv_q": Route(f"{_TV_Q}, S", "2*(1 + K)*R"),
    "P2.tv_q_profile": Route(_PROFILE),
    "P2.hbar": Route("h̄ rises little", "Y*(1 + K)*R"),
    "P2.tv_w": Route(_TV_W),
    "P3.gamma": Route("Γ after a fall", "K"),
    "P3.hbar": Route("h̄ after a fall"),
    "P4.flux": Route(_TV_Q),
    "P4.tv_q_profile": Route(_PROFILE),
    "P4.hbar": Route("h̄ rises little"),
    "P4.tv_w": Route(_TV_W),
    "P4.gamma": Route("Γ after a fall"),
    "P4.hbar_falls": Route("h̄ after a fall"),
    "wave.fluxes": Route("stability, U, D, up, down"),
    "node.continuity": Route("continuity", CONSTANT, continuity),
}
_REALISED = "junction, path, pathh, end, endh, level, levelh, up, down, U, D"
_AS_PRINTED = ("P2.tv_q", "P2.hbar", "P3.gamma", "P3.hbar", "node.continuity")


def route_of(claim: Claim) -> Route | None:
    is_own = claim.id.startswith(f"{GROUP}.")
    return _ROUTES.get(claim.id.removeprefix(f"{GROUP}.")) if is_own or claim.id in _AS_PRINTED else None


def takes_up(job: Job, claim: Claim) -> bool:
    if proof_for_aprsom(claim, job.shape):
        return job.model.first_order or not reads_p(claim)
    return route_of(claim) is not None


def explicit(claim: Claim, shape: Shape) -> Claim:
    """The inequality that the route proves."""
    route = route_of(claim)
    if not (route and claim.constant):
        return claim
    rhs = f"{route.constant}*({claim.rhs})"
    return replace(claim, rhs=rhs, constant=False, definitions=definitions(shape, rhs))


def derive(prover: Prover, claim: Claim) -> Known:
    shape = prover.job.shape
    if of_aprsom := proof_for_aprsom(claim, shape):
        return together(stands_in(prover, claim), of_aprsom(prover, claim))
    route, claim = route_of(claim), explicit(claim, shape)
    if route is None or not set(claim.definitions) <= set(constants(shape).items()):
        raise Undecided("no steps about `tilted` lead to this claim")
    return _concluded(prover.once(route.proof, shape), claim, route)


def _concluded(proof: Deduction, claim: Claim, route: Route) -> Known:
    hypotheses, of_a_wave = granted(*claim.hypotheses), route.proof is waves
    goal = Step(claim.text, route.uses + ", no shift" * of_a_wave, linear=not of_a_wave)
    known = proof.check(f"the claim: {claim.text}", goal, hypotheses)
    facts = proof.all_of(_REALISED + ", wave, size of the wave, demands, floor" * of_a_wave)()
    met = with_equal_shares(
        proof, proof.prover.job.shape, (*together(facts, hypotheses).formulas, "U + D > 0")
    )
    return together(known, Known(queries=(met,)))._replace(formulas=())


def needs_no_tilt(job: Job, claim: Claim) -> bool:
    """A first-order model has a proof of its own, with a better constant."""
    return claim.id == "node.continuity" and not job.model.first_order


def without_tilt(prover: Prover, claim: Claim) -> tuple[Claim, Known]:
    """APRSOM's continuity with its constant, and the derivation. That needs a transversal model."""
    shape = prover.job.shape
    meanings = tuple(transversal_constants(shape).items())
    stated = replace(explicit(claim, shape), definitions=meanings)
    return stated, _concluded(continuity(prover, shape, is_tilted=False), stated, _ROUTES[claim.id])
