"""Signs and sums, and what the constants K and H must be."""

from model.shape import Shape
from verify.claims.notation import OWN_SHIFT, SHIFT, UPWARD_SHIFT, each, no_empty_road, total
from verify.proof.deduction import Step

_SIZES = "constants, flux, size of the wave"
PARTS = "wave, size of the wave, up, down, U, D, others, overshoot"
"""What a step needs to tell the wave's own road from the others."""


def assumptions(shape: Shape, variant: str = "") -> dict[str, Step]:
    """Steps that hold only with a claim's own hypotheses, and its formulas for K, H and W."""
    strict = variant == "strict"
    priorities = f" and {each('K*p# >= 1', shape.incoming)}" if strict else ""
    return {
        "K is large enough": Step(
            f"slope_low > 0 and slope_high >= 1 and K >= 1 and K*slope_low*a_min >= slope_high{priorities}",
            "constants, priorities, least share, spread of drivers, slope_low, slope_high",
        ),
        "H is above its quotients": Step(
            f"{each('H >= 1/p#', shape.incoming)} and {each('H >= R/feed#', shape.outgoing)}", "", linear=True
        ),
        "shift": Step("W >= 0 and (dw > 0 or W == 0)", _SIZES),
        "W covers any supply": Step(f"W >= {SHIFT}", ""),
        "W covers a capacity": Step(f"W >= {SHIFT} or W >= {OWN_SHIFT}", ""),
        "W covers faster drivers": Step(f"W >= {UPWARD_SHIFT}", f"{_SIZES}, top flux"),
        "W covers slower drivers": Step("W >= mu*q_road*max(w_road - wt, 0)", f"{_SIZES}, top flux"),
        "no road drops out": Step(no_empty_road(shape) if strict else "True", ""),
    }


def basics(shape: Shape) -> dict[str, Step]:
    ins, outs = shape.incoming, shape.outgoing
    follows = "0 <= qh# - q# <= levelh# - level# or levelh# - level# <= qh# - q# <= 0"
    return {
        "H is large enough": Step(
            f"{each('H*p# >= 1', ins)} and {each('H*feed# >= R', outs)}",
            "H is above its quotients, priorities, feeders",
        ),
        "least share": Step("0 < a_min <= 1", "shares, a_min"),
        "spread of drivers": Step("0 <= spread <= wR - wL", "drivers, spread"),
        "levels follow fluxes": Step(
            each(
                f"({follows}) and (qh# != q# or levelh# == level#) and (qh# == q# or levelh# != level#)", ins
            ),
            "priorities, level, levelh",
        ),
        "signs": Step(
            f"{each('up# >= 0 and down# >= 0', ins)} and rise >= 0 and fall >= 0", "up, down, rise, fall"
        ),
        "sums": Step(
            f"{total('gain#', outs)} == U and {total('loss#', outs)} == D"
            f" and {each('gain# >= 0 and loss# >= 0', outs)}",
            "signs, shares, U, D, gain, loss",
        ),
        "parts": Step(each("qh# - q# == up# - down#", ins), "up, down"),
        "net change": Step(each("qh# - q# == gain# - loss#", outs), "turning, parts, gain, loss"),
    }
