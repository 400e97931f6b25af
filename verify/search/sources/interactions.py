"""Interactions: every cell of the case analysis, its limits, and those that take an equality to reach."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, partial

from cases.batch.space import RUNGS, Space
from cases.constructions import Plan
from cases.enumerator import interaction_data, interactions
from cases.equilibria import Draw
from cases.limits import DECADES, LIMITS, toward
from cases.scenario import case_of
from model.flux.diagram import Diagram
from model.interaction import obstacle, relax, send_wave
from model.numbers.simplest import as_exact
from model.shape import Shape
from verify.search.sources import Point, Source, Trial
from verify.subjects import Case, Setting
from verify.subjects.interaction import quantities


@dataclass(frozen=True)
class Drawn(Source):
    """The last rungs of a point are those of a `Draw`: a junction, and the choices for a case."""

    shape: Shape
    variant: str = ""

    @cached_property
    def space(self) -> Space:
        return Space(self.shape, self.variant)

    @property
    def size(self) -> int:  # type: ignore[override]
        return self.space.size + self.extra

    extra = 0

    def draw(self, point: Point) -> Draw:
        return self.space.exact(point.rungs[self.extra :])


@dataclass(frozen=True)
class Cells(Drawn):
    """A kind is a cell. With `favoured` regimes, most cases lie in those, and none is faint."""

    favoured: tuple[str, ...] = ()

    @cached_property
    def space(self) -> Space:
        return Space(self.shape, self.variant, self.favoured)

    @property
    def kinds(self) -> int:  # type: ignore[override]
        return len(self.space.cells)

    def trials(self, point: Point, setting: Setting, only: str | None = None) -> Iterator[Trial]:
        """All waves at the cell's equilibrium. Under another solver, that may relax into another regime."""
        return self._trials(point.kind, self.draw(point), setting, only)

    def _trials(self, kind: int, draw: Draw, setting: Setting, only: str | None) -> Iterator[Trial]:
        diagram, junction = setting.diagram, draw.junction
        for cell, event in interactions(diagram, self.space.cells[kind].regime, draw, setting.solve, only):
            case = partial(interaction_data, junction, cell, event)
            yield Trial(cell.name, quantities(diagram, junction, event), case)

    def own(self, point: Point) -> str:
        cell = self.space.cells[point.kind]
        return f"/{cell.road + 1}/{cell.wave}"

    def tamed(self, point: Point) -> list[Point]:
        return [point._replace(rungs=rungs) for rungs in self.space.tamed(point.rungs)]

    def plainer(self, point: Point) -> list[Point]:
        return [point._replace(rungs=self.space.with_one_w(point.rungs))]

    def nearer(self, point: Point, factor: int, setting: Setting) -> Iterator[Trial]:
        draw = self.draw(point)
        load = (
            1 - (1 - draw.load) / factor
            if draw.load > 0.9
            else draw.load / (factor if draw.load < 0.01 else 1)
        )
        draw = replace(draw, load=load, strength=draw.strength / factor, w_strength=draw.w_strength / factor)
        return self._trials(point.kind, draw, setting, self.space.name(point.kind))


@dataclass(frozen=True)
class NearLimits(Cells):
    """A kind is a limit and how many decades away it is. The first rung picks the cell."""

    extra, kinds = 1, len(LIMITS) * len(DECADES)

    def trials(self, point: Point, setting: Setting, only: str | None = None) -> Iterator[Trial]:
        kind, (limit, decade) = point.rungs[0] % len(self.space.cells), divmod(point.kind, len(DECADES))
        draw = toward(self.draw(point), LIMITS[limit], DECADES[decade], point.rungs[0])
        return self._trials(kind, draw, setting, self.own(point._replace(kind=kind)))

    def nearer(self, point: Point, factor: int, setting: Setting) -> Iterator[Trial]:
        return super().nearer(point._replace(kind=point.rungs[0] % len(self.space.cells)), factor, setting)

    def is_fine(self, point: Point) -> bool:
        return DECADES[point.kind % len(DECADES)] > 5

    def tamed(self, point: Point) -> list[Point]:
        return [point]

    def plainer(self, point: Point) -> list[Point]:
        return []


@dataclass(frozen=True)
class Constructions(Drawn):
    """Reading 7 (a) refutes "there is a C" where the right side is exactly 0, as it seldom is in a cell."""

    plans: Callable[[Diagram, Draw, Fraction], Iterator[Plan]] | None = None
    extra = 1

    def __repr__(self) -> str:
        return f"{self.plans.__name__} {self.shape} {self.variant}"  # type: ignore[union-attr]

    def trials(self, point: Point, setting: Setting, only: str | None = None) -> Iterator[Trial]:
        diagram, draw = setting.diagram, self.draw(point)
        assert self.plans is not None
        for plan in self.plans(diagram, draw, Fraction(point.rungs[0] * 100 // (RUNGS - 1), 100)):
            if only in (None, cell := f"other:{plan.name}/{plan.road + 1}/rho-up"):
                before = relax(diagram, draw.junction, plan.states, setting.solve)
                if not obstacle(diagram, before.states[plan.road], plan.wave, plan.road < before.n):
                    event = send_wave(diagram, draw.junction, before, plan.road, plan.wave, setting.solve)
                    yield Trial(
                        cell, quantities(diagram, draw.junction, event), partial(_planned, draw, plan)
                    )


def _planned(draw: Draw, plan: Plan) -> Case:
    wave = {"road": plan.road + 1, "rho": as_exact(plan.wave.rho), "w": as_exact(plan.wave.w)}
    return case_of(draw.junction, plan.states) | {"wave": wave}
