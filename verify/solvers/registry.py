"""Solvers by name. One that is not built in runs code, so its name never comes from a file."""

import inspect
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from types import CodeType
from typing import Any

from model.aprsom import aprsom
from model.errors import InputError
from model.junction import Solver
from model.tilted import tilted
from verify.solvers import source
from verify.solvers.built_in import max_flux, proportional, soft, strict
from verify.solvers.foreign import ForeignSolver

APRSOM, TILTED = "aprsom", "tilted"
BUILT_IN: dict[str, Solver] = dict(
    zip(source.BUILT_IN_NAMES, (aprsom, strict, proportional, soft, max_flux, tilted), strict=True)
)

_loaded: dict[str, ForeignSolver] = {}


def load_solver(reference: str) -> Solver:
    return foreign(reference) or BUILT_IN[reference]


def foreign(reference: str) -> ForeignSolver | None:
    """The user's solver of this name; None for a built-in one."""
    if source.importing:
        raise InputError('importing it starts a check; put that under `if __name__ == "__main__":`')
    if reference not in BUILT_IN and reference not in _loaded:
        adopt(ForeignSolver(reference))
    return _loaded.get(reference)


def adopt(solver: ForeignSolver) -> None:
    """From now on its name means this version, whatever the files or the working directory say."""
    _loaded[solver.source.reference] = solver


def forget(references: Iterable[str]) -> None:
    """Have these imported anew, so that nothing of an earlier run is left in their modules."""
    for reference in references:
        _loaded.pop(reference, None)


def tolerance_of(reference: str) -> float | None:
    """The relative tolerance of a solver that works in floats; None for one that computes exactly."""
    solver = foreign(reference)
    return solver.floats.tolerance if solver and solver.floats else None


def reference_to(solver: str | Path | Callable[..., Any]) -> str:
    """The one spelling of a solver under which other processes find it, and results and baselines list it.

    Each way in names its solver through here, so this is where one that has been edited is forgotten.
    """
    reference = (_named(solver) if callable(solver) else str(solver)).strip()
    place, name = source.split(reference)
    if place.endswith(".py"):
        reference = Path(place).as_posix() + ("" if name == source.DEFAULT_NAME else f":{name}")
    elif reference.lower() in BUILT_IN:
        reference = reference.lower()
    if reference in _loaded and not _loaded[reference].code.is_current():
        forget([reference])
    return reference


def _named(function: Callable[..., Any]) -> str:
    """A function stands for its name in its file."""
    inner, name = inspect.unwrap(function), getattr(function, "__qualname__", "<")
    code = getattr(inner, "__code__", None)
    wrapped_later = inner is not function and getattr(inner, "__globals__", {}).get(name) is inner
    if "<" in name or code is None or wrapped_later or not Path(code.co_filename).is_file():
        raise InputError("must be defined at the top level of a .py file, to be run apart", "solver")
    path = Path(code.co_filename).absolute()
    with suppress(SyntaxError, ValueError):  # importing it will say so
        now = compile(path.read_bytes(), path, "exec", dont_inherit=True)
        if code not in _functions(now) and "@pytest_ar" not in code.co_names:  # pytest rewrites asserts
            message = f"{path} has changed since `{name}` was imported; the file is judged, as it is now"
            warnings.warn(message, stacklevel=4)
    return f"{path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path}:{name}"


def _functions(code: CodeType) -> Iterator[CodeType]:
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            yield from (inner, *_functions(inner))
