"""One ripple, across the densities between which the solver's fluxes are steepest."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from cases.network_ripples import with_ripple
from cases.steepest import Span, around, narrowed
from verify.search.sources import Point, Trial
from verify.search.sources.jumps import Lines
from verify.subjects import Setting, ripple
from verify.subjects.history import capped
from verify.subjects.jumps import COARSE, Line


@dataclass(frozen=True)
class SteepRipples(Lines):
    """`moving` must pick densities of incoming roads."""

    def trials(self, point: Point, setting: Setting, only: str | None = None) -> Iterator[Trial]:
        for line, span in self._lines(point, setting):
            yield from _trials(line, span, setting)

    def nearer(self, point: Point, factor: int, setting: Setting) -> Iterator[Trial]:
        for line, span in self._lines(point, setting):
            precise, wider = Line(line.case, line.path, setting), around(span.middle, span.width)
            yield from _trials(line, narrowed(precise.fluxes, wider, COARSE * Fraction(1, factor)), setting)


def _trials(line: Line, span: Span, setting: Setting) -> Iterator[Trial]:
    road = int(line.path.split(".")[1]) - 1
    base = max(span.low - 2 * span.width, span.low / 2)  # lower, so that a queue clears
    case = with_ripple(setting.model, line.case, road, line.value(base), line.value(span.high))
    for quantities in ripple.observe(capped(case), setting):
        yield Trial(f"a ripple on road {road + 1}", quantities, lambda: case)
