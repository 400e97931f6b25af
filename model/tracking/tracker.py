"""The front tracker: a priority queue of meetings, in the numbers of any back end.

All fronts that reach one point at one time are resolved by one Riemann problem, and all that reach a junction
at one time by one use of its solver. A rarefaction is split where it is born, and not again.
"""

import heapq
from collections.abc import Sequence
from fractions import Fraction
from functools import cmp_to_key
from itertools import count
from typing import Any, NamedTuple

from model.aprsom import aprsom
from model.flux.diagram import Diagram
from model.junction import Solver
from model.numbers.backend import Real
from model.tracking.boundary import leaving_jumps
from model.tracking.fans import Jump, split_jumps, whole_jumps
from model.tracking.history import Front, History, Origin, Passage, Stop
from model.tracking.lanes import Lane, Link
from model.tracking.limits import Halt, Limits
from model.tracking.network import Network


def track(
    diagram: Diagram,
    network: Network,
    until: Real,
    step: Real,
    solver: Solver = aprsom,
    limits: Limits | None = None,
) -> History:
    """Follow the fronts up to the time `until`. `step` bounds the jump in V across a new rarefaction front.

    A run that cannot go on returns what it has, with the reason in `History.stopped`.
    """
    run, stop = _Run(diagram, network, until, step, solver, limits or Limits()), None
    try:
        run.advance()
    except (Halt, ArithmeticError) as error:
        limit = error.limit if isinstance(error, Halt) else "arithmetic"
        stop = Stop(limit, f"stopped at t = {float(run.now):.9g}: {error}")
        run.step_back()
    profiles = tuple(lane.profile(run.now) for lane in run.lanes)
    return History(diagram, network, run.now, profiles, run.fronts, run.passages, run.events, stop)


class _Change(NamedTuple):
    """On `road`, the fronts `old` between two links give way to the fronts `new`."""

    road: int
    behind: Link
    ahead: Link
    old: tuple[Front, ...]
    new: tuple[Front, ...]


