"""C* of equation (5.11), derived from the model's formula and bounded from both sides.

The supremum splits: C* = 2 · sup V_w(ρ, w) · sup V(0, w′)/|V_ρ(ρ′, w′)|, since by H5 the speed is largest at
ρ″ = 0. Each supremum is over the admissible states, 0 ≤ ρ ≤ ρmax(w): past the jam a formula means nothing.
"""

import math
from fractions import Fraction
from functools import cache, partial
from itertools import product
from typing import Any, NamedTuple

import sympy

from model.errors import Undecided
from model.expression.factoring import factored
from model.flux.choice import diagram_of, judging_numbers
from model.flux.spec import ModelSpec
from model.flux.symbolic import symbolic_model
from model.flux.typed import Misread, ball, quotient, tends_to
from model.flux.variables import RHO, W
from model.numbers.simplest import simplest_between
from model.tracking.suprema import Bound, Peak, Pieces, from_above, from_below

_SLACK = Fraction(1, 1000)
_GRID = 8


class Bounds(NamedTuple):
    """low ≤ C* ≤ high. A proof may rest on `low`, and a refutation on `high`. Either may be infinite."""

    low: Bound
    high: Bound

    def __str__(self) -> str:
        if self.low == self.high:
            return "infinite" if self.low == math.inf else str(self.low)
        return f"at least {self.low}" if self.high == math.inf else f"between {self.low} and {self.high}"


@cache
def c_star(spec: ModelSpec) -> Bounds:
    try:
        return _bounds(spec)
    except (ArithmeticError, NotImplementedError, TypeError, ValueError):  # the last three are sympy's
        return Bounds(Fraction(0), math.inf)


def _bounds(spec: ModelSpec) -> Bounds:
    low = _twice_the_product(*(peak.value for peak in peaks(spec)))
    if low == math.inf:
        return Bounds(low, low)
    first, last = (_jam(spec, w)[1] for w in spec.w_range)

    def jam(w: Fraction) -> Fraction:  # by H3, ρmax does not fall as w grows
        return _jam(spec, w)[1] if first < last else first

    box = (Fraction(0), max(first, last)), spec.w_range
    high = _twice_the_product(*(from_above(factor, box, jam) for factor in _factors(spec)))
    if high < low:
        raise Misread("the bounds on C* contradict each other")
    return Bounds(_short(low, 1 - _SLACK), _short(high, 1 + _SLACK))


@cache
def _factors(spec: ModelSpec) -> tuple[Pieces, Pieces]:
    pieces = [(sympy.expand_mul(v), sympy.S(condition)) for v, condition in symbolic_model(spec).pieces]
    if (v_max := symbolic_model(spec).vacuum_speed) is None:
        raise Undecided("the speed has no known limit in the vacuum")
    return (
        [(factored(v.diff(W)), condition) for v, condition in pieces],
        [(factored(-v_max / v.diff(RHO)), condition) for v, condition in pieces],
    )


@cache
def peaks(spec: ModelSpec) -> list[Peak]:
    """The certificate of the lower bound: the best state on a grid for V_w, and for V(0, w)/|V_ρ|."""
    low, high = spec.w_range
    states = [
        (_jam(spec, w)[0] * k / _GRID, w) for k in range(_GRID + 1) for w in (low, (low + high) / 2, high)
    ]
    return [
        next(
            (p for p in from_below(factor, states) if _is_as_typed(spec, by, p)),
            Peak(Fraction(0), *states[0]),
        )
        for by, factor in zip(("w", "rho"), _factors(spec), strict=True)
    ]


def _is_as_typed(spec: ModelSpec, by: str, peak: Peak) -> bool:
    """Whether difference quotients of the typed formula tend to the value, from within the states."""
    typed, state = symbolic_model(spec).typed, (ball(peak.rho), ball(peak.w))
    diagram = diagram_of(spec, judging_numbers(spec))
    v_max = ball(diagram.v_max(peak.w))

    def shortfall(way: tuple[int, int], gap: Any) -> Any:
        """Of 1/factor against 1/value. A finite value is a lower bound, and may have been rounded down."""
        slope = quotient(typed.velocity, [by], state, way, gap)
        inverse = 1 / slope if by == "w" else -slope / v_max
        if isinstance(peak.value, float):
            return inverse
        miss = inverse * ball(peak.value) - 1
        return 0 * miss if abs(miss) < ball(_SLACK**3) else miss

    towards = [0, *([1] if peak.w < spec.w_range[1] else []), *([-1] if peak.w > spec.w_range[0] else [])]
    across = [*([1] if peak.rho < _jam(spec, peak.w)[0] else []), *([-1] if peak.rho else [])]
    return any(tends_to(partial(shortfall, way), ball(0)) for way in product(across, towards))


def _twice_the_product(a: Bound, b: Bound) -> Bound:
    """Where V does not depend on w, every term of the supremum is 0."""
    return 2 * a * b if a and b else Fraction(0)


def _short(bound: Bound, outward: Fraction) -> Bound:
    if isinstance(bound, float) or bound.denominator < 1000:
        return bound
    return simplest_between(*sorted((bound, bound * outward)))


@cache
def _jam(spec: ModelSpec, w: Fraction) -> tuple[Fraction, Fraction]:
    """Rationals on either side of ρmax(w)."""
    diagram = diagram_of(spec, judging_numbers(spec))
    rho, compare = diagram.rho_max(w), diagram.numbers.compare
    if isinstance(rho, Fraction):
        return rho, rho
    low, high = (Fraction(float(rho)) * (1 + sign * _SLACK**3) for sign in (-1, 1))
    if compare(low, rho) > 0 or compare(rho, high) > 0:
        raise Undecided("the jam density could not be enclosed")
    return low, high
