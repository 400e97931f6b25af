"""V = Q/ρ close to the vacuum, where Q is a difference of nearly equal terms, as √(1 + a²) - √(1 + (ρ - a)²).

Rounding leaves nothing of that quotient. But V is also the mean of Q_ρ over [0, ρ], which loses no digits.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import cache
from typing import Any

from model.flux.lambdify import lambdify
from model.flux.symbolic import Model
from model.flux.variables import RHO, W
from model.numbers.rounded import FLOAT

_OFFSET = 0.15**0.5
_GAUSS = ((0.5 - _OFFSET, 5 / 18), (0.5, 8 / 18), (0.5 + _OFFSET, 5 / 18))
_NOISE = 1e-13


def mean_slope(slope: Callable[[Any, Any], Any], rho: Any, w: Any) -> Any:
    """By Gauss's rule, for floats or arrays."""
    return sum(weight * slope(share * rho, w) for share, weight in _GAUSS)


@cache
def reach(model: Model) -> float:
    """Below this density `mean_slope` is the better way to V in floats. It is 0 if nothing cancels."""
    if not model.cancels_in_the_vacuum:
        return 0.0
    slope, ws = lambdify((RHO, W), model.flux.diff(RHO), FLOAT), (float(model.w_low), float(model.w_high))

    def is_settled(rho: float, w: float) -> bool:
        whole = mean_slope(slope, rho, w)
        halves = mean_slope(slope, rho / 2, w) + mean_slope(lambda x, w: slope(x + rho / 2, w), rho / 2, w)
        return bool(abs(2 * whole - halves) <= _NOISE * abs(whole))

    found = 0.0
    with suppress(ArithmeticError):
        for rho in (2.0**k for k in range(-40, 40)):
            if not all(is_settled(rho, w) and is_settled(0.75 * rho, w) for w in ws):
                break
            found = rho
    return found
