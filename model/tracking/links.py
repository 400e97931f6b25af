"""The fronts that are on a road now, as a doubly linked list between the road's two ends."""

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise

from model.errors import Undecided
from model.flux.diagram import State
from model.numbers.backend import Real
from model.tracking.history import Front
from model.tracking.limits import Halt
from model.tracking.network import Profile, Road


class Link:
    """A front, an end of the road, or a jump in the data that is not yet resolved."""

    __slots__ = ("ahead", "behind", "front", "meets", "offset", "speed", "state")

    def __init__(self, offset: Real | None, speed: Real, state: State, front: Front | None = None) -> None:
        self.offset, self.speed = offset, speed
        """It is at x = offset + speed·t. The end of an endless road has no offset."""
        self.state, self.front = state, front
        """The state on its right."""
        self.behind = self.ahead = self
        self.meets: Real | None = None
        """When it runs into the link ahead."""


class Chain:
    def __init__(self, road: Road, zero: Real, compare: Callable[[Real, Real], int]) -> None:
        self.compare, data = compare, road.data
        self.start, self.end = Link(road.start, zero, data.states[0]), Link(road.end, zero, data.states[-1])
        jumps = [Link(x, zero, state) for x, state in zip(data.breaks, data.states[1:], strict=True)]
        _chain([self.start, *jumps, self.end])

    def inside(self) -> Iterator[Link]:
        link = self.start.ahead
        while link is not self.end:
            yield link
            link = link.ahead

    def replace(self, behind: Link, gone: Sequence[Link], new: Sequence[Link]) -> None:
        """`gone` are the links just ahead of `behind`."""
        ahead = (gone[-1] if gone else behind).ahead
        for link in gone:
            link.behind, link.ahead, link.meets = link, link, None
        _chain([behind, *new, ahead])

    def gathering(self, link: Link, time: Real) -> list[Link]:
        """The links that are where `link` is at this time, from left to right."""
        while link is not self.start and self._due(link.behind, time):
            link = link.behind
        met = [link]
        while self._due(met[-1], time):
            met.append(met[-1].ahead)
        return met

    def _due(self, link: Link, time: Real) -> bool:
        return link.meets is not None and self.compare(link.meets, time) <= 0

    def profile(self, time: Real) -> Profile:
        """Without the pieces of zero width that an event at this very time leaves."""
        states, breaks, edge = [self.start.state], [], self.start.offset
        for link in self.inside():
            x = link.offset if link.front is None else link.front.at(time)
            if self.end.offset is not None and not self._has_width(x, self.end.offset):
                break
            if edge is not None and not self._has_width(edge, x):
                states[-1] = link.state
            else:
                states.append(link.state)
                breaks.append(edge := x)
        return Profile(tuple(states), tuple(breaks))

    def _has_width(self, left: Real, right: Real) -> bool:
        try:
            return self.compare(left, right) < 0
        except (Halt, Undecided):  # they agree to hundreds of digits, and the profile must not be lost
            return False


def _chain(links: Sequence[Link]) -> None:
    for behind, ahead in pairwise(links):
        behind.ahead, ahead.behind, behind.meets = ahead, behind, None
