"""Two sets of data that lie close together, where the solver's fluxes are steepest."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from cases.jumps import jump_cases
from cases.scenario import read_scenario
from cases.steepest import Span, around, narrowed, rise
from model.aprsom import aprsom
from model.numbers.rounded import FLOAT
from verify.search.sources import Point, Source, Trial
from verify.search.sources.data import Data
from verify.subjects import Setting, junction
from verify.subjects.jumps import COARSE, SIDES, Line


@dataclass(frozen=True)
class BuiltJumps(Data):
    """A kind is one of `jump_cases`, with road 1's demand lowered to its flux. That is where APRSOM jumps."""

    kinds = 3

    def trials(self, point: Point, setting: Setting, only: str | None = None) -> Iterator[Trial]:
        diagram = setting.diagram
        for case in islice(jump_cases(setting.model, self.shape), point.kind, point.kind + 1):
            scenario = read_scenario(case | {"model": setting.model})
            data = scenario.states(diagram)
            first = aprsom(diagram, scenario.junction, data).states[0]
            data[0] = diagram.free_state(first.q, first.w)
            yield self.trial("a built jump", scenario.junction, setting, data)


@dataclass(frozen=True)
class Lines(Source):
    """Through the data of another source. A kind is the number that moves, and a kind of that source."""

    through: Data
    moving: str = ".*"
    """A pattern for the paths of the numbers that may move."""
    rebuilds, part = False, 6

    @property
    def size(self) -> int:  # type: ignore[override]
        return self.through.size

    @property
    def kinds(self) -> int:  # type: ignore[override]
        return len(self._paths) * self.through.kinds

    @property
    def _paths(self) -> list[str]:
        sides = zip(SIDES, self.through.shape, strict=True)
        every = (f"{side}.{k + 1}.{x}" for side, count in sides for k in range(count) for x in ("rho", "w"))
        return [path for path in every if re.fullmatch(self.moving, path)]

    def _lines(self, point: Point, setting: Setting) -> Iterator[tuple[Line, Span]]:
        (number, kind), floats = divmod(point.kind, self.through.kinds), setting.using(FLOAT)
        for trial in islice(self.through.trials(point._replace(kind=kind), floats), 1):
            case = trial.case()
            if 0 not in case["junction"]["priority"]:
                line = Line(case, self._paths[number], floats)
                if None not in map(line.fluxes, span := line.steepest()):
                    yield line, span

    def trials(self, point: Point, setting: Setting, only: str | None = None) -> Iterator[Trial]:
        return (_trial(line, span, setting) for line, span in self._lines(point, setting))

    def nearer(self, point: Point, factor: int, setting: Setting) -> Iterator[Trial]:
        for line, first in self._lines(point, setting):
            precise, wider = Line(line.case, line.path, setting), around(first.middle, first.width)
            span = narrowed(precise.fluxes, wider, COARSE / factor)
            if rise(precise.fluxes, span) > line.noise:
                yield _trial(line, span, setting)


def _trial(line: Line, span: Span, setting: Setting) -> Trial:
    case = line.pair(*map(line.value, span))
    side, _, field = line.path.split(".")
    return Trial(f"{field} of an {side} road moves", junction.observe(case, setting)[0], lambda: case)
