"""C* of equation (5.11), derived from the model's formula and bounded from both sides.

The supremum splits: C* = 2 · sup V_w(ρ, w) · sup V(0, w′)/|V_ρ(ρ′, w′)|, since by H5 the speed is largest at
ρ″ = 0. Densities range over [0, ρmax(wR)] for every w, which is the reading that makes C* largest.
"""

import math
from fractions import Fraction
from functools import cache
from typing import NamedTuple

import sympy

from model.errors import Undecided
from model.flux.choice import diagram_of, rigorous_numbers
from model.flux.spec import ModelSpec
from model.flux.symbolic import RHO, W, symbolic_model
from model.numbers.simplest import simplest_between
from model.tracking.suprema import Bound, from_above, from_below

_SLACK = Fraction(1, 1000)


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
    pieces = [(sympy.expand_mul(v), sympy.S(condition)) for v, condition in symbolic_model(spec).pieces]
    if (v_max := symbolic_model(spec).vacuum_speed) is None:
        raise Undecided("the speed has no known limit in the vacuum")
    factors = (
        [(sympy.factor(v.diff(W)), condition) for v, condition in pieces],
        [(sympy.factor(-v_max / v.diff(RHO)), condition) for v, condition in pieces],
    )
    inner, outer = (((Fraction(0), rho), spec.w_range) for rho in _largest_density(spec))
    low = _twice_the_product(*(from_below(factor, inner) for factor in factors))
    if low == math.inf:
        return Bounds(low, low)
    high = _twice_the_product(*(from_above(factor, outer) for factor in factors))
    return Bounds(_short(low, 1 - _SLACK), _short(high, 1 + _SLACK))


def _twice_the_product(a: Bound, b: Bound) -> Bound:
    """Where V does not depend on w, every term of the supremum is 0."""
    return 2 * a * b if a and b else Fraction(0)


def _short(bound: Bound, outward: Fraction) -> Bound:
    if isinstance(bound, float) or bound.denominator < 1000:
        return bound
    return simplest_between(*sorted((bound, bound * outward)))


def _largest_density(spec: ModelSpec) -> tuple[Fraction, Fraction]:
    """Rationals on either side of ρmax(wR)."""
    diagram = diagram_of(spec, rigorous_numbers(spec))
    rho, compare = diagram.rho_max(diagram.w_high), diagram.numbers.compare
    if isinstance(rho, Fraction):
        return rho, rho
    low, high = (Fraction(float(rho)) * (1 + sign * _SLACK**3) for sign in (-1, 1))
    if compare(low, rho) > 0 or compare(rho, high) > 0:
        raise Undecided("the jam density could not be enclosed")
    return low, high
