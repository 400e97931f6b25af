"""A back end of sympy's exact numbers: rationals, radicals and `CRootOf`.

It is given the strategy of our own. A sign is read off a numerical value wherever that is clear of zero, and
only what remains goes to algebra: first `expand`, then the minimal polynomial.
"""

import operator
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any

import sympy

from model.numbers.backend import Backend, Exact, trimmed

_X = sympy.Symbol("x")


def _term(value: Any) -> Any:
    return value.term if isinstance(value, Number) else sympy.Rational(*value.as_integer_ratio())


def _arithmetic(apply: Callable[[Any, Any], Any]) -> Callable[["Number", Any], "Number"]:
    return lambda self, other: Number(apply(self.term, _term(other)))


def _relation(holds: Callable[[int, int], bool]) -> Callable[["Number", Any], bool]:
    return lambda self, other: holds((self - other).sign, 0)


class Number:
    """A sympy term whose comparisons are decided. sympy's own `==` compares the form, not the value."""

    def __init__(self, term: Any) -> None:
        self.term = term

    __add__ = __radd__ = _arithmetic(operator.add)
    __mul__ = __rmul__ = _arithmetic(operator.mul)
    __sub__, __rsub__ = _arithmetic(operator.sub), _arithmetic(lambda a, b: b - a)
    __truediv__, __rtruediv__ = _arithmetic(operator.truediv), _arithmetic(lambda a, b: b / a)
    __pow__ = _arithmetic(operator.pow)
    __lt__, __le__, __eq__ = _relation(operator.lt), _relation(operator.le), _relation(operator.eq)
    __gt__, __ge__ = _relation(operator.gt), _relation(operator.ge)

    def __neg__(self) -> "Number":
        return Number(-self.term)

    def __abs__(self) -> "Number":
        return self * self.sign

    def __float__(self) -> float:
        return float(self.term) if self.sign else 0.0

    @cached_property
    def plain_sign(self) -> int:
        """0 if 60 digits cannot tell the number from zero."""
        if self.term.is_Rational:
            return (self.term.p > 0) - (self.term.p < 0)
        try:
            return 1 if self.term.evalf(2, maxn=60, strict=True) > 0 else -1
        except sympy.PrecisionExhausted:
            return 0

    @cached_property
    def sign(self) -> int:
        if self.plain_sign or self.term.expand() == 0 or sympy.minimal_polynomial(self.term, _X) == _X:
            return self.plain_sign
        return 1 if self.term.evalf(2, maxn=10_000, strict=True) > 0 else -1


class SympyNumbers(Backend):
    name = "sympy"
    rigorous = True

    def number(self, value: Exact) -> Number:
        return Number(_term(value))

    def compare(self, a: Number, b: Number) -> int:
        return (a - b).sign

    def roots(self, coefficients: Sequence[Number]) -> list[Number]:
        polynomial, has_zero = trimmed(coefficients)
        if len(polynomial) == 2:
            found = [-polynomial[0] / polynomial[1]]
        elif len(polynomial) == 3:
            c, b, a = polynomial
            centre = -b / (2 * a)
            spread = Number((centre * centre - c / a).term.expand())
            sides = {-1: (), 0: (0,), 1: (-1, 1)}[spread.sign]
            found = [centre + side * spread ** Fraction(1, 2) for side in sides]
        else:
            poly = sympy.Poly([_term(c) for c in reversed(polynomial)] or [1], _X, extension=True)
            found = [Number(root) for root in dict.fromkeys(poly.real_roots())]
        return sorted([*found, self.number(0)] if has_zero else found)

    def power(self, base: Number, exponent: Fraction) -> Number:
        return base**exponent

    def describe(self, value: Number) -> dict[str, str]:
        return {"decimal": str(value.term.evalf(30)), "exact": str(value.term)}
