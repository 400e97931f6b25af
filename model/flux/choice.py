"""Pair a model with a number back end."""

from collections.abc import Callable
from functools import cache
from typing import TypeVar

from model.budget import OutOfTime, within
from model.errors import InputError, Undecided
from model.flux.algebraic import AlgebraicDiagram
from model.flux.checked import CheckedAlgebraic, CheckedInterval
from model.flux.diagram import Diagram
from model.flux.equations import equations
from model.flux.general import GeneralDiagram
from model.flux.screen import defect
from model.flux.spec import ModelSpec
from model.flux.symbolic import symbolic_model
from model.numbers.backend import Backend
from model.numbers.exact import EXACT
from model.numbers.intervals import INTERVAL

T = TypeVar("T")
_EXACT_SECONDS = 15


def is_algebraic(spec: ModelSpec) -> bool:
    """Whether exact arithmetic and z3 apply to the model."""
    return equations(symbolic_model(spec)).algebraic


def is_quadratic(spec: ModelSpec) -> bool:
    """Whether they are also quick on it. Past square roots, exact ties and z3's proofs can take minutes."""
    return equations(symbolic_model(spec)).quadratic


def rigorous_numbers(spec: ModelSpec) -> Backend:
    """Exact numbers where they reach the model, and else intervals."""
    return EXACT if is_algebraic(spec) else INTERVAL


def judging_numbers(spec: ModelSpec) -> Backend:
    """The back end that verdicts on this model rest on."""
    return EXACT if is_quadratic(spec) else INTERVAL


def rigorously(spec: ModelSpec, work: Callable[[Backend], T]) -> T:
    """`work` in the `judging_numbers`. If intervals leave a tie open, exact numbers get a short try."""
    try:
        return work(judging_numbers(spec))
    except Undecided as error:
        if rigorous_numbers(spec) is judging_numbers(spec):
            raise
        try:
            return within(_EXACT_SECONDS, work, EXACT)
        except OutOfTime:
            raise error from None


def defect_of(spec: ModelSpec) -> str | None:
    """Why the solvers do not apply to the model, or None if they do."""
    return defect(symbolic_model(spec))


@cache
def diagram_of(spec: ModelSpec, numbers: Backend) -> Diagram:
    model = symbolic_model(spec)
    diagram: Diagram
    if numbers is INTERVAL:
        diagram = CheckedInterval(model)
    elif is_algebraic(spec):
        diagram = (CheckedAlgebraic if numbers.rigorous else AlgebraicDiagram)(model, numbers)
    elif numbers is EXACT:
        raise InputError(f"exact arithmetic does not reach the model {spec.name}; use intervals or mpmath")
    else:
        diagram = GeneralDiagram(model, numbers)
    diagram.defect, diagram.recipe = defect(model), (diagram_of, (spec, numbers))
    return diagram
