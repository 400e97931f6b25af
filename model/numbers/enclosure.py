"""Tighten the enclosure of a simple root of a polynomial whose coefficients are balls."""

from typing import Any

import flint


def enclose_root(coefficients: list[Any], bracket: tuple[Any, Any, int], known: Any) -> Any:
    """`bracket` is (low, high, sign at low) and holds one root. `known` is an earlier enclosure, or None.

    Newton's method only guesses; a change of sign in ball arithmetic is what certifies the result.
    """
    low, high, _ = bracket
    ends = _sign_change(coefficients, _guess(coefficients, bracket, known))
    return ends[0].union(ends[1]) if ends and low <= ends[0] and ends[1] <= high else low.union(high)


def follow_root(coefficients: list[Any], known: Any) -> Any:
    """For balls that cover a family of polynomials: where a root that starts in `known` has to stay."""
    ends = _sign_change(coefficients, known)
    return ends[0].union(ends[1]) if ends else flint.arb("nan")


def _sign_change(coefficients: list[Any], around: Any) -> tuple[Any, Any] | None:
    polynomial, centre = flint.arb_poly(coefficients), around.mid()
    radius = (abs(centre) * flint.arb(2) ** (4 - flint.ctx.prec) + 2 * around.rad()).upper()
    for _ in range(flint.ctx.prec // 8):
        left, right = (centre - radius).mid(), (centre + radius).mid()
        if polynomial(left) * polynomial(right) < 0:
            return left, right
        radius = (radius * 256).upper()
    return None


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
