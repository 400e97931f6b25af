"""The number interface. Numbers bring + - * / and abs; every decision goes through their back end."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, TypeAlias

from model.errors import Undecided

Real: TypeAlias = Any
"""A number of some back end."""

Exact: TypeAlias = Any
"""A `Fraction` or an `Algebraic`. Inputs are exact, whatever back end then works on them."""

DIGITS = 30
MAX_RADICAL = 6
"""A power whose exponent has a larger denominator is a function like exp, and no root of a polynomial."""


class Backend(ABC):
    name: str
    rigorous: bool
    """Whether `compare` is always right, so that a verdict may rest on it."""

    @abstractmethod
    def number(self, value: Exact) -> Real: ...

    @abstractmethod
    def compare(self, a: Real, b: Real) -> int:
        """-1, 0 or 1. A back end that rounds calls numbers equal when they agree to its tolerance."""

    @abstractmethod
    def roots(self, coefficients: Sequence[Real]) -> list[Real]:
        """The real roots, ascending, of the polynomial with these coefficients, constant term first."""

    @abstractmethod
    def power(self, base: Real, exponent: Fraction) -> Real: ...

    @abstractmethod
    def describe(self, value: Real) -> dict[str, str]:
        """The JSON form of a number: `decimal`, and `exact` where the back end knows it."""

    def exp(self, value: Real) -> Real:
        raise Undecided(f"{self.name} arithmetic has no exp")

    def log(self, value: Real) -> Real:
        raise Undecided(f"{self.name} arithmetic has no log")

    def real_power(self, base: Real, exponent: Real) -> Real:
        """For an exponent that is not a fixed rational."""
        return base if self.is_zero(base) and exponent > 0 else self.exp(exponent * self.log(base))

    def difference(self, a: Real, b: Real) -> Real:
        """a - b, free of rounding noise where the two are equal."""
        return a - b

    def minimum(self, a: Real, b: Real) -> Real:
        return b if b < a else a

    def maximum(self, a: Real, b: Real) -> Real:
        return b if b > a else a

    def plainly_equal(self, a: Real, b: Real) -> bool:
        """A test of equality that costs nothing, and may miss."""
        return a is b

    def is_zero(self, value: Real) -> bool:
        return self.compare(value, 0) == 0


def trimmed(coefficients: Sequence[Real]) -> tuple[list[Real], bool]:
    """The polynomial without leading zeros and divided by its power of x; and whether 0 was a root."""
    if coefficients and coefficients[0] and coefficients[-1]:
        return list(coefficients), False
    nonzero = [k for k, c in enumerate(coefficients) if c]
    if not nonzero:
        return [], False
    return list(coefficients[nonzero[0] : nonzero[-1] + 1]), nonzero[0] > 0
