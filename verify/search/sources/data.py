"""Data at a junction: arbitrary, at and near each landmark and tie, and built for a solver's slips."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial

from cases.batch.space import RUNGS
from cases.cells import regimes
from cases.data import DataDraw, RoadDraw, data_states, mirrored, without_priority
from cases.enumerator import interactions
from cases.equilibria import Draw, equilibrium
from cases.hard_data import late_mixes, slow_first
from cases.limits import DECADES, LIMITS, favouring, near, toward
from cases.scenario import case_of
from model.flux.diagram import State
from model.junction import Junction
from verify.search.sources import Point, Trial
from verify.search.sources.interactions import Drawn
from verify.subjects import Case, Setting, answer, junction


@dataclass(frozen=True)
class Data(Drawn):
    """Each road takes four rungs. The last one before the draw's may take a road's priority away."""

    subject: str = "junction"

    @property
    def extra(self) -> int:  # type: ignore[override]
        return 4 * sum(self.shape) + 1

    def data(self, point: Point) -> DataDraw:
        def share(rung: int) -> Fraction:
            return min(max(Fraction(rung * 48 // RUNGS - 4, 40), Fraction(0)), Fraction(1))

        draw, rungs = self.draw(point), point.rungs
        rule = draw.junction
        roads = (
            RoadDraw(share(w), side % 2 == 1, share(depth) ** (1 + side // 2 % 2), share(other))
            for w, side, depth, other in (rungs[k : k + 4] for k in range(0, self.extra - 1, 4))
        )
        if self.shape.n > 1 and (choice := rungs[self.extra - 1]) % 10 == 9:
            rule = without_priority(rule, choice // 10 % self.shape.n)
        return DataDraw(rule, tuple(roads), draw.lanes)

    def trial(
        self,
        cell: str,
        rule: Junction,
        setting: Setting,
        data: Sequence[State],
        other: Sequence[State] | None = None,
    ) -> Trial:
        if self.subject == "answer":
            return Trial(cell, answer.quantities(rule, data, setting), partial(_case, rule, data))
        source = junction.Source(setting.diagram, rule, setting.solve, data, other)
        return Trial(cell, junction.quantities(source), partial(_case, rule, data, other))

    def drawn(self, draw: DataDraw, setting: Setting, cell: str = "") -> Trial:
        congested = sum(road.congested and road.depth > 0 for road in draw.roads)
        cell = cell or f"{congested} of {len(draw.roads)} roads congested"
        return self.trial(cell, draw.junction, setting, *data_states(setting.diagram, draw))

    def trials(self, point: Point, setting: Setting, only: str | None = None) -> Iterator[Trial]:
        return (self.drawn(draw, setting) for draw in mirrored(self.data(point)))


def _case(rule: Junction, data: Sequence[State], other: Sequence[State] | None = None) -> Case:
    return case_of(rule, data) | (
        {"other": {side: _case(rule, other)[side] for side in ("incoming", "outgoing")}} if other else {}
    )


@dataclass(frozen=True)
class Landmarks(Data):
    """A kind puts each road at the vacuum, the critical density or the jam."""

    @property
    def kinds(self) -> int:  # type: ignore[override]
        return int(3 ** sum(self.shape))

    def trials(self, point: Point, setting: Setting, only: str | None = None) -> Iterator[Trial]:
        draw, marks = self.data(point), (point.kind // 3**k % 3 for k in range(sum(self.shape)))
        roads = (
            replace(r, congested=m == 2, depth=Fraction(m != 1))
            for r, m in zip(draw.roads, marks, strict=True)
        )
        marked = DataDraw(self.draw(point).junction, tuple(roads), draw.lanes)
        yield self.drawn(marked, setting, "vacuum, critical and jam")


@dataclass(frozen=True)
class NearLandmarks(Data):
    """A kind is a number of decades, and what is so near: one road or all to a landmark, or a share to 0."""

    @property
    def kinds(self) -> int:  # type: ignore[override]
        return len(DECADES) * (4 * (sum(self.shape) + 1) + 2)

    def is_fine(self, point: Point) -> bool:
        return DECADES[point.kind % len(DECADES)] > 5

    def trials(self, point: Point, setting: Setting, only: str | None = None) -> Iterator[Trial]:
        (place, decade), draw, salt = divmod(point.kind, len(DECADES)), self.data(point), point.rungs[-1]
        (road, mark), gap = divmod(place, 4), near(DECADES[decade], salt)
        if road > sum(self.shape):
            draw = replace(
                draw, junction=toward(self.draw(point), LIMITS[mark], DECADES[decade], salt).junction
            )
        moved = {"congested": mark > 1, "depth": gap if mark in (1, 2) else 1 - gap}
        roads = (replace(r, **moved) if road in (k, sum(self.shape)) else r for k, r in enumerate(draw.roads))  # type: ignore[arg-type]
        yield self.drawn(replace(draw, roads=tuple(roads)), setting, "near a landmark")


@dataclass(frozen=True)
class NearTies(NearLandmarks):
    """In an equilibrium each flux ties with a demand or a supply. One road is then moved a little, or not."""

    @property
    def kinds(self) -> int:  # type: ignore[override]
        return 4 * len(DECADES)

    def trials(self, point: Point, setting: Setting, only: str | None = None) -> Iterator[Trial]:
        decade, diagram, salt = point.kind % len(DECADES), setting.diagram, point.rungs[0]
        every, draw = regimes(self.shape), self.draw(point)
        if salt % 3 == 0:
            draw = toward(draw, "drivers", DECADES[decade], salt)
        states = equilibrium(diagram, every[point.rungs[1] % len(every)], draw).states
        road = point.rungs[2] % len(states)
        rho, w, gap = states[road].rho, states[road].w, diagram.numbers.number(near(DECADES[decade], salt))
        own = diagram.with_lanes(states[road].lanes)
        for moved in (rho, rho * (1 - gap), rho + gap * (own.rho_max(w) - rho))[decade > 0 :]:
            data = [*states[:road], own.state(moved, w), *states[road + 1 :]]
            yield self.trial("near a tie", draw.junction, setting, data)


@dataclass(frozen=True)
class AfterAWave(Data):
    """What the junction sees as a wave meets an equilibrium."""

    def trials(self, point: Point, setting: Setting, only: str | None = None) -> Iterator[Trial]:
        every, draw = regimes(self.shape), self.draw(point)
        for cell, event in interactions(setting.diagram, every[point.rungs[0] % len(every)], draw, only=only):
            yield self.trial(cell.name, draw.junction, setting, event.data)


@dataclass(frozen=True)
class SlowFirst(Data):
    """The step equation has several roots only where faster drivers raise a supply that is barely enough."""

    def trials(self, point: Point, setting: Setting, only: str | None = None) -> Iterator[Trial]:
        draw, slow, full = self.draw(point), point.rungs[0] % self.shape.n, point.rungs[1] % self.shape.m
        for data in slow_first(setting.diagram, draw, slow, full):
            yield self.trial("slow drivers served first", draw.junction, setting, data)


@dataclass(frozen=True)
class FastTrickle(SlowFirst):
    """Where one vehicle adds most to a supply: it is the fastest, and the slowest nearly fill the road."""

    def draw(self, point: Point) -> Draw:
        draw, (n, m) = super().draw(point), self.shape
        slow, full, rest = point.rungs[0] % n, point.rungs[1] % m, near(2, point.rungs[2])
        rule = replace(
            draw.junction,
            priority=favouring(draw.junction.priority, slow, rest),
            distribution=tuple(favouring(row, full, rest) for row in draw.junction.distribution),
        )
        return replace(draw, junction=rule, w=tuple(share / 8 for share in draw.w), load=1 - draw.lag[0] / 2)


@dataclass(frozen=True)
class LateMix(Data):
    """Data that follow the gap in the proof of consistency. The rungs only seed them."""

    size, only_seeds, rebuilds = 2, True, False

    def trials(self, point: Point, setting: Setting, only: str | None = None) -> Iterator[Trial]:
        for rule, states in late_mixes(setting.model, self.shape, point.rungs[0] * RUNGS + point.rungs[1]):
            data = [setting.diagram.state(*map(setting.numbers.number, state)) for state in states]
            yield self.trial("a higher w comes late", rule, setting, data)
