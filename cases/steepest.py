"""Find where a function on [0, 1] jumps, or comes closest to that."""

import heapq
import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from model.numbers.backend import Real

Function = Callable[[Fraction], Sequence[Real] | None]
"""None where it has no value. It is asked for the same place more than once, so it should remember."""

_PIECES = 4
_END_REACH = Fraction(1, 2**8)
_FALL = 4
"""A span is given up once its score has fallen by this factor. At a jump it may fall by up to 3."""
_MOST_SPANS = 120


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


def rise(function: Function, span: Span) -> float:
    first, last = function(span.low), function(span.high)
    if first is None or last is None:
        return 0.0
    return float(sum(abs(b - a) for a, b in zip(first, last, strict=True)))


def _bend(function: Function, span: Span) -> float:
    """The fourth difference. As a span is halved it falls to a sixteenth, or to about a half at a kink."""
    quarter = span.width / 4
    values = [function(span.low + k * quarter) for k in range(5)]
    known = [value for value in values if value is not None]
    if len(known) < len(values):
        return 0.0
    return float(sum(abs(a + e - 4 * (b + d) + 6 * c) for a, b, c, d, e in zip(*known, strict=True)))


def steepest(function: Function, near: Fraction, width: Fraction, noise: float) -> Span:
    """The steepest span that is met in a search for a jump. One that holds a jump is at most this wide.

    A span scores its bend over the root of its width. That falls as it is halved, unless the function is not
    Lipschitz there. The search looks closely at both ends and at `near`, which also shifts its grid.
    """
    waiting: list[tuple[float, float, Span]] = []
    seen: list[Span] = []

    def add(span: Span, best: float) -> None:
        seen.append(span)
        bend = _bend(function, span)
        score = bend / math.sqrt(span.width)
        if bend > 8 * noise and _FALL * score > best:
            heapq.heappush(waiting, (-score, max(score, best), span))

    shift = near % Fraction(1, _PIECES)
    grid = sorted({Fraction(0), *(shift + Fraction(k, _PIECES) for k in range(_PIECES)), Fraction(1)})
    suspects = [around(near + reach / 3 * (near < 1), reach) for reach in (Fraction(1, 32), 4 * width)]
    # Just inside the ends: a flux that is cut off in light traffic has the right value at the end itself.
    suspects += [Span(width, _END_REACH), Span(1 - _END_REACH, 1 - width)]
    for span in (*(Span(*ends) for ends in pairwise(grid)), *suspects):
        add(span, 0)
    while waiting and len(seen) < _MOST_SPANS and waiting[0][2].width > width:
        _, best, span = heapq.heappop(waiting)
        for half in span.halves:
            add(half, best)
    known = [span for span in seen if None not in map(function, span)] or seen
    return max(known, key=lambda span: (rise(function, span) - noise) / float(span.width))


def narrowed(function: Function, span: Span, width: Fraction) -> Span:
    """Keep the half that has all of the rise, as with a jump; else the part that bends most."""
    while span.width > width:
        half = max(span.halves, key=lambda half: rise(function, half))
        span = half if rise(function, half) > 0.99 * rise(function, span) else _around_bend(function, span)
    return span


def _around_bend(function: Function, span: Span) -> Span:
    left, right = span.halves
    return max((left, Span(left.middle, right.middle), right), key=lambda part: _bend(function, part))
