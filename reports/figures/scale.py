"""From the units of an axis to those of the page."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property, lru_cache

from reports.figures.scene import Axis
from reports.typeset.numbers import RAISED, decimal_form


@dataclass(frozen=True)
class Scale:
    """`low` and `high` are logarithms if `log` is set. They land on `start` and `end`."""

    low: float
    high: float
    start: float
    end: float
    log: bool

    def __call__(self, value: float) -> float:
        return self._place(_linear(value, self.log))

    @property
    def line(self) -> tuple[float, float]:
        """Where 0 lands, and how far 1 is from there."""
        return self._place(0), (self.end - self.start) / (self.high - self.low)

    def _place(self, value: float) -> float:
        return self.start + (value - self.low) / (self.high - self.low) * (self.end - self.start)

    @cached_property
    def ticks(self) -> list[tuple[float, str]]:
        rough = (self.high - self.low) / 6
        decade = 10.0 ** math.floor(math.log10(rough))
        step = next(decade * k for k in (1, 2, 5, 10) if decade * k >= rough)
        if self.log:
            step = max(step, 1)
        counts = range(math.ceil(self.low / step - 1e-9), math.floor(self.high / step + 1e-9) + 1)
        values = [k * step for k in counts]
        return [(self._place(x), _tick_name(x, self.log)) for x in values]


def _linear(value: float, log: bool) -> float:
    return float(value) if not log else math.log10(value) if value > 0 else math.nan


def _all_linear(values: Iterable[float], log: bool) -> Iterable[float]:
    return [_linear(value, log) for value in values] if log else values


@lru_cache(maxsize=1024)
def _tick_name(value: float, log: bool) -> str:
    if not log:
        return decimal_form(value, 9)
    return {0: "1", 1: "10"}.get(round(value)) or "10" + str(round(value)).translate(RAISED)


def scale(axis: Axis, values: Iterable[float], start: float, end: float) -> Scale:
    seen = list(filter(math.isfinite, _all_linear(values, axis.log))) or [0.0]
    low = min(seen) if axis.low is None else _linear(axis.low, axis.log)
    high = max(seen) if axis.high is None else _linear(axis.high, axis.log)
    if high - low <= 1e-7 * abs(high):
        room = abs(low) / 2 or 1.0
        return Scale(low - room * (axis.low is None), low + room, start, end, axis.log)
    room = (high - low) * 0.05
    return Scale(low - room * (axis.low is None), high + room * (axis.high is None), start, end, axis.log)
