"""Formulas as sympy terms, built node by node: `sympify` would run `eval` on the text."""

from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from typing import Any

import sympy

from model.errors import InputError
from model.expression.evaluate import Algebra, checked_exponent, compile_formula
from model.expression.syntax import parse

_FUNCTIONS = {
    "abs": sympy.Abs,
    "min": sympy.Min,
    "max": sympy.Max,
    "sqrt": sympy.sqrt,
    "exp": sympy.exp,
    "log": sympy.log,
}


class SympyAlgebra(Algebra):
    def number(self, value: Fraction) -> Any:
        return sympy.Rational(value.numerator, value.denominator)

    def power(self, base: Any, exponent: Any) -> Any:
        if isinstance(exponent, Fraction) or exponent.is_Rational:
            exponent = self.number(checked_exponent(Fraction(exponent.numerator, exponent.denominator)))
        return base**exponent

    def compare(self, relation: str, a: Any, b: Any) -> Any:
        return sympy.Rel(a, b, relation)

    def all_of(self, conditions: Iterable[Any]) -> Any:
        return sympy.And(*conditions)

    def any_of(self, conditions: Iterable[Any]) -> Any:
        return sympy.Or(*conditions)

    def negate(self, condition: Any) -> Any:
        return sympy.Not(condition)

    def choose(self, condition: Any, then: Callable[[], Any], otherwise: Callable[[], Any]) -> Any:
        return sympy.Piecewise((then(), condition), (otherwise(), True))

    def function(self, name: str) -> Callable[..., Any] | None:
        return _FUNCTIONS.get(name)


def to_sympy(text: str, scope: Mapping[str, Any]) -> Any:
    """The sympy term for `text`, whose names take their values from `scope`."""
    try:
        return compile_formula(parse(text), SympyAlgebra())(scope)
    except KeyError as error:
        known = ", ".join([*scope, *_FUNCTIONS])
        raise InputError(f"unknown name {error.args[0]!r}; known here: {known}") from None
    except (TypeError, AttributeError):
        raise InputError("a function has the wrong arguments, or a condition stands for a number") from None
