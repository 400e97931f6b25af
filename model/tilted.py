"""`tilted`: APRSOM with the priority of fast drivers raised, just so far that the solver cannot jump.

A load ψ/s(ŵ) grows with the flux of road k at the share 1 − (w_k − ŵ)·s_w/s of its first-order rate. While
road k is held, q_k = p_k·h and q_i ≤ p_i·h. So ŵ stays near enough to w_k to keep that share above
1 − κ0, if α_jk·p_k ≥ Σ_i α_ji·p_i·e_ki for each exit j. The tilt is the least rise of p that meets this.
"""

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from model.aprsom import aprsom
from model.flux.diagram import Diagram, State
from model.flux.rate_bound import RateBound, rate_bound
from model.junction import Junction, Mode, Solution
from model.numbers.backend import Backend, Real

KAPPA_0 = Fraction(9, 10)
"""Nearer to 1 the tilt is milder, and the Lipschitz constant grows as 1/(1 − κ0)."""


class TiltedJunction(NamedTuple):
    """What APRSOM reads of a junction. Its priorities are numbers of a back end, which `Junction` refuses."""

    priority: Sequence[Real]
    distribution: Sequence[Sequence[Fraction]]
    mode: Mode


def tilted(diagram: Diagram, junction: Junction, states: Sequence[State]) -> Solution:
    """Its h̄ and its steps are along the tilted priorities."""
    w = [state.w for state in states[: len(junction.priority)]]
    priority = tilted_priority(diagram, junction, w)
    rule: Any = TiltedJunction(priority, junction.distribution, junction.mode)
    return aprsom(diagram, rule, states)


def tilted_priority(diagram: Diagram, junction: Junction, w: Sequence[Real]) -> list[Real]:
    """p̃, for these w on the incoming roads. It depends on no density, so queues do not change it."""
    numbers, number = diagram.numbers, diagram.numbers.number
    bound = RateBound(*map(number, rate_bound(diagram.model.spec)))
    weights: dict[int, Real] = {}
    for k in sorted(range(len(w)), key=w.__getitem__):
        pulls = {i: x * excess(bound, w[k], w[i], number, numbers.maximum) for i, x in weights.items()}
        weights[k] = raised(numbers, junction, k, pulls)
    total = sum(weights.values())
    return [weights[k] / total for k in range(len(w))]


def excess(
    bound: RateBound, fast: Any, slow: Any, number: Callable[[Any], Any], maximum: Callable[[Any, Any], Any]
) -> Any:
    """e_ki: how many of the `fast` drivers each `slow` one needs beside it. 0 if they are alike."""
    steepness = bound.mu / number(KAPPA_0) + bound.nu
    return maximum(number(0), steepness * (fast - slow) / (1 + bound.nu * (fast - bound.w_low)) - 1)


def raised(numbers: Backend, junction: Junction, k: int, pulls: Mapping[int, Real]) -> Real:
    """The weight of road k against the slower roads. A road without priority gets none."""
    number, turns = numbers.number, junction.distribution
    weight = number(junction.priority[k])
    for j, share in enumerate(turns[k] if pulls and junction.priority[k] else ()):
        if share:
            needed = sum(number(turns[i][j]) * pull for i, pull in pulls.items()) / number(share)
            weight = numbers.maximum(weight, needed)
    return weight
