"""Tighten the enclosure of a simple root of a polynomial whose coefficients are balls."""

from typing import Any

import flint


def enclose_root(coefficients: list[Any], bracket: tuple[Any, Any, int], known: Any, sweeping: bool) -> Any:
    """`bracket` is (low, high, sign at low) and holds one root. `known` is an earlier enclosure, or None.

    Newton's method only guesses; a change of sign in ball arithmetic is what certifies the result. When
    `sweeping`, the coefficients cover a whole family, and the root that starts in `known` cannot leave it.
    """
    low, high, sign_low = bracket
    polynomial = flint.arb_poly(coefficients)
    centre = known.mid() if sweeping else _guess(coefficients, bracket, known)
    radius = (abs(centre) * flint.arb(2) ** (4 - flint.ctx.prec)).upper()
    if sweeping:
        radius = (radius + 2 * known.rad()).upper()
    for _ in range(flint.ctx.prec // 8):
        left, right = (centre - radius).mid(), (centre + radius).mid()
        if not sweeping and not low <= left <= right <= high:
            break
        if polynomial(left) * sign_low > 0 and polynomial(right) * sign_low < 0:
            return left.union(right)
        radius = (radius * 256).upper()
    return flint.arb("nan") if sweeping else low.union(high)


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
