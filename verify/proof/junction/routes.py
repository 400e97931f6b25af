"""Which steps of the junction lemma lead to which claim. z3 checks that they do."""

from dataclasses import replace
from typing import NamedTuple

from model.shape import Shape
from verify.claim import Claim
from verify.claims.notation import OWN_SHIFT, SHIFT, TRANSVERSAL, UPWARD_SHIFT, definitions


class Route(NamedTuple):
    uses: str
    constant: str = ""
    """For a claim that only says that there is one."""
    transversal: bool = False
    """The route needs κ < 1, which the claim does not state."""
    shift: str = SHIFT
    """What W stands for, where the claim itself does not use it."""


_HBAR = "h̄ rises little, room, shift"
_FALL = "h̄ after a fall"
_GAMMA = "Γ after a fall, shift"
_TV_Q = "TV_Q by the strength, shift"
_TV_W = "TV_w by the strength, shift"
_PROFILE = f"the profile by TV_w, {_TV_Q}, {_TV_W}"
_MOVED = "U, D, up, down"

_ROUTES = {
    "P2.tv_q": Route(f"{_TV_Q}, S", "2*K", transversal=True),
    "P2.hbar": Route(_HBAR, "H"),
    "P3.gamma": Route(_GAMMA, "K", transversal=True),
    "P3.hbar": Route(_FALL),
    "P4.hbar": Route("h̄ follows the flux, reach", "(1 + N)*H**3"),
    "P4.hbar_falls": Route(_FALL),
    "P4.single.flux": Route(
        "TV_Q by the wave, TV_Q by Γ and h̄ alone, G, a w-wave carries flux, size of the wave, "
        "K is large enough, constants",
        "max(4, 2*K*(1 + 3*mu*R*M))",
        True,
        OWN_SHIFT,
    ),
    "P4.single.gamma": Route(
        f"{_GAMMA}, a w-wave's flux follows w, size of the wave", "K", True, UPWARD_SHIFT
    ),
    "needed.transversality": Route(f"{_TV_W}, S", "(1 + K)*(wR - wL)", transversal=True),
    "lemma.junction.stability": Route(f"stability, {_MOVED}"),
    "lemma.junction.strength": Route(f"fluxes by Γ and h̄, G, {_MOVED}"),
    "lemma.junction.hbar": Route(_HBAR),
    "lemma.junction.tv_w": Route(f"TV_w by the fluxes, {_MOVED}"),
    "repaired.P2.tv_q": Route(_TV_Q),
    "repaired.P2.tv_q_profile": Route(_PROFILE),
    "repaired.P2.hbar": Route(_HBAR),
    "repaired.P2.tv_w": Route(_TV_W),
    "repaired.P3.gamma": Route(_GAMMA),
    "repaired.P3.hbar": Route(_FALL),
    "repaired.P4.flux": Route(_TV_Q),
    "repaired.P4.tv_q_profile": Route(_PROFILE),
    "repaired.P4.hbar": Route(_HBAR),
    "repaired.P4.tv_w": Route(_TV_W),
    "repaired.P4.gamma": Route(_GAMMA),
    "repaired.P4.hbar_falls": Route(_FALL),
    "repaired.wave.fluxes": Route(f"stability, {_MOVED}"),
    "repaired.wave.tv_q": Route("TV_Q by the wave"),
    "repaired.wave.tv_w": Route("TV_w by the wave"),
}

_ONE_ROAD_IN = {
    "P2.tv_q": Route(f"TV_Q by h̄, h̄ falls little, {_HBAR}, H is large enough, priorities", "2*H"),
    "P3.gamma": Route("Γ is h̄", "1"),
    "P4.gamma": Route("Γ is h̄", "1"),
}


FIRST_ORDER = "wL == wR"


def route_of(claim: Claim, shape: Shape) -> Route | None:
    name = claim.id.removesuffix(f".{claim.variant}")
    if name == "P3.gamma" and shape.m == 1 and FIRST_ORDER in claim.hypotheses:
        return Route("Γ after a fall into one road", "0")
    route = _ONE_ROAD_IN.get(name.replace(".single", "")) if shape.n == 1 else None
    route = route or _ROUTES.get(name) or _ROUTES.get(name.replace(".single", ""))
    return route if route and (route.constant or not claim.constant) else None


def explicit(claim: Claim, route: Route, shape: Shape) -> Claim:
    """The inequality that the route proves. It implies the claim, on a model that meets its hypotheses."""
    if not claim.constant:
        return claim
    return replace(
        claim,
        rhs=f"{route.constant}*({claim.rhs})",
        constant=False,
        hypotheses=(*claim.hypotheses, *[TRANSVERSAL] * route.transversal),
        definitions=definitions(shape, claim.variant, route.constant),
    )
