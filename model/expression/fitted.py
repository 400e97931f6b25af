"""A fitted exponent, such as 1.27, as an atom that sympy leaves alone.

Given the fraction itself, sympy would take 12^(127/100) apart into roots of numbers with hundreds of digits.
"""

from fractions import Fraction
from typing import Any

import sympy

from model.numbers.backend import MAX_RADICAL


class Fitted(sympy.AtomicExpr):  # type: ignore[misc]
    """Positive, and no whole number."""

    __slots__ = ("value",)
    is_number = is_commutative = is_positive = is_finite = True
    is_integer = False

    def __new__(cls, value: Fraction) -> "Fitted":
        atom: Fitted = super().__new__(cls)
        atom.value = value
        return atom

    def __getnewargs__(self) -> tuple[Fraction]:
        return (self.value,)

    def _hashable_content(self) -> tuple[int, int]:
        return self.value.as_integer_ratio()  # type: ignore[no-any-return]

    def _eval_evalf(self, bits: int) -> Any:
        return sympy.Rational(self.value)._eval_evalf(bits)

    def _sympystr(self, printer: Any) -> str:
        decimal = f"{float(self.value):.15g}"
        return decimal if Fraction(decimal) == self.value else f"({self.value})"

    def _pythoncode(self, printer: Any) -> str:
        return repr(float(self.value))

    _numpycode = _latex = _pythoncode


def exponent_term(exponent: Fraction) -> Any:
    if exponent.denominator <= MAX_RADICAL:
        return sympy.Rational(exponent)
    return Fitted(exponent) if exponent > 0 else -Fitted(-exponent)


def fraction_of(term: Any) -> Fraction | None:
    """The value of a term that is made of fractions and fitted exponents by + - * /."""
    if (
        not term.is_number
        or term.atoms(sympy.Function)
        or any(not p.exp.is_Integer for p in term.atoms(sympy.Pow))
    ):
        return None
    value = term.xreplace({atom: sympy.Rational(atom.value) for atom in term.atoms(Fitted)})
    return Fraction(int(value.p), int(value.q)) if value.is_Rational else None
