"""How fast the supply s(w; v) grows with w: the rate s_w/s, as formulas in the state that carries it.

In a queue s = ρ†v, so the rate is that of ρ†. At capacity s = Q(σ, w), and σ may slide along a kink.
"""

from collections.abc import Callable
from functools import cache, reduce
from typing import Any, Literal, NamedTuple

from model.flux.diagram import Diagram
from model.flux.lambdify import lambdify
from model.flux.spec import ModelSpec
from model.flux.symbolic import symbolic_model
from model.flux.variables import RHO, W
from model.numbers.backend import Backend, Real


class Branch(NamedTuple):
    """The quotient above/below, on the states of `region`: all of them, the congested, or the critical."""

    region: Literal["all", "queue", "peak"]
    above: Any
    below: Any
    kink: Any = None
    """For a peak, the kink that it sits on."""


@cache
def supply_rate(spec: ModelSpec) -> tuple[Branch, ...]:
    """The queue, the smooth peak, then the peak on each kink."""
    model = symbolic_model(spec)
    v, q = model.velocity, model.flux
    on_kinks = (
        Branch(
            "peak", (q.diff(W) * k.diff(RHO) - q.diff(RHO) * k.diff(W)) * k.diff(RHO), q * k.diff(RHO) ** 2, k
        )
        for k in model.kinks
        if k.has(RHO)
    )
    return Branch("queue", v.diff(W), -RHO * v.diff(RHO)), Branch("peak", v.diff(W), v), *on_kinks


@cache
def dagger_slope(spec: ModelSpec) -> Branch:
    """The slope in w of the flux ρ†v of the state U†, free or congested."""
    v = symbolic_model(spec).velocity
    return Branch("all", v * v.diff(W), -v.diff(RHO))


@cache
def function(formula: Any, numbers: Backend) -> Callable[[Real, Real], Real]:
    return lambdify((RHO, W), formula, numbers)


def quotient(branch: Branch, numbers: Backend, rho: Real, w: Real) -> Real:
    return function(branch.above, numbers)(rho, w) / function(branch.below, numbers)(rho, w)


def rate(diagram: Diagram, rho: Real, w: Real) -> Real:
    """s_w/s for the supply of the state (ρ, w)."""
    numbers, sigma = diagram.numbers, diagram.sigma(w)
    queue, smooth, *on_kinks = supply_rate(diagram.model.spec)
    if rho > sigma:
        return quotient(queue, numbers, rho, w)

    def holds_the_peak(kink: Any) -> bool:
        # The scale lets rounded numbers see that they are on the kink.
        scale = sigma * function(kink.diff(RHO), numbers)(sigma, w)
        return bool(scale) and numbers.compare(scale + function(kink, numbers)(sigma, w), scale) == 0

    # Where kinks cross, σ follows one of them at most, so this is a guess. The subject `supply` checks it.
    branches = [branch for branch in on_kinks if holds_the_peak(branch.kink)] or [smooth]
    return reduce(numbers.minimum, (quotient(branch, numbers, sigma, w) for branch in branches))
