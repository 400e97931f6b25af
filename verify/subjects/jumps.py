"""Move one density or one w through its range, and find where the solver's fluxes jump.

That is enough for continuity: the way between any two sets of data can be gone one number at a time.
"""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import cache

from cases.paths import Direction, changed, leaves, value_at
from cases.scenario import read_scenario
from cases.steepest import Span, around, narrowed, rise, steepest
from cases.w_range import regular_range
from model.numbers.algebraic import Algebraic
from model.numbers.backend import Exact, Real
from model.numbers.exact import EXACT
from model.numbers.recognition import recognised
from model.numbers.rounded import FLOAT, with_digits
from model.numbers.simplest import as_exact, simplest_between, simplest_near
from verify.solvers.flows import Flows, flows_of
from verify.solvers.registry import tolerance_of
from verify.subjects import Case, Setting

SIDES = ("incoming", "outgoing")
COARSE = Fraction(1, 2**22)
"""A share of the range at which a jump shows clearly, and rounding does not."""
_SUSPECT = Fraction(1, 2**11)
"""The search gives up a wider span than this at most kinks."""
_FINE = Fraction(1, 2**33)
_DIGITS = (24, 48, 80, 112, 160, 224)
_NOISE = 1e-9
_START = Fraction(1, 10)


def paths_of(case: Case) -> list[str]:
    """The densities and the w of the first set of data."""
    return [path for path in leaves(case) if path.startswith(SIDES) and path.endswith((".rho", ".w"))]


class Line:
    """The case, with the number at `path` anywhere in its range. A place is a share of that range."""

    def __init__(self, case: Case, path: str, setting: Setting) -> None:
        self.case = {key: value for key, value in case.items() if key != "other"}
        self.path, self.setting = path, setting
        self._scenario = read_scenario(self.case | {"model": setting.model})
        self._data = self._scenario.states(setting.diagram)
        side, number, self._field = path.split(".")
        self._road = int(number) - 1 + len(case["incoming"]) * (side == "outgoing")
        self.low, self.high = regular_range(setting.model)
        if self._field == "rho":
            floats = setting.using(FLOAT).diagram.with_lanes(self._data[self._road].lanes)
            self.low, self.high = Fraction(0), as_exact(floats.rho_max(float(self._data[self._road].w)))
        self.fluxes = cache(self._fluxes)

    def value(self, place: Fraction) -> Fraction:
        return self.low + place * (self.high - self.low)

    def flows(self, place: Fraction) -> Flows | None:
        """None beyond the jam, and where the solver gives no answer."""
        diagram, data, junction = self.setting.diagram, list(self._data), self._scenario.junction
        state = replace(data[self._road], **{self._field: diagram.numbers.number(self.value(place))})
        road = diagram.with_lanes(state.lanes)
        with suppress(ArithmeticError):
            if diagram.numbers.compare(state.rho, road.rho_max(state.w)) <= 0:
                data[self._road] = road.state(state.rho, state.w)
                return flows_of(self.setting.solve, diagram, junction, data)
        return None

    def _fluxes(self, place: Fraction) -> list[Real] | None:
        with suppress(ArithmeticError):
            if (flows := self.flows(place)) and flows.form == "turns":
                return [q for row in flows.answer for q in row]
            if flows:
                return [*flows.incoming, *(flows.outgoing if flows.form == "states" else ())]
        return None

    @property
    def noise(self) -> float:
        """A change of the fluxes that rounding may explain."""
        tolerance, diagram = tolerance_of(self.setting.solver), self.setting.diagram
        return (math.sqrt(tolerance) if tolerance else _NOISE) * float(diagram.q_max(diagram.w_high))

    def steepest(self) -> Span:
        """The case may have been built near a jump, so its own number is a place to look."""
        share = (float(value_at(self.case, self.path)) - self.low) / (self.high - self.low)
        place = min(max(round(share / COARSE) * COARSE, Fraction(0)), Fraction(1))
        return steepest(self.fluxes, place, COARSE, self.noise)

    def tie(self, span: Span) -> Exact | None:
        """The density in the span, if any, whose demand is the flux at which the road is held above it."""
        if self._field != "rho" or self._road >= self._scenario.junction.shape.n:
            return None
        above = simplest_between(span.high, min(span.high + 10 * span.width, Fraction(1)))
        state = self._data[self._road]
        road = self.setting.diagram.with_lanes(state.lanes)
        flows = self.flows(above)
        if flows is None or not 0 <= flows.incoming[self._road] <= road.q_max(state.w):
            return None
        rho = road.free_density(flows.incoming[self._road], state.w)
        return rho if self.value(span.low) <= rho <= self.value(span.high) else None

    def with_digits(self, digits: int) -> "Line":
        return Line(self.case, self.path, self.setting.using(with_digits(digits)))

    def pair(self, low: Exact, high: Exact) -> Case:
        """The case with one value in its data, and the other in its second data."""
        first, other = (changed(self.case, {self.path: value}) for value in (low, high))
        return {**first, "other": {side: other[side] for side in SIDES}}


def _exactly(line: Line, span: Span, exact: Setting) -> Exact | None:
    """Where the jump near this span lies. The judge does not take this on trust.

    Near σ a density has half the digits of its flux, so each arithmetic is trusted for half of its own.
    """
    span = around(span.middle, 64 * COARSE)
    with suppress(ArithmeticError):
        tie = Line(line.case, line.path, exact).tie(span)
        if isinstance(tie, Fraction | Algebraic):  # no file can hold an interval
            return tie
    for digits in _DIGITS if exact.numbers is EXACT else ():
        span = narrowed(line.with_digits(2 * digits).fluxes, span, Fraction(1, 10**digits))
        span = around(span.middle, 2 * span.width)
        if (found := recognised(line.value(span.low), line.value(span.high))) is not None:
            return found
    return None


def _toward_a_jump(case: Case, path: str, setting: Setting) -> Iterator[Direction]:
    line = Line(case, path, setting.using(FLOAT))
    if line.low == line.high or (span := line.steepest()).width > _SUSPECT:
        return
    slope = rise(line.fluxes, span) / span.width
    span = narrowed(line.fluxes, span, _FINE)
    if rise(line.fluxes, span) / span.width < 8 * slope:  # steep, but no steeper from close by
        return
    place = Fraction(0) if span.low == 0 else Fraction(1) if span.high == 1 else span.middle
    limit = line.value(place)
    if setting.numbers.rigorous and 0 < place < 1:
        exactly = not tolerance_of(setting.solver) and _exactly(line, span, setting)
        limit = exactly or simplest_near(limit, 4 * float(_FINE))
    reach = _START
    while reach > COARSE and None in map(line.fluxes, around(place, reach)):
        reach /= 4
    ends = around(place, reach).low, around(place, reach / 2).high  # uneven, lest the sides of a cusp cancel
    yield Direction(path, line.pair(*map(line.value, ends)), {path: limit, f"other.{path}": limit})


def directions(case: Case, setting: Setting, only: str | None = None) -> Iterator[Direction]:
    """The two sets of data close in on a jump from both sides; or all incoming roads empty in both."""
    if "other" not in case:
        return
    paths, others = paths_of(case), leaves(case["other"])
    for path in paths:
        if path == only if only else value_at(case, path) != others.get(path):
            yield from _toward_a_jump(case, path, setting)
    densities = [path for path in leaves(case) if "incoming." in path and path.endswith(".rho")]
    yield Direction("empty roads", case, dict.fromkeys(densities, Fraction(0)))
