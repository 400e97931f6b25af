"""Two sets of data that lie close together, where the solver's fluxes are steepest."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from cases.steepest import Span, around, narrowed, rise
from model.numbers.rounded import FLOAT
from verify.search.sources import Point, Source, Trial
from verify.search.sources.data import Data
from verify.subjects import Setting, junction
from verify.subjects.jumps import COARSE, Line, paths_of


@dataclass(frozen=True)
class Lines(Source):
    """Through the data of another source. A kind is the number that moves, and a kind of that source."""

    through: Data
    moving: str = ".*"
    """A pattern for the paths of the numbers that may move."""
    rebuilds = False

    @property
    def size(self) -> int:  # type: ignore[override]
        return self.through.size

    @property
    def kinds(self) -> int:  # type: ignore[override]
        return 2 * sum(self.through.shape) * self.through.kinds

    def _lines(self, point: Point, setting: Setting) -> Iterator[tuple[Line, Span]]:
        (kind, number), floats = divmod(point.kind, 2 * sum(self.through.shape)), setting.using(FLOAT)
        for trial in islice(self.through.trials(point._replace(kind=kind), floats), 1):
            case = trial.case()
            paths = [path for path in paths_of(case) if re.fullmatch(self.moving, path)]
            if setting.model.first_order:
                paths = [path for path in paths if path.endswith("rho")]
            if 0 not in case["junction"]["priority"]:
                line = Line(case, paths[number % len(paths)], floats)
                yield line, line.steepest()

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
