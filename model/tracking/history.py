"""What a run of the tracker leaves behind: every front with its mothers, and every event at a junction."""

from dataclasses import dataclass
from typing import Any, Literal

from model.display import Shown, Tabular
from model.flux.diagram import Diagram, State
from model.numbers.backend import Real
from model.riemann import Kind
from model.tracking.network import Network, Profile

Origin = Literal["data", "meeting", "start", "end"]
"""A jump in the data, a meeting of fronts on the road, or the junction at the road's start or end."""


@dataclass(slots=True, eq=False, repr=False)
class Front(Shown):
    """A jump that moves in a straight line from the point (`x`, `born`) until it meets something."""

    road: int
    kind: Kind
    left: State
    right: State
    speed: Real
    x: Real
    born: Real
    origin: Origin
    mothers: tuple["Front", ...] = ()
    """The fronts whose meeting on the road made this one, from left to right."""
    died: Real | None = None

    @property
    def is_w_wave(self) -> bool:
        return self.kind == "contact"

    def at(self, time: Real) -> Real:
        return self.x + self.speed * (time - self.born)

    def _summary(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in ("road", "kind", "x", "speed", "born", "died")}


@dataclass(frozen=True, slots=True, repr=False)
class Passage(Shown):
    """One use of the junction solver. Each tuple has an entry for each of its roads, incoming first."""

    time: Real
    node: int
    absorbed: tuple[tuple[Front, ...], ...]
    emitted: tuple[tuple[Front, ...], ...]
    traces: tuple[State, ...]
    """The states next to the junction afterwards."""

    def _summary(self) -> dict[str, Any]:
        return {"time": self.time, "node": self.node, "q": tuple(state.q for state in self.traces)}


@dataclass(frozen=True)
class Stop:
    """Why a run ended early. `limit` is a field of `Limits`, `arithmetic` or `solver`."""

    limit: str
    message: str


@dataclass(frozen=True, repr=False)
class History(Tabular):
    diagram: Diagram
    network: Network
    time: Real
    """How far the run got: the time asked for, unless it was `stopped`."""
    profiles: tuple[Profile, ...]
    fronts: list[Front]
    """In the order of their birth."""
    passages: list[Passage]
    events: int
    stopped: Stop | None = None

    def _summary(self) -> dict[str, Any]:
        counts = {"roads": len(self.network.roads), "fronts": len(self.fronts), "events": self.events}
        stopped = {"stopped": self.stopped.limit} if self.stopped else {}
        return {"model": self.diagram.model.spec.name, "time": self.time, **counts, **stopped}
