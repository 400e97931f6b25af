"""An interaction solves the junction three times, mostly with the same roads, so a diagram remembers."""

from collections.abc import Callable
from fractions import Fraction
from typing import TypeVar

from model.flux.diagram import Diagram
from model.numbers.backend import Real
from model.numbers.rounding import Formatted

T = TypeVar("T")
_REMEMBERED = 1024


def remembered(method: Callable[..., T]) -> Callable[..., T]:
    """For a method whose arguments are all numbers."""

    def recall(self: Diagram, *values: Real) -> T:
        key = (method, *(values if type(values[0]) is float else map(_key, values)))
        if (entry := self.memory.get(key)) is None:
            if len(self.memory) > _REMEMBERED:
                self.memory.clear()
            entry = self.memory[key] = method(self, *values), values  # kept, so that their ids stay theirs
        return entry[0]

    return recall


def _key(x: Real) -> object:
    """Fractions and algebraic numbers hash slowly, and intervals not at all. The cache must keep `x`."""
    if (kind := type(x)) is float:
        return (x,)  # alone, it might equal another number's id
    return x.as_integer_ratio() if kind in (Fraction, Formatted) else getattr(x, "_mpf_", None) or id(x)
