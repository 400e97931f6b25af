"""Wave histories as a source of cases for a Hypothesis search."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import partial

from hypothesis.strategies import SearchStrategy

from cases.histories import Story, stories, story_data
from model.errors import InputError, Undecided
from model.numbers.backend import Real
from model.numbers.rounded import FLOAT
from model.numbers.simplest import simplest_between
from model.shape import Shape
from verify.histories.run import capped, history_of
from verify.search.hunt import Trial
from verify.subjects import Case, Setting, subject


@dataclass(frozen=True)
class StorySource:
    subject: str
    shape: Shape
    plot: str

    @property
    def name(self) -> str:
        return f"{self.subject} {self.shape} {self.plot}"

    @property
    def strategy(self) -> SearchStrategy[Story]:
        return stories(self.shape, self.plot)

    def trials(self, example: Story, setting: Setting, only: str | None = None) -> Iterator[Trial]:
        case = story_data(setting.using(FLOAT).diagram, example)
        try:
            history = history_of(capped(case), setting)
        except InputError as error:  # the model is defective, or a rounded density is out of range
            raise Undecided(str(error)) from None
        for cell, time, quantities in subject(self.subject).sightings(history):
            if only in (None, cell):
                yield Trial(cell, quantities, partial(_cut_after, case, time))


def _cut_after(case: Case, time: Real) -> Case:
    """What comes later would only make the exact numbers heavier."""
    seen = Fraction(float(time)) or Fraction(1, 100)
    until = simplest_between(seen * Fraction(101, 100), seen * Fraction(11, 10))
    return case | {"track": case["track"] | {"until": until}}
