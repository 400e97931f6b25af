"""Wave histories that are built to make waves return."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import partial

from cases.histories import PLOTS, choices, story, story_data
from model.numbers.backend import Real
from model.numbers.rounded import FLOAT
from model.numbers.simplest import simplest_between
from verify.search.sources import Point, Trial
from verify.search.sources.interactions import Drawn
from verify.subjects import Case, Setting, subject
from verify.subjects.history import capped, history_of


@dataclass(frozen=True)
class Stories(Drawn):
    """A kind is a plot."""

    subject: str = "returning"
    kinds, rebuilds = len(PLOTS), False

    @property
    def extra(self) -> int:  # type: ignore[override]
        return choices(self.shape)

    def trials(self, point: Point, setting: Setting, only: str | None = None) -> Iterator[Trial]:
        told = story(PLOTS[point.kind], self.draw(point).junction, point.rungs)
        case = story_data(setting.using(FLOAT).diagram, told)
        for cell, time, quantities in subject(self.subject).sightings(history_of(capped(case), setting)):
            yield Trial(cell, quantities, partial(_cut_after, case, time))


def _cut_after(case: Case, time: Real) -> Case:
    """What comes later would only make the exact numbers heavier."""
    seen = Fraction(float(time)) or Fraction(1, 100)
    until = simplest_between(seen * Fraction(101, 100), seen * Fraction(11, 10))
    return case | {"track": case["track"] | {"until": until}}
