"""What a solver is given. docs/solvers.md describes the protocol."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from model.aprsom import mixture
from model.flux.diagram import Diagram, State
from model.junction import Junction
from model.numbers.backend import Real
from verify.solvers.answers import Reader


@dataclass(frozen=True)
class Problem:
    """The Riemann problem at a junction. Incoming roads i and outgoing roads j each count from 0."""

    diagram: Diagram
    junction: Junction
    data: tuple[State, ...]
    """The states on all roads, incoming first."""

    @property
    def incoming(self) -> tuple[State, ...]:
        return self.data[: len(self.junction.priority)]

    @property
    def outgoing(self) -> tuple[State, ...]:
        return self.data[len(self.junction.priority) :]

    @cached_property
    def priority(self) -> tuple[Real, ...]:
        return tuple(map(self.diagram.numbers.number, self.junction.priority))

    @cached_property
    def distribution(self) -> tuple[tuple[Real, ...], ...]:
        """`distribution[i][j]` is the share of incoming road i that turns into outgoing road j."""
        return tuple(tuple(map(self.diagram.numbers.number, row)) for row in self.junction.distribution)

    @cached_property
    def demands(self) -> tuple[Real, ...]:
        return tuple(map(self.diagram.demand, self.incoming))

    def supply(self, j: int, w: Real) -> Real:
        """The most that outgoing road j takes in of drivers w."""
        return self.diagram.supply(w, self.outgoing[j].v)

    def inflow(self, j: int, fluxes: Sequence[Real]) -> tuple[Real, Real]:
        """The flux and the ŵ that these incoming fluxes send into outgoing road j."""
        streams = zip(self.distribution, fluxes, self.incoming, strict=True)
        parts = [(row[j] * q, state.w) for row, q, state in streams if row[j] != 0]
        return mixture(self.diagram, parts, self.outgoing[j].w)

    def states(self, fluxes: Sequence[Real]) -> list[State]:
        """The states of Def. 4.2 that carry these incoming fluxes, incoming roads first."""
        return Reader(self).carrying(fluxes)
