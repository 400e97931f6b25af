"""Formulas over arrays. They compare as the float back end does, and are NaN where they have no value."""

from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from functools import cached_property, reduce
from typing import Any

import numpy as np

from model.batch.arrays import Array, difference, pick, places
from model.expression.evaluate import RELATIONS, Algebra, Formula

_FUNCTIONS: dict[str, Callable[..., Any]] = {
    "abs": np.abs,
    "min": lambda *values: reduce(np.minimum, values),
    "max": lambda *values: reduce(np.maximum, values),
    "sqrt": np.sqrt,
}


class ArrayAlgebra(Algebra):
    def number(self, value: Fraction) -> Any:
        return np.float64(value)

    def subtract(self, a: Any, b: Any) -> Any:
        return difference(_numeric(a), b)

    def divide(self, a: Any, b: Any) -> Any:
        return a / b if np.all(b) else np.where(b == 0, np.nan, a / b)

    def power(self, base: Any, exponent: Any) -> Any:
        return base ** (float(exponent) if isinstance(exponent, Fraction) else exponent)

    def compare(self, relation: str, a: Any, b: Any) -> Any:
        gap = a if np.ndim(b) == 0 and b == 0 else self.subtract(a, b)
        return abs(gap) > 0 if relation == "!=" else RELATIONS[relation](gap, 0)

    def all_of(self, conditions: Iterable[Any]) -> Any:
        return reduce(np.logical_and, conditions, np.True_)

    def any_of(self, conditions: Iterable[Any]) -> Any:
        return reduce(np.logical_or, conditions, np.False_)

    def negate(self, condition: Any) -> Any:
        return np.logical_not(condition)

    def choose(self, condition: Any, then: Callable[[], Any], otherwise: Callable[[], Any]) -> Any:
        return np.where(condition, then(), otherwise())

    def function(self, name: str) -> Callable[..., Any] | None:
        return _FUNCTIONS.get(name)


def _numeric(value: Any) -> Any:
    """numpy will not subtract truth values, as `(a > b) == (c > d)` would have it do."""
    return np.asarray(value, float)


ARRAYS = ArrayAlgebra()


class Selection(dict[str, Any]):
    """The quantities of some cases of a chunk, each picked out when it is first asked for."""

    def __init__(self, whole: Mapping[str, Any], cases: Array) -> None:
        self.whole, self.cases = whole, cases
        self._values: dict[Formula, Array] = {}
        self._narrower: dict[Formula, Selection | None] = {}

    def __missing__(self, name: str) -> Any:
        value = self[name] = pick(self.whole[name], self.cases)
        return value

    @cached_property
    def counts(self) -> Array:
        """By cell, up to the last that occurs."""
        return np.bincount(self["cell"])

    def value(self, formula: Formula) -> Array:
        if formula not in self._values:
            value = formula(self)
            self._values[formula] = value if np.ndim(value) else np.full(len(self.cases), value)
        return self._values[formula]

    def meeting(self, hypothesis: Formula) -> "Selection":
        """It keeps no reference to itself, or a chunk's arrays would wait for the collector."""
        if hypothesis not in self._narrower:
            met = self.where(self.value(hypothesis)) if len(self.cases) else self
            self._narrower[hypothesis] = None if met is self else met
        return self if (narrower := self._narrower[hypothesis]) is None else narrower

    def where(self, mask: Array) -> "Selection":
        return self if mask.all() else Selection(self.whole, self.cases.take(places(mask)))
