"""Roads, junctions and piecewise constant data. On every road, x grows in the direction of travel."""

from dataclasses import dataclass

from model.flux.diagram import State
from model.junction import Junction
from model.numbers.backend import Real


@dataclass(frozen=True)
class Profile:
    """`states[k]` holds between `breaks[k - 1]` and `breaks[k]`."""

    states: tuple[State, ...]
    breaks: tuple[Real, ...] = ()


@dataclass(frozen=True)
class Road:
    """`start` and `end` are the x of its junctions. It is endless on a side that has none."""

    name: str
    data: Profile
    start: Real | None = None
    end: Real | None = None

    def outward(self, profile: Profile) -> list[tuple[Real, State]]:
        """(distance, state) pairs, from the junction at the road's start, or else from the one at its end."""
        if self.start is not None:
            distances = [x - self.start for x in (self.start, *profile.breaks)]
            return list(zip(distances, profile.states, strict=True))
        if self.end is None:
            raise ValueError("distances need a junction to be measured from")
        distances = [self.end - x for x in (self.end, *reversed(profile.breaks))]
        return list(zip(distances, reversed(profile.states), strict=True))


@dataclass(frozen=True)
class Node:
    """A junction, and the places of its roads in the network's list."""

    name: str
    junction: Junction
    incoming: tuple[int, ...]
    outgoing: tuple[int, ...]


@dataclass(frozen=True)
class Network:
    roads: tuple[Road, ...]
    nodes: tuple[Node, ...] = ()
