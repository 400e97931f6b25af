"""What stands for a number in a cache."""

from fractions import Fraction

from model.numbers.backend import Real
from model.numbers.rounding import Formatted


def key_of(x: Real) -> object:
    """Fractions and algebraic numbers hash slowly, and intervals not at all. The cache must keep `x`."""
    if (kind := type(x)) is float:
        return (x,)  # alone, it might equal another number's id
    return x.as_integer_ratio() if kind in (Fraction, Formatted) else getattr(x, "_mpf_", None) or id(x)
