"""Backward trees and branches, and returning waves: Defs. 5.4 to 5.8, read off an actual history."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from model.display import Shown
from model.numbers.backend import Backend, Real
from model.tracking.history import Front, History


def _ancestry(front: Front, follow: Callable[[Front, Front], bool]) -> list[Front]:
    """The front and its ancestors, mothers before daughters. `follow(daughter, mother)` prunes the walk."""
    done: dict[Front, None] = {}
    stack = [front]
    while stack:
        waiting = [m for m in stack[-1].mothers if m not in done and follow(stack[-1], m)]
        if waiting:
            stack += waiting
        else:
            done[stack.pop()] = None
    return list(done)


def backward_tree(front: Front) -> list[Front]:
    """Def. 5.4: the fronts of both families that led to this one, back to the data or to a junction."""
    return _ancestry(front, lambda daughter, mother: True)


def backward_branch(front: Front) -> list[Front]:
    """Def. 5.5: the part of the tree that is joined to this front through its own family."""
    return _ancestry(front, lambda daughter, mother: mother.is_w_wave == front.is_w_wave)


@dataclass(frozen=True, repr=False)
class ReturningWave(Shown):
    """Def. 5.6. `front` reaches junction `node` at `t_a`; of its branch, `departure` left it last."""

    numbers: Backend
    node: int
    incoming: bool
    front: Front
    departure: Front
    t_a: Real

    @property
    def side(self) -> str:
        return "incoming" if self.incoming else "outgoing"

    @property
    def t_o(self) -> Real:
        return self.departure.born

    @property
    def delta_q(self) -> Real:
        """δ₋Q on an incoming road and δ₊Q on an outgoing one: the change in the flux next to the junction."""
        rise = self.numbers.difference(self.front.right.q, self.front.left.q)
        return 0 - rise if self.incoming else rise

    def _is_root(self, front: Front) -> bool:
        far_end = "start" if self.incoming else "end"
        return front.origin == far_end or self.numbers.compare(front.born, self.t_o) <= 0

    @cached_property
    def levels(self) -> dict[Front, int]:
        """Def. 5.8, for the tree from t_o on. A meeting raises a ρ-wave's level by one for each w-wave."""
        levels: dict[Front, int] = {}
        for front in _ancestry(self.front, lambda daughter, mother: not self._is_root(daughter)):
            level = 0
            for mother in () if self._is_root(front) else reversed(front.mothers):
                level = level + bool(level) if mother.is_w_wave else max(level, levels[mother])
            levels[front] = level or 1
        return levels

    @property
    def order(self) -> int:
        """K of Def. 5.8."""
        return max(self.levels.values())

    @cached_property
    def roots(self) -> list[Front]:
        """The tree's waves, of both families, that travel at t_o, or come later from the road's far end."""
        return [front for front in self.levels if self._is_root(front)]

    @cached_property
    def branch(self) -> list[Front]:
        """The backward branch from t_o on."""
        family = self.front.is_w_wave
        return _ancestry(self.front, lambda d, mother: mother.is_w_wave == family and not self._is_root(d))

    @cached_property
    def tv_tree(self) -> Real:
        """Equation (5.10). A w-wave counts once, however many fronts of the branch it crosses."""
        first: dict[Front, Front] = {}
        for front in self.levels:
            if front.is_w_wave:
                earlier = (first[m] for m in front.mothers if m.is_w_wave and not self._is_root(front))
                first[front] = next(earlier, front)
        met = (mother for front in self.branch if not self._is_root(front) for mother in front.mothers)
        crossing = dict.fromkeys(first[mother] for mother in met if mother.is_w_wave)
        return sum((abs(wave.right.w - wave.left.w) for wave in crossing), self.numbers.number(0))

    def _summary(self) -> dict[str, Any]:
        values = {name: getattr(self, name) for name in ("side", "t_o", "t_a", "delta_q", "order")}
        return {"road": self.front.road, **values}


def returning_waves(history: History) -> list[ReturningWave]:
    """In the order of their absorption. A wave returns only to the end of the road at which it left."""
    departures = {end: _departures(history, end) for end in ("start", "end")}
    return [
        ReturningWave(history.diagram.numbers, node, incoming, front, departure, time)
        for time, node, incoming, front in _arrivals(history)
        if (departure := departures["end" if incoming else "start"].get(front))
    ]


def _arrivals(history: History) -> Iterator[tuple[Real, int, bool, Front]]:
    for passage in history.passages:
        n = len(history.network.nodes[passage.node].incoming)
        for k, fronts in enumerate(passage.absorbed):
            yield from ((passage.time, passage.node, k < n, front) for front in fronts)


def _departures(history: History, end: str) -> dict[Front, Front]:
    """For each front, the last of its branch to leave this end. Being last, it is the nearest to that end."""
    found: dict[Front, Front] = {}
    for front in history.fronts:
        kin = [found[m] for m in front.mothers if m in found and m.is_w_wave == front.is_w_wave]
        if kin or front.origin == end:
            found[front] = kin[0 if end == "start" else -1] if kin else front
    return found
