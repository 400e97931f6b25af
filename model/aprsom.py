"""APRSOM, Def. 4.2, for any n × m junction and any number back end.

The fluxes q_i = p_i h grow with h. An incoming road stops at its demand, and the first outgoing road to
reach its supply stops them all. Readings 2 to 5 settle what §4 leaves open.
"""

from collections.abc import Iterator, Sequence
from functools import reduce

from model.flux.diagram import Diagram, State
from model.junction import Junction, Solution, Step
from model.numbers.backend import Real


def aprsom(diagram: Diagram, junction: Junction, states: Sequence[State]) -> Solution:
    problem = _Problem(diagram, junction, states)
    steps = tuple(problem.steps())
    n = problem.n
    binding = {road for step in steps for road in step.binding}
    h = steps[-1].h if steps else diagram.zero
    fluxes = [problem.demand[i] if i in binding else problem.p[i] * h for i in range(n)]
    for i in problem.empty:
        fluxes[i] = diagram.zero
    incoming = [
        incoming_state(diagram, states[i], fluxes[i], i in binding or i in problem.empty) for i in range(n)
    ]
    outgoing = [
        outgoing_state(diagram, states[j], *problem.inflow(j, fluxes), j in binding) for j in problem.outgoing
    ]
    return Solution((*incoming, *outgoing), n, problem.hbar(steps), steps)


def hbar(diagram: Diagram, junction: Junction, states: Sequence[State]) -> Real:
    """h̄ of equation (5.4). It depends on the data alone, so it means the same under every solver."""
    problem = _Problem(diagram, junction, states)
    first = next(problem.steps(), None)
    return problem.hbar([first] if first else [])


class _Problem:
    def __init__(self, diagram: Diagram, junction: Junction, states: Sequence[State]) -> None:
        self.diagram, self.junction, self.states = diagram, junction, states
        self.numbers = numbers = diagram.numbers
        self.n = n = len(junction.priority)
        self.outgoing = range(n, len(states))
        self.p = [numbers.number(p) for p in junction.priority]
        self.feeds = {
            j: {i: numbers.number(row[j - n]) for i, row in enumerate(junction.distribution) if row[j - n]}
            for j in self.outgoing
        }
        self.demand = [diagram.demand(state) for state in states[:n]]
        self.empty = [i for i in range(n) if numbers.is_zero(self.demand[i])]

    def hbar(self, steps: Sequence[Step]) -> Real:
        starved = any(self.junction.priority[i] for i in self.empty)
        return self.diagram.zero if starved or not steps else steps[0].h

    def steps(self) -> Iterator[Step]:
        numbers = self.numbers
        growing = {
            i: self.demand[i] / self.p[i]
            for i, priority in enumerate(self.junction.priority)
            if priority and i not in self.empty
        }
        fixed: dict[int, Real] = {}
        h = self.diagram.zero
        while growing:
            limits = dict(growing)
            for j in self.outgoing:
                if any(i in growing for i in self.feeds[j]):
                    limits[j] = self._supply_limit(j, growing, fixed, h)
            h = reduce(numbers.minimum, limits.values())
            binding = tuple(road for road, limit in limits.items() if numbers.compare(limit, h) == 0)
            yield Step(limits, h, binding)
            if binding[-1] >= self.n or self.junction.mode == "strict":
                return
            for i in binding:
                fixed[i] = self.demand[i]
                del growing[i]

    def _supply_limit(self, j: int, growing: dict[int, Real], fixed: dict[int, Real], h: Real) -> Real:
        """h_j: the smallest root, from h on, of ψ_j = s_j(ŵ_j). Equations (4.11) and (4.14)."""
        slope, w_limit = self.inflow(j, {i: self.p[i] for i in growing})
        base, w_base = self.inflow(j, fixed)
        v = self.states[j].v
        if self.numbers.is_zero(base) or self.numbers.compare(w_base, w_limit) == 0:
            psi = self.diagram.supply(w_limit, v)
        else:
            psi = self.diagram.saturation(v, base + slope * h, w_limit, base * (w_base - w_limit))
        return (psi - base) / slope

    def inflow(self, j: int, fluxes: Sequence[Real] | dict[int, Real]) -> tuple[Real, Real]:
        known = fluxes if isinstance(fluxes, dict) else range(self.n)
        parts = [(alpha * fluxes[i], self.states[i].w) for i, alpha in self.feeds[j].items() if i in known]
        return mixture(self.diagram, parts, self.states[j].w)


def mixture(diagram: Diagram, parts: Sequence[tuple[Real, Real]], w_default: Real) -> tuple[Real, Real]:
    """The flux and the w of merged streams (q, w), by equations (4.2) and (4.4)."""
    total = sum((q for q, _ in parts), diagram.zero)
    if diagram.numbers.is_zero(total):
        return diagram.zero, w_default
    first = parts[0][1]
    if all(w is first for _, w in parts):
        return total, first
    return total, sum(q * w for q, w in parts) / total


def incoming_state(diagram: Diagram, state: State, q: Real, at_demand: bool) -> State:
    """The state of Prop. 3.3 that carries the flux q out of an incoming road."""
    if at_demand:
        return state if diagram.congestion(state) <= 0 else diagram.state(diagram.sigma(state.w), state.w)
    return diagram.congested_state(q, state.w)


def outgoing_state(diagram: Diagram, state: State, q: Real, w: Real, at_supply: bool) -> State:
    """The state of Prop. 3.7, or U† itself (reading 2), that carries the flux q into an outgoing road."""
    if diagram.numbers.is_zero(state.v):
        return state
    return diagram.supply_state(w, state.v) if at_supply else diagram.free_state(q, w)
