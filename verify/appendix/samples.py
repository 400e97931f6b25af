"""Interactions in floats, drawn cell by cell, and nudged toward a goal."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache
from random import Random

from cases.cells import Cell, Regime
from cases.enumerator import interaction_data, interactions
from cases.equilibria import Draw
from model.expression.evaluate import Arithmetic, Formula, compile_formula
from model.flux.diagram import Diagram
from model.junction import Junction
from model.numbers.rounded import FLOAT
from verify.appendix.terms import SHARED
from verify.subjects import Case, Quantities
from verify.subjects.interaction import quantities

Point = tuple[int, ...]
"""The free choices of a `Draw`, in hundredths: p1, a31, a32, w1, w2, lag, load, and the wave's three."""

_SIZE = 10
_W1, _W2 = 3, 4


@cache
def condition(formula: str) -> Formula:
    return compile_formula(SHARED.expand(formula), Arithmetic(FLOAT))


@dataclass(eq=False)
class Sample:
    point: Point
    cell: Cell
    quantities: Quantities
    _truths: dict[str, bool] = field(default_factory=dict)

    def meets(self, formula: str) -> bool:
        if formula not in self._truths:
            self._truths[formula] = condition(formula)(self.quantities)
        return self._truths[formula]

    def depth(self, hypotheses: tuple[str, ...]) -> int:
        """How many of the hypotheses hold before one fails."""
        return next((k for k, formula in enumerate(hypotheses) if not self.meets(formula)), len(hypotheses))

    def case(self) -> Case:
        _, junction, event = self.quantities.source
        return interaction_data(junction, self.cell, event)


def _draw(point: Point) -> Draw:
    p1, a31, a32, w1, w2, lag, load, strength, w_strength, rises = (Fraction(k, 100) for k in point)
    junction = Junction((p1, 1 - p1), ((a31, 1 - a31), (a32, 1 - a32)))
    return Draw(junction, (w1, w2), (lag, lag), load, _weak(strength), _weak(w_strength), 2 * rises > 1)


def _weak(share: Fraction) -> Fraction:
    """From 1/10,000 to nearly 1."""
    return share**2


class Sampler:
    def __init__(self, diagram: Diagram, seed: int) -> None:
        self.diagram, self.random = diagram, Random(seed)

    def _choice(self) -> int:
        """Most often near the ends, where estimates are tight."""
        return min(max(round(50 - 50 * math.cos(math.pi * self.random.random())), 1), 99)

    def point(self) -> Point:
        point = [self._choice() for _ in range(_SIZE)]
        return self._sometimes_one_w(point)

    def _sometimes_one_w(self, point: list[int]) -> Point:
        if self.random.random() < 0.15:
            point[_W2] = point[_W1]
        return tuple(point)

    def samples(self, regime: Regime, point: Point, only: str | None = None) -> Iterator[Sample]:
        draw = _draw(point)
        try:
            for cell, event in interactions(self.diagram, regime, draw, only=only):
                yield Sample(point, cell, quantities(self.diagram, draw.junction, event))
        except ArithmeticError:
            return

    def near(self, sample: Sample) -> Sample | None:
        """Another sample of the same cell: a few choices are made afresh, or moved a little."""
        point = list(sample.point)
        for k in self.random.sample(range(_SIZE), self.random.randint(1, 3)):
            step = round(self.random.gauss(0, 15))
            point[k] = self._choice() if self.random.random() < 0.4 else min(max(point[k] + step, 1), 99)
        found = self.samples(sample.cell.regime, self._sometimes_one_w(point), sample.cell.name)
        return next(found, None)
