"""Exact arithmetic: `Fraction` for as long as possible, real algebraic numbers after that."""

import re
from collections.abc import Sequence
from fractions import Fraction

from model.errors import Undecided
from model.long_numbers import long_numbers
from model.numbers.algebraic import Algebraic, sign
from model.numbers.backend import Backend, Exact
from model.numbers.isolation import real_roots, square_root
from model.numbers.notation import decimal_text, exact_text
from model.numbers.rounding import Formatted

_MAX_ROOT = 100
_PLAIN = {int, Fraction, Formatted, Algebraic}


class ExactNumbers(Backend):
    name = "exact"
    rigorous = True

    def __reduce__(self) -> str:
        return "EXACT"

    def number(self, value: Exact) -> Exact:
        return Fraction(value) if isinstance(value, int) else value

    def compare(self, a: Exact, b: Exact) -> int:
        if a is b:
            return 0
        if type(a) not in _PLAIN or type(b) not in _PLAIN:
            return sign(a - b)
        if type(a) is Algebraic or type(b) is Algebraic:
            return a.order(b) if type(a) is Algebraic else -b.order(a)
        return sign(a.numerator * b.denominator - b.numerator * a.denominator)

    def is_zero(self, value: Exact) -> bool:
        return not value

    def roots(self, coefficients: Sequence[Exact]) -> list[Exact]:
        return real_roots(coefficients)

    def power(self, base: Exact, exponent: Fraction) -> Exact:
        if exponent.denominator > _MAX_ROOT:
            raise Undecided(f"exact arithmetic takes no root of a degree above {_MAX_ROOT}")
        if exponent.denominator > 1 and (root := _undone(base, exponent.denominator)) is not None:
            base = root
        elif exponent.denominator == 2:
            base = square_root(base)
        elif exponent.denominator > 2:
            if base < 0:
                raise ArithmeticError("root of a negative number")
            base = self.roots([-base, *[0] * (exponent.denominator - 1), 1])[-1]
        return base**exponent.numerator

    @long_numbers()
    def describe(self, value: Exact) -> dict[str, str]:
        text = exact_text(value)
        value = Fraction(text) if re.fullmatch(r"-?\d+(/\d+)?", text) else value
        return {"decimal": decimal_text(value), "exact": text}


def _undone(value: Exact, degree: int) -> Exact | None:
    """The x ≥ 0 that `value` was made from as x**degree, if it was. A new root would double the algebra."""
    x = value
    for _ in range(degree.bit_length() * 2):
        if not (isinstance(x, Algebraic) and x.op == "*"):
            break
        x = x.args[0]
        if x**degree is value and x >= 0:
            return x
    return None


EXACT = ExactNumbers()
