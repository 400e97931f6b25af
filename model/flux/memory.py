"""An interaction solves the junction three times, mostly with the same roads, so a diagram remembers."""

from collections.abc import Callable
from typing import TypeVar

from model.flux.diagram import Diagram
from model.numbers.backend import Real
from model.numbers.keys import key_of

T = TypeVar("T")
_REMEMBERED = 1024


def remembered(method: Callable[..., T]) -> Callable[..., T]:
    """For a method whose arguments are all numbers."""

    def recall(self: Diagram, *values: Real) -> T:
        key = (method, *(values if type(values[0]) is float else map(key_of, values)))
        if (entry := self.memory.get(key)) is None:
            if len(self.memory) > _REMEMBERED:
                self.memory.clear()
            entry = self.memory[key] = method(self, *values), values  # kept, so that their ids stay theirs
        return entry[0]

    return recall
