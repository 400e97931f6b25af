"""Formulas over FLINT's numbers: exact while they are rational, and balls after that."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import partial, reduce
from typing import Any

from flint import arb, fmpq

from model.expression.evaluate import RELATIONS, Algebra


class Enclosing(Algebra):
    """A condition is None where balls leave it open. A formula without a value raises, or is not finite."""

    def number(self, value: Fraction) -> Any:
        return fmpq(value.numerator, value.denominator)

    def power(self, base: Any, exponent: Any) -> Any:
        if isinstance(exponent, Fraction):
            if exponent.denominator == 1:
                return base**exponent.numerator
            exponent = self.number(exponent)
        if base > 0:
            return arb(base) ** exponent
        if base < 0 or not exponent > 0:
            raise ArithmeticError("a power has no real value")
        return arb(0) if base == 0 else (arb(base).upper() ** exponent).union(0)

    def compare(self, relation: str, a: Any, b: Any) -> bool | None:
        sign = 1 if a > b else -1 if a < b else 0 if a == b else None
        return None if sign is None else bool(RELATIONS[relation](sign, 0))

    def all_of(self, conditions: Iterable[Any]) -> bool | None:
        found: bool | None = True
        for condition in conditions:
            if condition is False:
                return False
            found = found and condition
        return found

    def any_of(self, conditions: Iterable[Any]) -> bool | None:
        return self.negate(self.all_of(map(self.negate, conditions)))

    def negate(self, condition: Any) -> bool | None:
        return None if condition is None else not condition

    def choose(self, condition: Any, then: Callable[[], Any], otherwise: Callable[[], Any]) -> Any:
        return (
            arb(then()).union(otherwise())
            if condition is None
            else super().choose(condition, then, otherwise)
        )

    def function(self, name: str) -> Callable[..., Any] | None:
        functions: dict[str, Callable[..., Any]] = {
            "abs": abs,
            "min": lambda *values: reduce(_least, values),
            "max": lambda *values: -reduce(_least, (-value for value in values)),
            "sqrt": partial(self.power, exponent=Fraction(1, 2)),
            "exp": lambda value: arb(value).exp(),
            "log": lambda value: arb(value).log(),
        }
        return functions.get(name)


def _least(a: Any, b: Any) -> Any:
    return a if a <= b else b if b <= a else arb(a).min(arb(b))
