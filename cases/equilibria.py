"""Construct an equilibrium of a given regime, backwards: first the fluxes, then states that carry them."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce

from cases.cells import Regime
from cases.w_range import regular_range
from model.aprsom import aprsom, mixture
from model.errors import Undecided
from model.flux.diagram import Diagram, State
from model.junction import Junction, Solution
from model.numbers.backend import Real

_SPREADS = (*(Fraction(1, 2**k) for k in range(6)), Fraction(0))


@dataclass(frozen=True)
class Draw:
    """The free choices in a case. Each number lies in [0, 1]."""

    junction: Junction
    w: tuple[Fraction, ...]
    """Where in the model's range each incoming road's w lies."""
    lag: tuple[Fraction, ...]
    """How far below the priority line each early road stops; strictly between 0 and 1."""
    load: Fraction
    """The fluxes, as a share of the most that the roads could carry; above 0."""
    strength: Fraction
    """The size of the wave, as a share of the room there is; above 0."""
    w_strength: Fraction
    """The same for the change in w of a wave that changes both; with `w_rises`, its direction."""
    w_rises: bool
    lanes: tuple[int, ...] = ()
    """Of each road; none if each has one."""

    def roads(self, diagram: Diagram) -> list[Diagram]:
        return roads_of(diagram, self.junction, self.lanes)


def roads_of(diagram: Diagram, junction: Junction, lanes: Sequence[int]) -> list[Diagram]:
    """Each road's own diagram."""
    return list(map(diagram.with_lanes, lanes)) or [diagram] * sum(junction.shape)


def equilibrium(diagram: Diagram, regime: Regime, draw: Draw) -> Solution:
    """An equilibrium of APRSOM (adaptive) that is checked to lie in `regime`.

    Where the step equation has an earlier root, the solver stops short of the chosen fluxes. The spread of w
    is then narrowed until it does not: with equal w there is one root, so this always ends.
    """
    junction = Junction(draw.junction.priority, draw.junction.distribution)
    low, high = regular_range(diagram.model.spec)
    for spread in _SPREADS:
        shares = [draw.w[0] + spread * (share - draw.w[0]) for share in draw.w]
        ws = [diagram.numbers.number(low + share * (high - low)) for share in shares]
        states = _states(diagram, regime, draw, ws)
        solution = aprsom(diagram, junction, states)
        if all(map(diagram.same, states, solution.states)) and lies_in(solution, regime):
            return Solution(tuple(states), solution.n, solution.hbar, solution.steps)
    raise Undecided(f"no equilibrium of regime {regime.name} has these priorities and shares")


def lies_in(solution: Solution, regime: Regime) -> bool:
    *first, final = solution.steps
    early = () if regime.degenerate == "empty" else regime.early
    return final.binding == regime.last + regime.bound and {r for s in first for r in s.binding} == set(early)


def _states(diagram: Diagram, regime: Regime, draw: Draw, ws: Sequence[Real]) -> list[State]:
    numbers, n, roads = diagram.numbers, regime.n, draw.roads(diagram)
    rates = [
        p * (1 if i not in regime.early else 0 if regime.degenerate else lag)
        for i, (p, lag) in enumerate(zip(draw.junction.priority, draw.lag, strict=True))
    ]
    streams = [(numbers.number(rate), w) for rate, w in zip(rates, ws, strict=True)]
    for column in zip(*draw.junction.distribution, strict=True):
        parts = [(numbers.number(alpha) * u, w) for alpha, (u, w) in zip(column, streams[:n], strict=True)]
        streams.append(mixture(diagram, parts, ws[0]))
    room = {road: roads[road].q_max(w) / u for road, (u, w) in enumerate(streams) if not numbers.is_zero(u)}
    most = reduce(numbers.minimum, room.values())
    tight = {*regime.early, *regime.last, *regime.bound}
    load = Fraction(0) if regime.degenerate == "jam" else draw.load
    if load == 1 and any(road not in tight and numbers.compare(room[road], most) == 0 for road in room):
        load = Fraction(99, 100)  # a road at capacity binds, and this one must not
    h = most * numbers.number(load)
    return [
        (roads[road].free_state if (road < n) == (road in tight) else roads[road].congested_state)(h * u, w)
        for road, (u, w) in enumerate(streams)
    ]
