"""Tighten the enclosure of a simple root of a polynomial whose coefficients are balls."""

from collections.abc import Iterator
from typing import Any

import flint


def enclose_root(coefficients: list[Any], bracket: tuple[Any, Any, int], known: Any) -> Any:
    """`bracket` is (low, high, sign at low) and holds one root. `known` is an earlier enclosure, or None.

    Newton's method only guesses; a change of sign in ball arithmetic is what certifies the result.
    """
    low, high, _ = bracket
    polynomial = flint.arb_poly(coefficients)
    for left, right in _widening(_guess(coefficients, bracket, known)):
        if low <= left and right <= high and polynomial(left) * polynomial(right) < 0:
            return left.union(right)
    return low.union(high)


def follow_root(coefficients: list[Any], known: Any) -> Any:
    """For balls that cover a family of polynomials: where a root that starts in `known` has to stay.

    It moves continuously, so it cannot pass a point at which no member of the family vanishes.
    """
    polynomial = flint.arb_poly(coefficients)
    for left, right in _widening(known):
        if abs(polynomial(left)) > 0 and abs(polynomial(right)) > 0:
            return left.union(right)
    return flint.arb("nan")


def _widening(around: Any) -> Iterator[tuple[Any, Any]]:
    centre = around.mid()
    radius = (abs(centre) * flint.arb(2) ** (4 - flint.ctx.prec) + 2 * around.rad()).upper()
    for _ in range(flint.ctx.prec // 8):
        yield (centre - radius).mid(), (centre + radius).mid()
        radius = (radius * 256).upper()


def _guess(coefficients: list[Any], bracket: tuple[Any, Any, int], known: Any) -> Any:
    low, high, sign_low = bracket
    polynomial = flint.arb_poly([c.mid() for c in coefficients])
    slope = polynomial.derivative()
    x = known.mid() if known is not None and low < known.mid() < high else ((low + high) / 2).mid()
    for _ in range(4 * flint.ctx.prec):
        value = polynomial(x)
        if value * sign_low > 0:
            low = x
        elif value * sign_low < 0:
            high = x
        else:
            break
        step = (x - value / slope(x)).mid()
        if step == x:
            break
        x = step if low < step < high else ((low + high) / 2).mid()
    return x
