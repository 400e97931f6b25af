"""A junction, and the shape of an answer from any solver. In code, roads count from 0, incoming first."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from model.errors import InputError
from model.flux.diagram import Diagram, State
from model.numbers.backend import Real
from model.shape import Shape

Mode = Literal["adaptive", "strict"]
MAX_ROADS = 100


@dataclass(frozen=True)
class Junction:
    """`distribution[i][j]` is the share of incoming road i that turns into outgoing road j (reading 1)."""

    priority: tuple[Fraction, ...]
    distribution: tuple[tuple[Fraction, ...], ...]
    mode: Mode = "adaptive"

    def __post_init__(self) -> None:
        if self.mode not in ("adaptive", "strict"):
            raise InputError(f'expected "adaptive" or "strict", found {self.mode!r}', "mode")
        _check_shares(self.priority, "priority")
        rows = self.distribution
        if len(rows) != len(self.priority) or len({len(row) for row in rows}) != 1:
            cause = f"expected {len(self.priority)} rows of equal length, one for each incoming road"
            raise InputError(cause, "distribution")
        if any(sum(row) != 1 for row in rows) and all(sum(column) == 1 for column in zip(*rows, strict=True)):
            raise InputError("its columns sum to 1, but its rows must: transpose it", "distribution")
        for i, row in enumerate(rows, 1):
            _check_shares(row, f"distribution[{i}]")

    @property
    def shape(self) -> Shape:
        return Shape(len(self.priority), len(self.distribution[0]))


def _check_shares(shares: Sequence[Fraction], field: str) -> None:
    if not 1 <= len(shares) <= MAX_ROADS:
        raise InputError(f"expected between 1 and {MAX_ROADS} entries", field)
    if min(shares) < 0:
        raise InputError("an entry is negative", field)
    if (total := sum(shares)) != 1:
        raise InputError(f'the entries sum to {total}, not 1; write thirds and the like as "1/3"', field)


@dataclass(frozen=True, slots=True)
class Step:
    """One step of §4: the value of h at which each road would stop the growth, and which of them do."""

    limits: dict[int, Real]
    h: Real
    binding: tuple[int, ...]


@dataclass(frozen=True, slots=True)
class Solution:
    """The states Û next to the junction, incoming roads first."""

    states: tuple[State, ...]
    n: int
    hbar: Real
    steps: tuple[Step, ...] = ()

    @property
    def gamma(self) -> Real:
        """Γ, the flux through the junction."""
        return sum(state.q for state in self.states[: self.n])

    @property
    def adapted_priority(self) -> tuple[Real, ...] | None:
        """Each incoming road's share of Γ, or None if nothing flows."""
        gamma = self.gamma
        return None if gamma == 0 else tuple(state.q / gamma for state in self.states[: self.n])


Solver = Callable[[Diagram, Junction, Sequence[State]], Solution]
