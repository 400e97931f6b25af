"""Solvers by name. One that is not built in runs code, so its name never comes from a file."""

import inspect
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

from model.aprsom import aprsom
from model.errors import InputError
from model.junction import Solver
from verify.solvers import source
from verify.solvers.built_in import proportional, strict
from verify.solvers.foreign import ForeignSolver

APRSOM = "aprsom"
BUILT_IN: dict[str, Solver] = dict(zip(source.BUILT_IN_NAMES, (aprsom, strict, proportional), strict=True))


def load_solver(reference: str) -> Solver:
    return foreign(reference) or BUILT_IN[reference]


def foreign(reference: str) -> ForeignSolver | None:
    """The user's solver of this name; None for a built-in one."""
    if source.importing:
        raise InputError('importing it starts a check; put that under `if __name__ == "__main__":`')
    return None if reference in BUILT_IN else _foreign(source.Source(reference, Path.cwd()))


_foreign = cache(ForeignSolver)


def tolerance_of(reference: str) -> float | None:
    """The relative tolerance of a solver that works in floats; None for one that computes exactly."""
    solver = foreign(reference)
    return solver.floats.tolerance if solver and solver.floats else None


def reference_to(solver: str | Path | Callable[..., Any]) -> str:
    """The one spelling of a solver under which other processes find it, and results and baselines list it."""
    if callable(solver):
        code, name = getattr(inspect.unwrap(solver), "__code__", None), getattr(solver, "__qualname__", "<")
        if "<" in name or code is None or not Path(code.co_filename).is_file():
            raise InputError("must be defined at the top level of a .py file, to be run apart", "solver")
        path = Path(code.co_filename).absolute()
        solver = f"{path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path}:{name}"
    place, name = source.split(str(solver).strip())
    if not place.endswith(".py"):
        return place.lower() if str(solver).strip().lower() in BUILT_IN else str(solver).strip()
    return Path(place).as_posix() + ("" if name == source.DEFAULT_NAME else f":{name}")
