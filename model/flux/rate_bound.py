"""A proved bound on how fast the supply grows with w, for a solver to rely on.

It is proved box by box in ball arithmetic, with a fixed number of boxes. So it depends on the model alone,
and not on a clock, a profile or an SMT solver.
"""

import math
from fractions import Fraction
from functools import cache
from typing import Any, NamedTuple

import sympy

from model.errors import Undecided
from model.flux.boxes import holds_on_boxes
from model.flux.choice import is_quadratic
from model.flux.guesses import largest_of_rate, rounded
from model.flux.spec import ModelSpec
from model.flux.supply_growth import supply_rate
from model.flux.variables import W

_MARGINS = (1.02, 1.1, 1.5, 4, 30)
_SLIGHT = 0.05
"""A bound that would fall by a smaller share over the whole range of w is left level."""


class RateBound(NamedTuple):
    """s_w/s ≤ mu/(1 + nu·(w − w_low)), at every speed."""

    mu: Any
    nu: Any
    w_low: Any


def rate_bound(spec: ModelSpec) -> RateBound:
    if (found := _proved(spec)) is None:
        raise Undecided(f"the solver `tilted` needs a bound on s_w/s, and none is proved for {spec.name}")
    return found


def holds(spec: ModelSpec, bound: RateBound) -> bool:
    """Whether ball arithmetic shows it. The rate at a smooth peak is the limit of that in the queue."""
    mu, nu, w_low = map(sympy.Rational, bound)
    return all(
        holds_on_boxes(spec, b, mu * b.below - (1 + nu * (W - w_low)) * b.above, spec.w_range[1])
        for b in supply_rate(spec)
        if b.region != "peak" or b.kink is not None
    )


@cache
def _proved(spec: ModelSpec) -> RateBound | None:
    low, high = spec.w_range
    if low == high:  # no two w differ, so any bound will do
        return RateBound(Fraction(0), Fraction(0), low)
    nu = _decay(spec)
    guess = largest_of_rate(spec, lambda rate, w, q: rate * float(1 + nu * (w - low)), spec.w_range).value
    if not guess < 1e8:
        return None
    guess = max(guess, _SLIGHT / float(high - low))
    margins = _MARGINS if is_quadratic(spec) else _MARGINS[1:]  # boxes need long for a close bound
    bounds = (RateBound(rounded(margin * guess, math.ceil), nu, low) for margin in margins)
    return next((bound for bound in bounds if holds(spec, bound)), None)


def _decay(spec: ModelSpec) -> Fraction:
    """About the largest ν that does not raise μ. It is only a guess: μ is then proved for it."""
    low, high = map(float, spec.w_range)
    top = largest_of_rate(spec, lambda rate, w, q: rate, spec.w_range).value

    def against(rate: float, w: float, q: float) -> float:
        return (1 - top / rate) / (w - low) if rate > 0 and w - low > (high - low) / 10 else -math.inf

    nu = -largest_of_rate(spec, against, spec.w_range).value
    return rounded(nu, round, digits=2) if _SLIGHT < nu * (high - low) < math.inf else Fraction(0)
