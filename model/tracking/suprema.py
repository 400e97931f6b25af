"""Rigorous bounds on the supremum of a piecewise formula in ρ and w over a model's states."""

import heapq
import math
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import cache
from typing import Any, NamedTuple

import mpmath
import sympy

from model.budget import OutOfTime, within
from model.expression.fitted import fraction_of
from model.flux.ranges import Box, pieces_on, range_of
from model.flux.variables import RHO, W

Pieces = Sequence[tuple[Any, Any]]
"""(formula, condition) pairs. The first condition that holds selects the formula."""
Bound = Fraction | float
"""The only float is infinity."""

_SPLITS = 120
_SECONDS = 2


class Peak(NamedTuple):
    value: Bound
    rho: Fraction
    w: Fraction


def from_below(pieces: Pieces, states: Iterable[tuple[Fraction, Fraction]]) -> list[Peak]:
    """The positive values at these states, the largest first. A limit stands in where there is no value."""
    found = (Peak(_value(pieces, rho, w, "-" if rho else "+"), rho, w) for rho, w in states)
    return sorted((peak for peak in found if peak.value > 0), key=lambda peak: -peak.value)


def _value(pieces: Pieces, rho: Fraction, w: Fraction, side: str) -> Bound:
    at = {RHO: sympy.Rational(rho), W: sympy.Rational(w)}
    formula = next(formula for formula, condition in pieces if condition.xreplace(at))
    formula = formula.xreplace({W: at[W]})  # first, or sympy would make 0 of ρ·ρ^(-w)
    value = formula.xreplace(at)
    if value.has(sympy.nan, sympy.zoo) and formula.has(RHO):
        try:
            value = within(_SECONDS, sympy.limit, formula, RHO, at[RHO], side)
        except OutOfTime:
            return Fraction(0)
    if (exact := fraction_of(value)) is not None:
        return exact
    if value is sympy.oo:
        return math.inf
    try:
        return _exact(range_of(value, ((rho, rho), (w, w))).low)
    except OverflowError:
        return Fraction(0)


def from_above(pieces: Pieces, box: Box, jam: Callable[[Fraction], Fraction]) -> Bound:
    """Interval arithmetic, halving the box with the highest bound each time. Infinity means no bound.

    `jam(w)` is a density that ρmax does not exceed up to this w.
    """
    used = set().union(*(part.free_symbols for piece in pieces for part in piece))
    used |= {W} if RHO in used and jam(box[1][0]) < box[0][1] else set()
    axes = [k for k, symbol in enumerate((RHO, W)) if symbol in used]
    heap = [(-_ceiling(pieces, box), 0, box)]
    for _ in range(_SPLITS if axes else 0):
        _, depth, top = heapq.heappop(heap)
        axis = axes[depth % len(axes)]
        low, high = top[axis]
        for side in ((low, (low + high) / 2), ((low + high) / 2, high)):
            (first, last), ws = (side, top[1]) if axis == 0 else (top[0], side)
            if first <= (last := min(last, jam(ws[1]))):
                half = (first, last), ws
                heapq.heappush(heap, (-_ceiling(pieces, half), depth + 1, half))
    return -heap[0][0]


def _ceiling(pieces: Pieces, box: Box) -> Bound:
    try:
        return max(
            _exact(range_of(formula, box).high) for (formula,) in pieces_on((_whole(tuple(pieces)),), box)
        )
    except OverflowError:
        return math.inf


@cache
def _whole(pieces: tuple[tuple[Any, Any], ...]) -> Any:
    return sympy.Piecewise(*pieces)


def _exact(end: Any) -> Fraction:
    """A bound so small that its fraction would be huge is of no use either."""
    if not math.isfinite(float(end)) or (end and not float(end)):
        raise OverflowError("the enclosure is unbounded")
    return Fraction(*map(int, mpmath.libmp.to_rational(end._mpf_)))
