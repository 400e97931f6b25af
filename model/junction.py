"""A junction, and the shape of an answer from any solver. In code, roads count from 0, incoming first."""

import json
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from itertools import chain
from typing import Any, Literal

import numpy as np

from model.display import Shown, Tabular
from model.errors import InputError, located
from model.flux.diagram import Diagram, State
from model.numbers import inexact
from model.numbers.backend import Real
from model.numbers.reading import read_rational
from model.shape import Shape

Mode = Literal["adaptive", "strict"]
MAX_ROADS = 100
_FLOATS = (float, np.floating)


@dataclass(frozen=True)
class Junction:
    """`distribution[i][j]` is the share of incoming road i that turns into outgoing road j (reading 1)."""

    priority: tuple[Fraction, ...]
    distribution: tuple[tuple[Fraction, ...], ...]
    mode: Mode = "adaptive"

    def __post_init__(self) -> None:
        if self.mode not in ("adaptive", "strict"):
            raise InputError(f'expected "adaptive" or "strict", found {str(self.mode)[:40]!r}', "mode")
        if type(self.priority) is not tuple or any(
            isinstance(x, _FLOATS) for x in chain(self.priority, *self.distribution)
        ):
            self._store_exactly()
        _check_shares(self.priority, "priority")
        rows = self.distribution
        columns = list(zip(*rows, strict=False)) if len({len(row) for row in rows}) == 1 else []
        fits = len(rows) == len(self.priority) and bool(columns)
        suspect = not all(map(_are_shares, rows)) if fits else len(columns) == len(self.priority)
        if suspect and all(sum(column) == 1 for column in columns):
            cause = "its columns sum to 1, but its rows must: transpose it, so that row i is incoming road i"
            raise InputError(cause, "distribution")
        if not fits:
            cause = f"expected {len(self.priority)} rows of equal length, one for each incoming road"
            raise InputError(cause, "distribution")
        for i, row in enumerate(rows if suspect else (), 1):
            _check_shares(row, f"distribution[{i}]")

    def _store_exactly(self) -> None:
        def row(entries: Sequence[Any]) -> tuple[Fraction, ...]:
            return tuple(
                Fraction(read_rational(x)) for x in inexact.shares(list(map(inexact.plain_number, entries)))
            )

        with located("priority"):
            object.__setattr__(self, "priority", row(self.priority))
        with located("distribution"):
            object.__setattr__(self, "distribution", tuple(map(row, self.distribution)))

    @property
    def shape(self) -> Shape:
        return Shape(len(self.priority), len(self.distribution[0]))


def _are_shares(entries: Sequence[Fraction]) -> bool:
    """In whole numbers, since a search reads a junction for each case that it tries."""
    ratios = [x.as_integer_ratio() for x in entries]
    whole = math.lcm(*[bottom for _, bottom in ratios])
    parts = [top * (whole // bottom) for top, bottom in ratios]
    return sum(parts) == whole and min(parts) >= 0


def _check_shares(shares: Sequence[Fraction], field: str) -> None:
    if not 1 <= len(shares) <= MAX_ROADS:
        raise InputError(f"expected between 1 and {MAX_ROADS} entries", field)
    if _are_shares(shares):
        return
    if min(shares) < 0:
        raise InputError("an entry is negative", field)
    total = sum(shares, Fraction(0))
    shown = f"{Decimal(total.numerator) / total.denominator:.12g}"
    raise InputError(f"the entries sum to {shown}, not exactly 1; {_mend(shares, total)}", field)


def _mend(shares: Sequence[Fraction], total: Fraction) -> str:
    if len(shares) > 1 and 0 in shares and all(share.denominator == 1 for share in shares):
        return "if 0,5 stands for a half, write decimals with a point, as in 0.5"
    for guess in ([x.limit_denominator(20) for x in shares], [x / (total or 1) for x in shares]):
        if sum(guess) == 1 and len(guess) <= 10 and max(x.denominator for x in guess) <= 1000:
            return f"did you mean [{', '.join(map(json.dumps, map(str, guess)))}]?"
    return 'write thirds and the like as "1/3"'


@dataclass(frozen=True, slots=True, repr=False)
class Step(Shown):
    """One step of §4: the value of h at which each road would stop the growth, and which of them do."""

    limits: dict[int, Real]
    h: Real
    binding: tuple[int, ...]

    def _summary(self) -> dict[str, Any]:
        return {"h": self.h, "binding": self.binding}


@dataclass(frozen=True, slots=True, repr=False)
class Solution(Tabular):
    """The states Û next to the junction, incoming roads first."""

    states: tuple[State, ...]
    n: int
    hbar: Real
    steps: tuple[Step, ...] = ()
    fault: str = ""
    """How another solver's fluxes exceed a demand or a supply, or do not add up."""

    @property
    def gamma(self) -> Real:
        """Γ, the flux through the junction."""
        return sum(state.q for state in self.states[: self.n])

    @property
    def adapted_priority(self) -> tuple[Real, ...] | None:
        """Each incoming road's share of Γ, or None if nothing flows."""
        gamma = self.gamma
        return None if gamma == 0 else tuple(state.q / gamma for state in self.states[: self.n])

    def _summary(self) -> dict[str, Any]:
        fault = {"fault": self.fault} if self.fault else {}
        return {"gamma": self.gamma, "hbar": self.hbar, "q": tuple(state.q for state in self.states), **fault}


Solver = Callable[[Diagram, Junction, Sequence[State]], Solution]
