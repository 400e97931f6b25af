"""Try the points of a source on claims: one case at a time, or many interactions at once over arrays."""

import math
from collections.abc import Iterator, Sequence
from functools import cache

import numpy as np

from cases.batch.equilibria import equilibria
from cases.batch.space import RUNGS, Points
from cases.batch.waves import interactions
from model.batch.arrays import CHUNK, Array, pick, places, quietly
from model.batch.interaction import Equilibria
from model.batch.polynomial import array_diagram
from model.errors import InputError
from model.expression.evaluate import Formula, compile_formula
from model.numbers.rounded import with_digits
from verify.claim import Claim
from verify.judge.outcome import judge_of
from verify.search.array_formulas import ARRAYS, Selection
from verify.search.array_quantities import recipes
from verify.search.sources import Point, Source, Trial
from verify.search.sources.interactions import Cells
from verify.search.tally import Met, Tally
from verify.subjects import Quantities, Setting

SILENT = -2.0
"""The score of a case that misses the claim's last hypothesis. It is 1 less for each earlier one."""
_WORTH_HYPOTHESIS = 100
"""Fewer points are drawn by numpy, in far less time than it takes to load Hypothesis."""
_WAVES = 8
"""Waves sent at each equilibrium of a screening."""
_MANY_CLAIMS = 100
"""With more, numpy's cost per call outweighs the cache, and all waves go into one chunk."""
_BARREN = 3
"""A screening gives up after this many times its number of attempts, should few of them be real."""


def point_at(points: Points, place: int) -> Point:
    return Point(int(points.cell[place]), tuple(points.rungs[:, place].tolist()))


class Survey:
    """One case at a time. `setting` is in floats."""

    brood = (2, 5, 12)
    """For a climb: lineages, children of each, and generations."""

    def __init__(self, source: Source, setting: Setting, seed: int) -> None:
        self.source, self.setting, self.seed = source, setting, seed
        self.rng = np.random.default_rng(seed)
        self._cells: dict[str, int] = {}

    def random(self, count: int) -> Points:
        """The kinds take turns, so `count` points cover that many."""
        if self.source.only_seeds or count < _WORTH_HYPOTHESIS:
            rungs = self.rng.integers(RUNGS, size=(count, self.source.size)).tolist()
        else:
            from verify.search.drawing import drawn  # Hypothesis is slow to load

            rungs = drawn(self.source.size, RUNGS, count, int(self.rng.integers(2**32)))
        kinds = self.rng.permutation(self.source.kinds)
        return Points(np.resize(kinds, count), np.resize(np.array(rungs), (count, self.source.size)).T)

    def sample(self, count: int, tallies: Sequence[Tally], part: int = 0) -> Iterator[None]:
        """It pauses now and then, for the leads to be followed."""
        points, part = self.random(count), part or self.source.part
        for start in range(0, count, part):
            self.scores(
                Points(points.cell[start : start + part], points.rungs[:, start : start + part]),
                tallies,
                True,
            )
            yield

    @quietly
    def scores(self, points: Points, tallies: Sequence[Tally], counted: bool = False) -> Array:
        """A row for each claim, with the score of each point. The points of a climb are not `counted`."""
        rows: list[list[tuple[int, str, float, float]]] = [[] for _ in tallies]
        for place in range(len(points.cell)):
            point = point_at(points, place)
            setting = self.setting.using(with_digits(30)) if self.source.is_fine(point) else self.setting
            try:
                for trial in self.source.trials(point, setting, None if counted else self.source.own(point)):
                    for tally, row in zip(tallies, rows, strict=True):
                        row += [
                            (place, trial.cell, *sides) for sides in _sides(tally, trial, setting, counted)
                        ]
            except (ArithmeticError, InputError) as error:
                for tally in tallies if counted else ():
                    tally.skip(error, built=False)
        found = np.full((len(tallies), len(points.cell)), SILENT)
        for tally, row, scores in zip(tallies, rows, found, strict=True):
            if row:
                np.maximum.at(scores, [place for place, *_ in row], self._add(points, tally, row, counted))
        return found

    def _add(
        self, points: Points, tally: Tally, row: list[tuple[int, str, float, float]], counted: bool
    ) -> Array:
        where, names, lhs, rhs = zip(*row, strict=True)
        cells = np.array([self._cells.setdefault(name, len(self._cells)) for name in names])
        tally.cells.update(names * counted)

        def lead(case: int) -> tuple[Source, Point, str]:
            return self.source, point_at(points, where[case]), names[case]

        fine = np.array([self.source.is_fine(point_at(points, place)) for place in where], int)
        return tally.add(Met(np.array(lhs), np.array(rhs), 1, cells, fine, lead))


