"""What claims speak of. Each module turns a case into named quantities.

A module has `observe(case, setting)`, which gives one table of quantities for each thing that the case shows,
and raises `InputError` if the case is not admissible. One whose claims have constants also has
`directions(case, setting, only)`: the ways in which the case can be sent to a limit. With `only`, those of
other names may be left out.
"""

import importlib
from collections.abc import Callable, Mapping
from functools import cache
from types import ModuleType
from typing import Any, NamedTuple

from model.flux.choice import diagram_of
from model.flux.diagram import Diagram
from model.flux.spec import ModelSpec
from model.junction import Solver
from model.numbers.backend import Backend
from verify.solvers.registry import APRSOM, load_solver

Case = dict[str, Any]
"""Input in the shape of a scenario file, without the model. Its numbers are exact, or text."""


class Setting(NamedTuple):
    model: ModelSpec
    numbers: Backend
    solver: str = APRSOM

    @property
    def diagram(self) -> Diagram:
        return diagram_of(self.model, self.numbers)

    @property
    def solve(self) -> Solver:
        return load_solver(self.solver)

    def using(self, numbers: Backend) -> "Setting":
        return self if numbers is self.numbers else Setting(self.model, numbers, self.solver)


class Quantities(dict[str, Any]):
    """Named values, each worked out from `source` when it is first asked for."""

    def __init__(self, recipes: Mapping[str, Callable[[Any], Any]], source: Any) -> None:
        self.recipes, self.source = recipes, source

    def __missing__(self, name: str) -> Any:
        value = self[name] = self.recipes[name](self.source)
        return value


@cache
def subject(name: str) -> ModuleType:
    return importlib.import_module(f"verify.subjects.{name}")
