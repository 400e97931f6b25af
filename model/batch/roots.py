"""Roots of many equations at once: all of a polynomial's, or the one in a bracket."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from model.batch.arrays import Array, clip, places

_ITERATIONS = 100


def candidates(coefficients: Sequence[Any]) -> list[Any]:
    """One value for each root of the polynomial, constant term first. The real roots are among them.

    A complex root leaves its real part or NaN, so that rounding cannot lose a double root. The caller
    tells them apart by its own equation.
    """
    if len(coefficients) == 2:
        return [np.divide(-coefficients[0], coefficients[1])]
    if len(coefficients) == 3:
        return _quadratic(*coefficients)
    *lower, leading = coefficients
    for _ in lower:
        if np.all(leading):
            break
        # Where the degree drops, multiply by x.
        rows = zip([0.0, *lower], [*lower, leading], strict=True)
        *lower, leading = [np.where(leading == 0, below, own) for below, own in rows]
    monic = [c / leading for c in lower]
    return _cubic(*monic) if len(monic) == 3 else [_polished(x, monic) for x in _eigenvalues(monic)]


def _quadratic(c: Any, b: Any, a: Any) -> list[Any]:
    far = -0.5 * (b + np.copysign(np.sqrt(np.maximum(b * b - 4 * a * c, 0.0)), b))  # no cancellation
    return [far / a, c / far]


def _cubic(*monic: Any) -> list[Any]:
    """The real root of greatest size by Viète's or Cardano's formula; dividing it out is then stable."""
    c, b, a = np.broadcast_arrays(*map(np.atleast_1d, monic))
    shift = a / 3
    q, r = shift * shift - b / 3, shift * (shift * shift - b / 2) + c / 2
    excess, size = r * r - q * q * q, np.empty(r.shape)
    three, one = places(excess < 0), places(~(excess < 0))
    radius = np.sqrt(q[three])
    side = np.copysign(1.0, shift[three])
    angle = np.arccos(clip(side * r[three] / (radius * q[three]), -1.0, 1.0))
    size[three] = 2 * side * radius * np.cos(angle / 3)
    cube_root = np.cbrt(r[one] + np.copysign(np.sqrt(excess[one]), r[one]))
    size[one] = cube_root + np.where(cube_root == 0, 0.0, q[one] / cube_root)
    root = _polished(-size - shift, (c, b, a))
    product = -c / root
    return [root, *_quadratic(product, (product - b) / root, 1.0)]


def _eigenvalues(monic: Sequence[Any]) -> Array:
    first_row = np.stack(np.broadcast_arrays(*map(np.atleast_1d, monic[::-1])), axis=-1)
    companion = np.tile(np.eye(len(monic), k=-1), (len(first_row), 1, 1))
    companion[:, 0] = -np.nan_to_num(first_row, posinf=0.0, neginf=0.0)
    return np.linalg.eigvals(companion).real.T


def _polished(x: Any, monic: Sequence[Any]) -> Any:
    """One step of Newton's method, unless it is a leap, as at a double root."""
    value, slope = x + monic[-1], 1.0
    for c in monic[-2::-1]:
        value, slope = value * x + c, slope * x + value
    step = value / slope
    return np.where(abs(step) < 1e-3 * abs(x), x - step, x)


def crossing(f: Callable[[Array, Array], Array], low: Array, high: Array) -> Array:
    """Where f(x, cases) falls through zero between `low` and `high`; the nearer end if it does not.

    This is the Anderson-Björck form of false position, with a bisection every fourth step for kinks.
    """
    cases = np.arange(len(low))
    f_low, f_high = f(low, cases), f(high, cases)
    found = np.where(f_low > 0, high, low)
    cases = places((f_low > 0) & (f_high < 0))
    a, b, fa, fb = low[cases], high[cases], f_low[cases], f_high[cases]
    for iteration in range(1, _ITERATIONS):
        if not len(cases):
            break
        x = (a + b) / 2 if iteration % 4 == 0 else (a * fb - b * fa) / (fb - fa)
        found[cases], fx = x, f(x, cases)
        unsettled = places((abs(x - b) > 1e-15 * abs(x)) & (fx != 0))
        crossed, damping = (fx > 0) != (fb > 0), 1 - fx / fb
        a, fa = np.where(crossed, b, a), np.where(crossed, fb, fa * np.where(damping > 0.01, damping, 0.5))
        cases, a, b, fa, fb = (values[unsettled] for values in (cases, a, x, fa, fx))
    return found
