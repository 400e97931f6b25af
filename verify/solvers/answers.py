"""What a solver returns, as plain numbers, or the reason why it is no answer."""

import math
import numbers
from collections.abc import Iterable, Mapping
from fractions import Fraction
from itertools import islice
from typing import Any, Literal

from model.errors import Undecided
from model.flux.diagram import State
from model.junction import Solution
from model.numbers.backend import Real
from model.numbers.record import Recorded

Answer = list[tuple[Real, ...]]
"""For each incoming road one (q,), or its m turn flows; or one (ρ, w) for each road."""


class NoAnswer(Undecided):
    """The solver raised, hung or returned nonsense. The message goes on from "the solver"."""

    def __str__(self) -> str:
        return f"the solver {self.args[0]}"


def well_formed(returned: Any, n: int, m: int) -> Answer:
    if isinstance(returned, Solution):
        returned = returned.states
    wanted = f"expected {n} incoming fluxes or {n + m} pairs (rho, w), or the {n} × {m} matrix of turn flows"
    if not isinstance(returned, Iterable) or isinstance(returned, str | bytes | Mapping | set):
        raise NoAnswer(f"returned an object of type {type(returned).__name__}; {wanted}")
    answer = [_entry(entry, max(m, 2)) for entry in islice(returned, n + m + 1)]
    if [len(entry) for entry in answer] not in ([1] * n, [m] * n, [2] * (n + m)):
        raise NoAnswer(f"returned a list of another length or form; {wanted}")
    return answer


def form_of(answer: Answer, n: int) -> Literal["fluxes", "turns", "states"]:
    return "states" if len(answer) > n else "fluxes" if len(answer[0]) == 1 else "turns"


def is_exact(answer: Answer) -> bool:
    return all(isinstance(x, int | Fraction | Recorded) for entry in answer for x in entry)


def _entry(entry: Any, longest: int) -> tuple[Real, ...]:
    if isinstance(entry, State):
        return _number(entry.rho), _number(entry.w)
    if isinstance(entry, Iterable) and not isinstance(entry, str) and getattr(entry, "ndim", True):
        return tuple(map(_number, islice(entry, longest + 1)))
    return (_number(entry),)


def _number(value: Any) -> Real:
    """An int or a float of any library becomes Python's own."""
    value = value.item() if hasattr(value, "item") else value
    if isinstance(value, bool | complex) or not hasattr(value, "__float__"):
        raise NoAnswer(f"returned an object of type {type(value).__name__} in place of a real number")
    if isinstance(value, float) and not math.isfinite(value):
        raise NoAnswer(f"returned {value}")
    return int(value) if isinstance(value, numbers.Integral) else value
