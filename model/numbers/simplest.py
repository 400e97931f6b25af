"""Small fractions near a number."""

import math
from fractions import Fraction

from model.numbers.algebraic import Algebraic
from model.numbers.backend import Exact, Real


def simplest_between(low: Fraction, high: Fraction) -> Fraction:
    """The fraction with the least denominator in [low, high], by continued fractions."""
    if low <= 0 <= high:
        return Fraction(0)
    if high < 0:
        return -simplest_between(-high, -low)
    whole = math.ceil(low)
    if whole <= high:
        return Fraction(whole)
    return whole - 1 + 1 / simplest_between(1 / (high - whole + 1), 1 / (low - whole + 1))


def simplest_near(value: Real, tolerance: float) -> Fraction:
    """Within the relative `tolerance`."""
    centre = Fraction(float(value))
    radius = abs(centre) * Fraction(tolerance)
    return simplest_between(centre - radius, centre + radius)


def as_exact(value: Real) -> Exact:
    """An exact number stays. A rounded one becomes the simplest fraction that it may stand for."""
    return value if isinstance(value, Fraction | Algebraic) else simplest_near(value, 1e-14)