class _Run:
    def __init__(
        self, diagram: Diagram, network: Network, until: Real, step: Real, solver: Solver, limits: Limits
    ) -> None:
        self.diagram, self.numbers, self.nodes = diagram, diagram.numbers, network.nodes
        self.until, self.step, self.solver, self.limits = until, step, solver, limits
        self.compare = limits.comparison(diagram.numbers)
        self.key = cmp_to_key(self.compare) if diagram.numbers.rigorous else lambda time: time
        self.lanes = [Lane(road, diagram.zero, self.compare) for road in network.roads]
        self.node_at: dict[Link, int] = {}
        for place, node in enumerate(network.nodes):
            self.node_at |= {self.lanes[road].end: place for road in node.incoming}
            self.node_at |= {self.lanes[road].start: place for road in node.outgoing}
        self.now = self.settled = diagram.zero
        self.queue: list[tuple[Any, int, Real, int, Link]] = []
        self.serial = count()
        self.fronts: list[Front] = []
        self.passages: list[Passage] = []
        self.events = self.alive = 0

    def advance(self) -> None:
        self._resolve_data()
        while self.queue:
            _, _, time, road, link = heapq.heappop(self.queue)
            if link.meets is not time:  # one of the two has met something else since
                continue
            self.now = time
            self.limits.check("max_events", self.events + 1)
            first, last = self.lanes[road].gathering(link, time)
            node = self.node_at.get(first, self.node_at.get(last))
            if node is None:
                self._meet(road, first.behind, last.ahead)
            else:
                self._pass(node)
            self.events, self.settled = self.events + 1, time
        self.now = self.until

    def step_back(self) -> None:
        """To a short decimal time just before the event that failed, if the last event leaves room."""
        earlier = self.numbers.number(Fraction(f"{float(self.now) * (1 - 1e-6):.8g}"))
        if self.numbers.compare(earlier, self.settled) > 0:
            self.now = earlier

    def _resolve_data(self) -> None:
        for road, lane in enumerate(self.lanes):
            for link in list(lane.between(lane.start, lane.end)):
                jumps = split_jumps(self.diagram, link.behind.state, link.state, self.step, self.limits)
                self._commit([self._change(road, link.behind, link.ahead, jumps, link.offset, "data")])
        for node in range(len(self.nodes)):
            self._pass(node)

    def _meet(self, road: int, behind: Link, ahead: Link) -> None:
        first = behind.ahead
        jumps = whole_jumps(self.diagram, behind.state, ahead.behind.state)
        x = first.offset + first.speed * self.now
        self._commit([self._change(road, behind, ahead, jumps, x, "meeting")])

    def _pass(self, place: int) -> None:
        node, lanes, now = self.nodes[place], self.lanes, self.now
        before = [lanes[road].gathering(lanes[road].end, now)[0].behind for road in node.incoming]
        after = [lanes[road].gathering(lanes[road].start, now)[1] for road in node.outgoing]
        data = [link.state for link in (*before, *after)]
        jumps = leaving_jumps(self.diagram, node, data, self.solver, self.step, self.limits)
        changes, traces = [], []
        for road, link, leaving in zip(node.incoming, before, jumps, strict=False):
            end = lanes[road].end
            changes.append(self._change(road, link, end, leaving, end.offset, "end"))
            traces.append(leaving[-1].right if leaving else link.state)
        for road, link, leaving in zip(node.outgoing, after, jumps[len(before) :], strict=True):
            start = lanes[road].start
            changes.append(self._change(road, start, link.ahead, leaving, start.offset, "start"))
            traces.append(leaving[0].left if leaving else link.state)
        self._commit(changes)
        for road, trace in zip(node.outgoing, traces[len(before) :], strict=True):
            lanes[road].start.state = trace
        absorbed, emitted = tuple(c.old for c in changes), tuple(c.new for c in changes)
        self.passages.append(Passage(now, place, absorbed, emitted, tuple(traces)))

    def _change(
        self, road: int, behind: Link, ahead: Link, jumps: Sequence[Jump], x: Real, origin: Origin
    ) -> _Change:
        old = tuple(link.front for link in self.lanes[road].between(behind, ahead) if link.front)
        mothers = old if origin == "meeting" else ()
        new = tuple(Front(road, *jump, x, self.now, origin, mothers) for jump in jumps)
        return _Change(road, behind, ahead, old, new)

    def _commit(self, changes: Sequence[_Change]) -> None:
        """Limits are checked first, so that an event happens whole or not at all."""
        links = [[self._link(front) for front in change.new] for change in changes]
        alive = self.alive + sum(len(change.new) - len(change.old) for change in changes)
        self.limits.check("max_fronts", alive)
        self.alive, seams = alive, []
        for (road, behind, ahead, old, new), born in zip(changes, links, strict=True):
            if old or new or behind.ahead is not ahead:
                for front in old:
                    front.died = self.now
                self.fronts += new
                self.lanes[road].replace(behind, ahead, born)
                seams += [(road, link) for link in (behind, *born[-1:])]  # siblings move apart
        for road, link in seams:
            self._schedule(road, link)

    def _link(self, front: Front) -> Link:
        offset = front.x - front.speed * front.born
        if self.numbers.rigorous:
            self.limits.check_growth((front.left.rho, front.right.rho), (offset, front.speed))
        return Link(offset, front.speed, front.right, front)

    def _schedule(self, road: int, link: Link) -> None:
        ahead, compare = link.ahead, self.compare
        if link.offset is None or ahead.offset is None or compare(link.speed, ahead.speed) <= 0:
            return
        time = (ahead.offset - link.offset) / (link.speed - ahead.speed)
        if not self.numbers.rigorous:
            time = min(time, self.until) if compare(time, self.until) == 0 else max(time, self.now)
        if compare(time, self.until) <= 0:
            link.meets = time
            heapq.heappush(self.queue, (self.key(time), next(self.serial), time, road, link))
