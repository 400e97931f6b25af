"""Guess the model's constants in floats. A guess only tells the provers which bounds to try."""

import math
from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import product
from typing import NamedTuple

from model.flux.choice import diagram_of
from model.flux.spec import ModelSpec
from model.flux.supply_growth import Branch, quotient, rate
from model.numbers.rounded import FLOAT
from model.numbers.simplest import simplest_near

_GRID, _ZOOMS = 12, 6
_INSIDE = 1e-9
_MARGINS = (1.002, 1.02, 1.2, 3, 30)


class Sample(NamedTuple):
    value: float
    rho: float
    w: float


def largest_of_rate(
    spec: ModelSpec, score: Callable[[float, float, float], float], w_range: tuple[Fraction, Fraction]
) -> Sample:
    """The largest `score(rate, w, q)`, over the peaks and the queues."""
    diagram = diagram_of(spec, FLOAT)

    def sample(depth: float, w: float) -> Sample:
        rho = diagram.sigma(w) + depth * (diagram.rho_max(w) - diagram.sigma(w))
        return Sample(score(rate(diagram, rho, w), w, diagram.flux(rho, w)), rho, w)

    return max(_climb(lambda _, w: sample(0, w), w_range), _climb(sample, w_range), key=lambda s: s.value)


def largest_of_quotient(spec: ModelSpec, branch: Branch) -> float:
    """Over all states."""
    diagram = diagram_of(spec, FLOAT)

    def sample(depth: float, w: float) -> Sample:
        rho = depth * diagram.rho_max(w)
        return Sample(quotient(branch, FLOAT, rho, w), rho, w)

    return _climb(sample, spec.w_range).value


def _climb(sample: Callable[[float, float], Sample], w_range: tuple[Fraction, Fraction]) -> Sample:
    """A grid on the unit square, then finer ones around its best point."""
    low, high = map(float, w_range)

    def at(place: tuple[float, ...]) -> Sample:
        depth, share = min(max(place[0], _INSIDE), 1 - _INSIDE), min(max(place[1], 0), 1)
        try:
            return sample(depth, low + share * (high - low))
        except ArithmeticError:
            return Sample(math.inf, math.nan, math.nan)

    step = 1 / _GRID
    best = max(product([k * step for k in range(_GRID + 1)], repeat=2), key=lambda place: at(place).value)
    for _ in range(_ZOOMS):
        step /= 2
        best = max(product(*((x, x - step, x + step) for x in best)), key=lambda place: at(place).value)
    return at(best)


def upper_bounds(guess: float, sharp: bool) -> Iterator[Fraction]:
    """Bounds to try, the tightest first. With `sharp`, a small fraction near the guess leads."""
    if not guess < 1e8:
        return
    guess = max(guess, 0)
    if (exact := simplest_near(guess, 1e-7)).denominator <= 1000 and (sharp or not exact):
        yield exact
    if 1 / _MARGINS[0] < guess < 1:
        yield Fraction((1 + guess) / 2).limit_denominator(10**12)
    yield from dict.fromkeys(rounded(margin * guess or 1, math.ceil) for margin in _MARGINS)


def rounded(value: float | Fraction, direction: Callable[[Fraction], int], digits: int = 3) -> Fraction:
    unit = Fraction(10) ** (math.floor(math.log10(value)) + 1 - digits)
    return direction(Fraction(value) / unit) * unit
