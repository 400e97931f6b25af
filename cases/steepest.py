"""Find where a function on [0, 1] jumps, or comes closest to that."""

import heapq
import math
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from model.numbers.backend import Real

Function = Callable[[Fraction], Sequence[Real] | None]
"""None where it has no value. It is asked for the same place more than once, so it should remember."""

_PIECES = 6
_MISSES = 10


class Span(NamedTuple):
    low: Fraction
    high: Fraction

    @property
    def width(self) -> Fraction:
        return self.high - self.low

    @property
    def middle(self) -> Fraction:
        return (self.low + self.high) / 2

    @property
    def halves(self) -> tuple["Span", "Span"]:
        return Span(self.low, self.middle), Span(self.middle, self.high)


def around(place: Fraction, reach: Fraction) -> Span:
    return Span(max(place - reach, Fraction(0)), min(place + reach, Fraction(1)))


def _rise(function: Function, span: Span) -> float:
    first, last = function(span.low), function(span.high)
    if first is None or last is None:
        return 0.0
    return float(sum(abs(b - a) for a, b in zip(first, last, strict=True)))


def _bend(function: Function, span: Span) -> float:
    """The second difference. As a span is halved it falls to a quarter, or to a half at a kink."""
    first, middle, last = function(span.low), function(span.middle), function(span.high)
    if first is None or middle is None or last is None:
        return 0.0
    return float(sum(abs(a + c - 2 * b) for a, b, c in zip(first, middle, last, strict=True)))


def steepest(function: Function, width: Fraction, noise: float, suspects: Iterable[Span] = ()) -> Span:
    """The steepest span that is met in a search for a jump. One that holds a jump is at most this wide.

    Spans are halved in the order of their bend over the root of their width. That grows only where the
    function is not Lipschitz, so the search ends when it has fallen a few times.
    """
    waiting: list[tuple[float, Span]] = []
    seen: list[Span] = []

    def add(span: Span) -> float:
        seen.append(span)
        bend = _bend(function, span)
        score = bend / math.sqrt(span.width)
        if bend > noise:
            heapq.heappush(waiting, (-score, span))
        return score

    grid = [Fraction(k, _PIECES) for k in range(_PIECES + 1)]
    for span in (*(Span(*ends) for ends in pairwise(grid)), *suspects):
        add(span)
    misses = 0
    while waiting and misses < _MISSES:
        score, span = heapq.heappop(waiting)
        if span.width <= width:
            break
        misses += max(map(add, span.halves)) < -0.99 * score
    return max(seen, key=lambda span: _rise(function, span) / float(span.width))


def narrowed(function: Function, span: Span, width: Fraction) -> Span:
    """Keep the steeper half, with a margin: the root of a distance may be steepest just beside its zero."""
    while span.width > width:
        half = max(span.halves, key=lambda half: _rise(function, half))
        span = half if _rise(function, half) > 0.99 * _rise(function, span) else _around_bend(function, span)
    return span


def _around_bend(function: Function, span: Span) -> Span:
    left, right = span.halves
    return max((left, Span(left.middle, right.middle), right), key=lambda part: _bend(function, part))
