"""The front tracker: a priority queue of meetings, in the numbers of any back end.

All fronts that reach one point at one time are resolved by one Riemann problem, and all that reach a junction
at one time by one use of its solver. A rarefaction is split where it is born, and not again.
"""

import heapq
import math
from collections.abc import Sequence
from fractions import Fraction
from functools import cmp_to_key
from itertools import count
from typing import Any, NamedTuple

from model.aprsom import aprsom
from model.collector import rare_collections
from model.errors import in_words
from model.flux.diagram import Diagram
from model.junction import Solver
from model.numbers.backend import Real
from model.numbers.intervals import INTERVAL
from model.tracking.boundary import leaving_jumps
from model.tracking.fans import Jump, split_jumps, whole_jumps
from model.tracking.history import Front, History, Origin, Passage, Stop
from model.tracking.limits import Halt, Limits
from model.tracking.links import Chain, Link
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
        with rare_collections(100_000):  # or an event would cost more as the history grows
            run.advance()
    except (Halt, ArithmeticError) as error:
        limit, why = (error.limit, str(error)) if isinstance(error, Halt) else ("arithmetic", in_words(error))
        stop = Stop(limit, f"stopped at t = {float(run.now):.9g}: {why}")
        run.step_back()
    profiles = tuple(chain.profile(run.now) for chain in run.chains)
    return History(diagram, network, run.now, profiles, run.fronts, run.passages, run.events, stop)


class _Change(NamedTuple):
    """On `road`, the links `gone` give way to the fronts `new`."""

    road: int
    gone: list[Link]
    new: tuple[Front, ...]


def _fronts(links: Sequence[Link]) -> tuple[Front, ...]:
    return tuple(link.front for link in links if link.front)


class _Run:
    def __init__(
        self, diagram: Diagram, network: Network, until: Real, step: Real, solver: Solver, limits: Limits
    ) -> None:
        self.diagram, self.numbers, self.nodes = diagram, diagram.numbers, network.nodes
        self.until, self.step, self.solver, self.limits = until, step, solver, limits
        self.compare = limits.comparison(diagram.numbers)
        self.key = cmp_to_key(self.compare) if diagram.numbers.rigorous else lambda time: time
        self.chains = [Chain(road, diagram.zero, self.compare) for road in network.roads]
        self.node_at: dict[Link, int] = {}
        for place, node in enumerate(network.nodes):
            self.node_at |= {self.chains[road].end: place for road in node.incoming}
            self.node_at |= {self.chains[road].start: place for road in node.outgoing}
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
            met = self.chains[road].gathering(link, time)
            node = self.node_at.get(met[0], self.node_at.get(met[-1]))
            if node is None:
                self._meet(road, met)
            else:
                self._pass(node)
            self.events, self.settled = self.events + 1, time
        self.now = self.until

    def step_back(self) -> None:
        """To a short decimal time just before the event that failed, if the last event leaves room."""
        if not math.isfinite(float(self.now)):
            self.now = self.settled
            return
        earlier = self.numbers.number(Fraction(f"{float(self.now) * (1 - 1e-6):.8g}"))
        if self.numbers.compare(earlier, self.settled) > 0:
            self.now = earlier

    def _resolve_data(self) -> None:
        for road, chain in enumerate(self.chains):
            for link in list(chain.inside()):
                jumps = split_jumps(self.diagram, link.behind.state, link.state, self.step, self.limits)
                self._commit([self._change(road, [link], jumps, link.offset, "data")])
        for node in range(len(self.nodes)):
            self._pass(node)

    def _meet(self, road: int, met: list[Link]) -> None:
        jumps = whole_jumps(self.diagram, met[0].behind.state, met[-1].state)
        # Any of the fronts gives the place. Intervals keep most of it from the one that has moved least.
        guide = min(met, key=lambda link: abs(float(link.speed))) if self.numbers is INTERVAL else met[0]
        self._commit([self._change(road, met, jumps, guide.offset + guide.speed * self.now, "meeting")])

    def _pass(self, place: int) -> None:
        node, chains, now = self.nodes[place], self.chains, self.now
        ins = [chains[road].gathering(chains[road].end, now) for road in node.incoming]
        outs = [chains[road].gathering(chains[road].start, now) for road in node.outgoing]
        data = [met[0].behind.state for met in ins] + [met[-1].state for met in outs]
        jumps = leaving_jumps(self.diagram, node, data, self.solver, self.step, self.limits)
        changes: list[_Change] = []
        traces = list(data)
        for road, (*gone, end), leaving in zip(node.incoming, ins, jumps, strict=False):
            traces[len(changes)] = leaving[-1].right if leaving else data[len(changes)]
            changes.append(self._change(road, gone, leaving, end.offset, "end"))
        for road, (start, *gone), leaving in zip(node.outgoing, outs, jumps[len(ins) :], strict=True):
            traces[len(changes)] = leaving[0].left if leaving else data[len(changes)]
            changes.append(self._change(road, gone, leaving, start.offset, "start"))
        self._commit(changes)
        for met, trace in zip(outs, traces[len(ins) :], strict=True):
            met[0].state = trace
        absorbed, emitted = tuple(_fronts(c.gone) for c in changes), tuple(c.new for c in changes)
        self.passages.append(Passage(now, place, absorbed, emitted, tuple(traces)))

    def _change(self, road: int, gone: list[Link], jumps: Sequence[Jump], x: Real, origin: Origin) -> _Change:
        mothers = _fronts(gone) if origin == "meeting" else ()
        return _Change(road, gone, tuple(Front(road, *jump, x, self.now, origin, mothers) for jump in jumps))

    def _commit(self, changes: Sequence[_Change]) -> None:
        """Limits are checked first, so that an event happens whole or not at all."""
        links = [[self._link(front) for front in change.new] for change in changes]
        alive = self.alive + sum(len(change.new) - len(_fronts(change.gone)) for change in changes)
        self.limits.check("max_fronts", alive)
        self.alive, seams = alive, []
        for (road, gone, new), born in zip(changes, links, strict=True):
            for front in _fronts(gone):
                front.died = self.now
            self.fronts += new
            if gone or new:
                chain = self.chains[road]
                behind = (
                    gone[0].behind if gone else chain.start if new[0].origin == "start" else chain.end.behind
                )
                chain.replace(behind, gone, born)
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
