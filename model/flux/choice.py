"""Pair a model with a number back end."""

from functools import cache

from model.errors import InputError
from model.flux.algebraic import AlgebraicDiagram
from model.flux.diagram import Diagram
from model.flux.equations import equations
from model.flux.spec import ModelSpec
from model.flux.symbolic import symbolic_model
from model.numbers.backend import Backend
from model.numbers.exact import EXACT


def is_algebraic(spec: ModelSpec) -> bool:
    """Whether exact arithmetic and z3 apply to the model."""
    return equations(symbolic_model(spec)).algebraic


def rigorous_numbers(spec: ModelSpec) -> Backend:
    """The back end that verdicts on this model rest on."""
    return EXACT


@cache
def diagram_of(spec: ModelSpec, numbers: Backend) -> Diagram:
    if not is_algebraic(spec):
        raise InputError("the model is not algebraic")
    return AlgebraicDiagram(symbolic_model(spec), numbers)