def _sides(tally: Tally, trial: Trial, setting: Setting, counted: bool) -> Iterator[tuple[float, float]]:
    """As floats. A violation that only more digits can see is widened, so that it stays one."""
    try:
        outcome = judge_of(tally.claim, setting.numbers).sides(trial.quantities)
    except ArithmeticError as error:
        if counted:
            tally.skip(error, built=True)
        return
    if outcome:
        gap, rhs = float(setting.numbers.difference(outcome.lhs, outcome.rhs)), float(outcome.rhs)
        yield rhs + (math.copysign(max(abs(gap), 1e-9 * abs(rhs)), gap) if gap else 0), rhs


@cache
def _formulas(claim: Claim) -> list[Formula]:
    return [_compiled(claim.expand(text)) for text in (claim.lhs, claim.rhs, *claim.hypotheses)]


_compiled = cache(lambda node: compile_formula(node, ARRAYS))
"""Equal formulas become one object, so that claims share the work on them."""


class Screen(Survey):
    """APRSOM's interactions over arrays. `screened` counts the real ones that were drawn at random."""

    brood = (64, 32, 30)
    source: Cells

    def __init__(self, source: Cells, setting: Setting, seed: int) -> None:
        super().__init__(source, setting, seed)
        self.diagram, self.space, self.screened = array_diagram(setting.model), source.space, 0

    def random(self, count: int) -> Points:
        return self.space.random(self.rng, count)

    def sample(self, count: int, tallies: Sequence[Tally], part: int = CHUNK) -> Iterator[None]:
        goal, size = self.screened + count, min(part, -(-count // _WAVES))
        counts = np.zeros((len(tallies), len(self.space.cells)), int)
        at_once = _WAVES if len(tallies) > _MANY_CLAIMS else 1
        for _ in range(_BARREN * -(-count // (size * _WAVES))):
            before = self._equilibria(points := self.random(size))
            if at_once > 1:
                copies = np.tile(np.arange(size), at_once)
                before, points = before.take(copies), Points(*(pick(x, copies) for x in points))
            for _ in range(_WAVES // at_once):
                if self.screened < goal:
                    self._screen(before, self.space.other_waves(self.rng, points), tallies, counts)
            if self.screened >= goal:
                break
        for tally, row in zip(tallies, counts, strict=True):
            for place in places(row).tolist():
                tally.cells[self.space.name(place)] += int(row[place])
        yield

    def scores(self, points: Points, tallies: Sequence[Tally], counted: bool = False) -> Array:
        found = np.full((len(tallies), len(points.cell)), -np.inf)
        self._screen(self._equilibria(points), points, tallies, found=found)
        return found

    @quietly
    def _equilibria(self, points: Points) -> Equilibria:
        return equilibria(self.diagram, self.space.regimes(points), self.space.draws(points))

    @quietly
    def _screen(
        self,
        before: Equilibria,
        points: Points,
        tallies: Sequence[Tally],
        counts: Array | None = None,
        found: Array | None = None,
    ) -> None:
        events, real = interactions(before, self.space.wave_draws(points))
        whole = Quantities(recipes(self.space.shape), events)
        # A tie between roads is fragile, so leads from open cells must not be crowded out by it.
        whole.update(
            {"cell": points.cell, "class": self.space.limit(points) + 4 * ~self.space.is_open[points.cell]}
        )
        chunk = Selection(whole, places(real))
        self.screened += len(chunk.cases) * (counts is not None)
        for row, tally in enumerate(tallies):
            left, right, *hypotheses = _formulas(tally.claim)
            met = chunk
            for place, hypothesis in enumerate(hypotheses, 1):
                if found is not None:
                    found[row, met.cases] = SILENT - len(hypotheses) + place
                met = met.meeting(hypothesis)
            if len(met.cases):  # the claim says nothing where a side has no value
                met = met.where(np.isfinite(met.value(left) + met.value(right)))
            if not len(met.cases):
                continue

            def lead(case: int, cases: Array = met.cases) -> tuple[Source, Point, str]:
                point = point_at(points, cases[case])
                return self.source, point, self.space.name(point.kind)

            scores = tally.add(
                Met(met.value(left), met.value(right), met["gamma"], met["cell"], met["class"], lead)
            )
            if found is not None:
                found[row, met.cases] = scores
            if counts is not None:
                counts[row, : len(met.counts)] += met.counts
