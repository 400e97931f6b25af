"""Rigorous bounds on the supremum of a piecewise formula in ρ and w over a model's states."""

import heapq
import math
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import reduce
from operator import add, mul
from typing import Any, NamedTuple

import mpmath
import sympy

from model.flux.variables import RHO, W

Pieces = Sequence[tuple[Any, Any]]
"""(formula, condition) pairs. The first condition that holds selects the formula."""
Box = tuple[tuple[Fraction, Fraction], tuple[Fraction, Fraction]]
Bound = Fraction | float
"""The only float is infinity."""

_SPLITS = 120
_IV = mpmath.iv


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
        value = sympy.limit(formula, RHO, at[RHO], side)
    if value.is_Rational:
        return Fraction(value.p, value.q)
    if value is sympy.oo:
        return math.inf
    try:
        return _exact(_enclose(value, {}).a)
    except (ArithmeticError, ValueError):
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
    ranges = {x: _IV.mpf([_point(a).a, _point(b).b]) for x, (a, b) in zip((RHO, W), box, strict=True)}
    found: list[Bound] = []
    try:
        for formula, condition in pieces:
            if (holds := _truth(condition, ranges)) is not False:
                found.append(_exact(_enclose(formula, ranges).b))
            if holds:
                break
    except (ArithmeticError, ValueError):
        return math.inf
    return max(found)


def _truth(condition: Any, ranges: dict[Any, Any]) -> bool | None:
    """None if it may hold on a part of the box only."""
    if condition.is_Relational:
        gap = _enclose(condition.lhs - condition.rhs, ranges)
        return None if 0 in gap else bool(condition.func(1 if gap.a > 0 else -1, 0))
    known = {atom: _truth(atom, ranges) for atom in condition.atoms(sympy.core.relational.Relational)}
    left = condition.xreplace({atom: sympy.S(holds) for atom, holds in known.items() if holds is not None})
    return bool(left) if left in (sympy.true, sympy.false) else None


def _point(value: Any) -> Any:
    return _IV.mpf(value.numerator) / value.denominator


def _enclose(formula: Any, ranges: dict[Any, Any]) -> Any:
    if formula.is_Symbol or formula.is_Rational:
        return ranges[formula] if formula.is_Symbol else _point(formula)
    if formula is sympy.E:
        return _IV.exp(1)
    args = [_enclose(arg, ranges) for arg in formula.args]
    if formula.is_Add or formula.is_Mul:
        return reduce(add if formula.is_Add else mul, args)
    if formula.is_Pow and formula.exp.is_Integer:
        return args[0] ** int(formula.exp)
    if formula.func is sympy.exp:
        return _IV.exp(args[0])
    if formula.func in (sympy.log, sympy.Pow) and args[0].a >= 0:
        return _IV.exp(args[1] * _IV.log(args[0])) if formula.is_Pow else _IV.log(args[0])
    raise ValueError(f"no enclosure of {formula}")


def _exact(end: Any) -> Fraction:
    if not math.isfinite(float(end)):
        raise OverflowError("the enclosure is unbounded")
    return Fraction(*map(int, mpmath.libmp.to_rational(end._mpi_[0])))
