"""APRSOM, Def. 4.2, for any n × m junction and any number back end.

The fluxes q_i = p_i h grow with h. An incoming road stops at its demand, and the first outgoing road to
reach its supply stops them all. Readings 2 to 5 settle what §4 leaves open.
"""

from collections.abc import Mapping, Sequence
from functools import reduce

from model.flux.diagram import Diagram, State
from model.junction import Junction, Solution, Step
from model.numbers.backend import Real

Stream = tuple[Real, Real]
"""A flux and its w."""


def aprsom(diagram: Diagram, junction: Junction, states: Sequence[State]) -> Solution:
    growth, steps = Growth(diagram, junction, states), []
    while not growth.stopped:
        steps.append(growth.step())
    return growth.solution(steps)


def hbar(diagram: Diagram, junction: Junction, states: Sequence[State]) -> Real:
    """h̄ of equation (5.4). It depends on the data alone, so it means the same under every solver."""
    growth = Growth(diagram, junction, states)
    return growth.hbar([] if growth.stopped else [growth.step()])


class Growth:
    """The fluxes on their way. `verify.proof.solver` runs each method on symbols, and proves what it does."""

    def __init__(self, diagram: Diagram, junction: Junction, states: Sequence[State]) -> None:
        self.diagram, self.junction, self.states = diagram, junction, states
        self.n = n = len(junction.priority)
        self.p = [diagram.numbers.number(p) for p in junction.priority]
        self.h, self.starved = diagram.zero, False
        self.demand = [diagram.demand(state) for state in states[:n]]
        self.growing: dict[int, Real] = {}
        """For each road whose flux still grows, the h at which it meets its demand."""
        self.served: dict[int, Real] = {}
        """For each road that has met its demand, its flux."""
        self.full: tuple[int, ...] = ()
        for i, demand in enumerate(self.demand):
            if diagram.numbers.is_zero(demand):
                self.served[i] = diagram.zero
                self.starved = self.starved or bool(junction.priority[i])
            elif junction.priority[i]:
                self.growing[i] = demand / self.p[i]
        self.stopped = not self.growing

    def step(self) -> Step:
        numbers, limits = self.diagram.numbers, dict(self.growing)
        for j in range(self.n, len(self.states)):
            if (limit := self.limit(j)) is not None:
                limits[j] = limit
        self.h = h = reduce(numbers.minimum, limits.values())
        binding = tuple(road for road, limit in limits.items() if numbers.compare(limit, h) == 0)
        self.full = tuple(j for j in binding if j >= self.n)
        for i in (i for i in binding if i < self.n):
            self.served[i] = self.demand[i]
            del self.growing[i]
        self.stopped = bool(self.full) or not self.growing or self.junction.mode == "strict"
        return Step(limits, h, binding)

    def limit(self, j: int) -> Real | None:
        """h_j, or None if no flux that still grows turns into road j."""
        rate = self.inflow(j, {i: self.p[i] for i in self.growing})
        if self.diagram.numbers.is_zero(rate[0]):
            return None
        road = self.diagram.with_lanes(self.states[j].lanes)
        return supply_limit(road, self.states[j].v, self.h, self.inflow(j, self.served), rate)

    def inflow(self, j: int, fluxes: Mapping[int, Real]) -> Stream:
        number, turns = self.diagram.numbers.number, self.junction.distribution
        parts = [(number(turns[i][j - self.n]) * q, self.states[i].w) for i, q in fluxes.items()]
        return mixture(self.diagram, parts, self.states[j].w)

    def hbar(self, steps: Sequence[Step]) -> Real:
        return self.diagram.zero if self.starved or not steps else steps[0].h

    def solution(self, steps: Sequence[Step]) -> Solution:
        diagram, states, served = self.diagram, self.states, self.served
        fluxes = {i: served[i] if i in served else p * self.h for i, p in enumerate(self.p)}
        incoming = [incoming_state(diagram, states[i], q, i in served) for i, q in fluxes.items()]
        outgoing = [
            outgoing_state(diagram, states[j], *self.inflow(j, fluxes), j in self.full)
            for j in range(self.n, len(states))
        ]
        return Solution((*incoming, *outgoing), self.n, self.hbar(steps), tuple(steps))


def supply_limit(diagram: Diagram, v: Real, h: Real, fixed: Stream, rate: Stream) -> Real:
    """The smallest root, from h on, of ψ = s(ŵ) for the inflow `fixed` + h·`rate`: (4.11) and (4.14)."""
    (base, w_base), (slope, w_limit) = fixed, rate
    if diagram.numbers.is_zero(base) or diagram.numbers.compare(w_base, w_limit) == 0:
        psi = diagram.supply(w_limit, v)
    else:
        psi = diagram.saturation(v, base + slope * h, w_limit, base * (w_base - w_limit))
    return (psi - base) / slope


def mixture(diagram: Diagram, parts: Sequence[Stream], w_default: Real) -> Stream:
    """The flux and the w of merged streams, by equations (4.2) and (4.4)."""
    numbers = diagram.numbers
    parts = [(q, w) for q, w in parts if not numbers.is_zero(q)]
    if not parts:
        return diagram.zero, w_default
    total, first = sum(q for q, _ in parts), parts[0][1]
    if all(numbers.plainly_equal(w, first) for _, w in parts):
        return total, first
    return total, sum(q * w for q, w in parts) / total


def incoming_state(diagram: Diagram, state: State, q: Real, at_demand: bool) -> State:
    """The state of Prop. 3.3 that carries the flux q out of an incoming road."""
    diagram = diagram.with_lanes(state.lanes)
    if at_demand:
        return state if diagram.congestion(state) <= 0 else diagram.state(diagram.sigma(state.w), state.w)
    return diagram.congested_state(q, state.w)


def outgoing_state(diagram: Diagram, state: State, q: Real, w: Real, at_supply: bool) -> State:
    """The state of Prop. 3.7, or U† itself (reading 2), that carries the flux q into an outgoing road."""
    if diagram.numbers.is_zero(state.v):
        return state
    diagram = diagram.with_lanes(state.lanes)
    return diagram.supply_state(w, state.v) if at_supply else diagram.free_state(q, w)
