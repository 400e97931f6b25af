"""Solvers by name."""

from model.aprsom import aprsom
from model.errors import InputError
from model.junction import Solver

APRSOM = "aprsom"


def load_solver(reference: str) -> Solver:
    if reference != APRSOM:
        raise InputError(f"unknown solver {reference!r}", "solver")
    return aprsom
