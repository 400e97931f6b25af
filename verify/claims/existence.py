"""The bound on the variation that front tracking needs for Cor. 6.2, and what may be left of it."""

from fractions import Fraction
from functools import partial

from model.shape import Shape
from verify.claim import Claim

GROWS = "ripples, however weak, can each leave the same amount of variation behind the junction"
FLOOR = Fraction(1, 1000)
"""On Γ, as a share of a road's capacity."""

_MEANING = (
    "Any bound on the variation of front-tracking solutions in terms of that of the data implies this, be it "
    "on TV(w) as in the proof of Thm. 6.1, or on that of ρ and y = ρw as in Def. 3.1. For N copies of such a "
    "ripple have N times its variation and leave N times as much, and N can be chosen to make the first "
    "about 1."
)
_CONJECTURE = (
    " Here the flux through the junction keeps away from zero. That this restores the bound, for a solver "
    "whose fluxes are Lipschitz continuous, is a conjecture of ours and no statement of the paper."
)


def claims(shape: Shape) -> list[Claim]:
    """With one incoming road no drivers mix, and the search has nothing to offer."""
    bound = partial(
        Claim,
        subject="ripple",
        lhs="min(tv_left, tv_w_left)",
        relation="<=",
        rhs="tv_ripple",
        constant=True,
        readings=(1, 2, 3, 4, 7),
        cause=GROWS,
    )
    found = [
        bound(
            "existence.tv_bound",
            "The variation of front-tracking solutions is bounded in terms of that of the data",
            "Cor. 6.2, the bound that it needs",
            hypotheses=("repeats",),
            engines=("ripples",),
            note=_MEANING,
        ),
        bound(
            "existence.tv_above_floor",
            "The variation is bounded in terms of that of the data, while Γ stays above a floor",
            "the bound that Cor. 6.2 needs, weakened",
            hypotheses=("repeats", f"gamma_least >= capacity/{1 / FLOOR}"),
            engines=("ripples", "variation"),
            note=_MEANING + _CONJECTURE,
        ),
    ]
    return found if shape.n > 1 else []
