"""Exact arithmetic: `Fraction` for as long as possible, real algebraic numbers after that."""

from collections.abc import Sequence
from fractions import Fraction

from model.numbers.algebraic import sign
from model.numbers.backend import Backend, Exact
from model.numbers.isolation import real_roots, square_root
from model.numbers.notation import decimal_text, exact_text, simplified


class ExactNumbers(Backend):
    name = "exact"
    rigorous = True

    def number(self, value: Exact) -> Exact:
        return Fraction(value) if isinstance(value, int) else value

    def compare(self, a: Exact, b: Exact) -> int:
        return 0 if a is b else sign(a - b)

    def roots(self, coefficients: Sequence[Exact]) -> list[Exact]:
        return real_roots(coefficients)

    def power(self, base: Exact, exponent: Fraction) -> Exact:
        if exponent.denominator == 2:
            base = square_root(base)
        elif exponent.denominator > 2:
            if base < 0:
                raise ArithmeticError("root of a negative number")
            base = self.roots([-base, *[0] * (exponent.denominator - 1), 1])[-1]
        return base**exponent.numerator

    def describe(self, value: Exact) -> dict[str, str]:
        value = simplified(value)
        return {"decimal": decimal_text(value), "exact": exact_text(value)}


EXACT = ExactNumbers()
