"""Small fractions near a number."""

from fractions import Fraction

from model.numbers.algebraic import Algebraic
from model.numbers.backend import Exact, Real


def simplest_between(low: Fraction, high: Fraction) -> Fraction:
    """The fraction with the least denominator in [low, high], by continued fractions."""
    if low <= 0 <= high:
        return Fraction(0)
    if high < 0:
        return -simplest_between(-high, -low)
    return _simplest(*low.as_integer_ratio(), *high.as_integer_ratio())


def _simplest(a: int, b: int, c: int, d: int) -> Fraction:
    """In [a/b, c/d], which lies above 0."""
    top, bottom, last_top, last_bottom = 1, 0, 0, 1
    while (whole := -(-a // b)) * d > c:
        whole -= 1
        top, bottom, last_top, last_bottom = whole * top + last_top, whole * bottom + last_bottom, top, bottom
        a, b, c, d = d, c - whole * d, b, a - whole * b
    return Fraction(whole * top + last_top, whole * bottom + last_bottom)


def simplest_near(value: Real, tolerance: float) -> Fraction:
    """Within the relative `tolerance`."""
    (a, b), (c, d) = float(value).as_integer_ratio(), tolerance.as_integer_ratio()
    if not a or c >= d:
        return Fraction(0)
    found = _simplest(abs(a) * (d - c), b * d, abs(a) * (d + c), b * d)
    return found if a > 0 else -found


def as_exact(value: Real) -> Exact:
    """An exact number stays. A rounded one becomes the simplest fraction that it may stand for."""
    return value if isinstance(value, Fraction | Algebraic) else simplest_near(value, 1e-14)
