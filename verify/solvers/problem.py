"""What a solver is given, and how its answer is read. docs/solvers.md describes the protocol."""

import copy
import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property, partial

from model.aprsom import hbar, incoming_state, mixture, outgoing_state, supply_limit
from model.errors import Undecided
from model.flux.diagram import Diagram, State
from model.junction import Junction, Solution
from model.numbers.backend import Real
from model.numbers.rounded import FLOAT, RoundedNumbers
from reports.solutions import apart
from verify.solvers.answers import Answer, NoAnswer, form_of

_OF_NUMBERS = (
    "velocity", "flux", "lambda1", "sigma", "q_max", "v_max", "rho_max", "rho_dagger", "free_density",
    "congested_density", "supply", "saturation", "state", "state_at_speed", "free_state", "congested_state",
    "supply_state",
)  # fmt: skip


@cache
def accepting_rationals(diagram: Diagram) -> Diagram:
    """For a user's solver, which may write `sigma(2)`: among ints, the model's own 1/w would be a float."""
    rational = int if diagram.numbers.rigorous else int | Fraction

    def number(value: Real) -> Real:
        return diagram.numbers.number(value) if isinstance(value, rational) else value

    def call(method: Callable[..., Real], *values: Real, **named: Real) -> Real:
        return method(*map(number, values), **{name: number(value) for name, value in named.items()})

    accepting = copy.copy(diagram)
    vars(accepting).update({name: partial(call, getattr(diagram, name)) for name in _OF_NUMBERS})
    return accepting


@dataclass(frozen=True)
class Problem:
    """The Riemann problem at a junction. Incoming roads i and outgoing roads j each count from 0."""

    diagram: Diagram
    junction: Junction
    data: tuple[State, ...]
    """The states on all roads, incoming first."""
    tolerance: float = 0.0
    """That of a solver that works in floats."""

    @property
    def incoming(self) -> tuple[State, ...]:
        return self.data[: len(self.junction.priority)]

    @property
    def outgoing(self) -> tuple[State, ...]:
        return self.data[len(self.junction.priority) :]

    @cached_property
    def lanes(self) -> tuple[Real, ...]:
        """Of all roads, incoming first."""
        return tuple(self.diagram.numbers.number(Fraction(state.lanes)) for state in self.data)

    @cached_property
    def diagrams(self) -> tuple[Diagram, ...]:
        """Each road's own, incoming first. `diagram` is that of one lane."""
        return tuple(self.diagram.with_lanes(state.lanes) for state in self.data)

    @cached_property
    def priority(self) -> tuple[Real, ...]:
        return tuple(map(self.diagram.numbers.number, self.junction.priority))

    @cached_property
    def distribution(self) -> tuple[tuple[Real, ...], ...]:
        """`distribution[i][j]` is the share of incoming road i that turns into outgoing road j."""
        return tuple(tuple(map(self.diagram.numbers.number, row)) for row in self.junction.distribution)

    @cached_property
    def demands(self) -> tuple[Real, ...]:
        return tuple(map(self.diagram.demand, self.incoming))

    @cached_property
    def capacities(self) -> tuple[Real, ...]:
        """Of all roads, incoming first, each for its own drivers."""
        return tuple(road.q_max(state.w) for road, state in zip(self.diagrams, self.data, strict=True))

    def supply(self, j: int, w: Real) -> Real:
        """The most that outgoing road j takes in of drivers w."""
        return self.diagrams[len(self.incoming) + j].supply(w, self.outgoing[j].v)

    def inflow(self, j: int, fluxes: Sequence[Real]) -> tuple[Real, Real]:
        """The flux and the ŵ that these incoming fluxes send into outgoing road j."""
        return _inflow(self, j, fluxes, self.distribution)

    def fill_level(
        self, j: int, fixed: Sequence[Real], rates: Sequence[Real], start: Real = 0
    ) -> Real | None:
        """The least h ≥ `start` at which the incoming fluxes `fixed` + h·`rates` fill outgoing road j.

        The supply follows the mix of drivers on the way. None if the rates send nothing into the road.
        """
        numbers, rate = self.diagram.numbers, self.inflow(j, rates)
        if numbers.is_zero(rate[0]):
            return None
        q, w = self.inflow(j, [base + start * slope for base, slope in zip(fixed, rates, strict=True)])
        if numbers.compare(q, self.supply(j, w)) >= 0:
            return start
        road = self.diagrams[len(self.incoming) + j]
        return supply_limit(road, self.outgoing[j].v, start, self.inflow(j, fixed), rate)

    def states(self, fluxes: Sequence[Real]) -> list[State]:
        """The states of Def. 4.2 that carry these incoming fluxes, incoming roads first."""
        return Reader(self).carrying(fluxes)


def _inflow(
    problem: Problem, j: int, fluxes: Sequence[Real], shares: Sequence[Sequence[Real]]
) -> tuple[Real, Real]:
    streams = zip(shares, fluxes, problem.incoming, strict=True)
    parts = [(row[j] * q, state.w) for row, q, state in streams if row[j] != 0]
    return mixture(problem.diagram, parts, problem.outgoing[j].w)


class Reader:
    """A number within the tolerance of one with a meaning (a demand, a supply) is taken for it.

    A solver that computes exactly has the tolerance of the back end, which is 0 wherever a verdict is given.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem, self.diagram, self.numbers = problem, problem.diagram, problem.diagram.numbers
        own = float(self.numbers.tolerance) if isinstance(self.numbers, RoundedNumbers) else 0.0
        self.tolerance = problem.tolerance or own

    def solution(self, answer: Answer) -> Solution:
        problem, states = self.problem, self.states(answer)
        level = hbar(self.diagram, problem.junction, problem.data)
        return Solution(tuple(states), len(problem.incoming), level, fault=self._fault(states))

    def in_back_end(self, answer: Answer) -> Answer:
        return [tuple(map(self._in_back_end, entry)) for entry in answer]

    def states(self, answer: Answer) -> list[State]:
        exact, form = self.in_back_end(answer), form_of(answer, len(self.problem.incoming))
        if form == "fluxes":
            states = self.carrying([q for (q,) in exact])
        elif form == "turns":
            states = self._carrying_turns(exact)
        else:
            states = [self._state(road, rho, w) for road, (rho, w) in enumerate(exact)]
        return list(map(self._unless_unchanged, states, self.problem.data)) if self.tolerance else states

    def _carrying_turns(self, turns: Answer) -> list[State]:
        """The shares are the solver's own. Where it keeps those of A, the states are those of its fluxes."""
        problem, zero, n = self.problem, self.diagram.zero, len(turns)
        fluxes, shares = [], []
        for i, (row, asked) in enumerate(zip(turns, problem.distribution, strict=True)):
            capacity = problem.capacities[i]
            flows = [self._within(q, zero, capacity, f"q{n + j + 1}{i + 1}") for j, q in enumerate(row)]
            fluxes.append(flux := sum(flows))
            is_fifo = all(self._near(q, share * flux) for q, share in zip(flows, asked, strict=True))
            shares.append(asked if is_fifo else [q / flux for q in flows])
        return self.carrying(fluxes, shares)

    def carrying(self, fluxes: Sequence[Real], shares: Sequence[Sequence[Real]] = ()) -> list[State]:
        """A flux above the demand or the supply still gets a state, so that Def. 3.2 can object to it."""
        problem, diagram, states = self.problem, self.diagram, []
        kept: list[Real] = []
        for i, (q, state, demand) in enumerate(zip(fluxes, problem.incoming, problem.demands, strict=True)):
            q = self._within(
                self._in_back_end(q), diagram.zero, problem.diagrams[i].q_max(state.w), f"q{i + 1}"
            )
            at_demand = self._meets(q, demand, state.w, partial(self._is_blocked, i))
            kept.append(demand if at_demand else q)
            states.append(incoming_state(diagram, state, kept[-1], at_demand))
        for j, state in enumerate(problem.outgoing):
            q, w = _inflow(problem, j, kept, shares or problem.distribution)
            supply, road = problem.supply(j, w), problem.diagrams[len(kept) + j]
            q = self._within(q, diagram.zero, road.q_max(w), f"q{len(kept) + j + 1}", supply)
            at_supply = self._meets(q, supply, w, partial(self._is_served, j, kept))
            # `outgoing_state` would keep a jam as it is, and the flux would vanish.
            states.append(outgoing_state(diagram, state, q, w, True) if at_supply else road.free_state(q, w))
        return states

    def _meets(self, q: Real, bound: Real, w: Real, falls_short: Callable[[], bool]) -> bool:
        """Near 0 an error is a share of the capacity, but `falls_short` may know why a flux is below."""
        if self._near(q, bound):
            return True
        if not (self.problem.tolerance or (self.tolerance and self.numbers.is_zero(bound))):
            return False
        return self._tiny(q - bound, w) and (self.numbers.compare(q, bound) > 0 or not falls_short())

    def _is_blocked(self, i: int) -> bool:
        w, shares = self.problem.incoming[i].w, self.problem.junction.distribution[i]
        supplies = (self.problem.supply(j, w) / share for j, share in enumerate(shares) if share)
        return not self.problem.junction.priority[i] or any(self._tiny(supply, w) for supply in supplies)

    def _is_served(self, j: int, fluxes: Sequence[Real]) -> bool:
        streams = zip(self.problem.junction.distribution, fluxes, self.problem.demands, strict=True)
        return all(q is demand for row, q, demand in streams if row[j])

    def _state(self, road: int, rho: Real, w: Real) -> State:
        diagram, datum = self.problem.diagrams[road], self.problem.data[road]
        w = self._within(w, diagram.w_low, diagram.w_high, f"w{road + 1}")
        w = datum.w if self._near(w, datum.w) else w
        state = diagram.state(self._within(rho, diagram.zero, diagram.rho_max(w), f"rho{road + 1}"), w)
        if not self.tolerance:
            return state
        landmarks = (
            diagram.state(diagram.sigma(w), w),
            diagram.state_at_speed(w, datum.v),
            diagram.congested_state(diagram.zero, w),
        )
        return next((landmark for landmark in landmarks if self._alike(state, landmark)), state)

    def _fault(self, states: Sequence[State]) -> str:
        """In words, what is plainly wrong with the fluxes. No verdict rests on this."""
        problem, n = self.problem, len(self.problem.incoming)
        for road, state in enumerate(states):
            with suppress(Undecided):
                bound = problem.demands[road] if road < n else problem.supply(road - n, state.w)
                if self.numbers.compare(state.q, bound) > 0:
                    q, most = apart(state.q, bound)
                    kind = "demand" if road < n else "supply"
                    return f"the flux {q} on road {road + 1} exceeds a {kind} of {most}"
        enters, leaves = (sum(float(state.q) for state in side) for side in (states[:n], states[n:]))
        capacity = sum(float(self.diagram.q_max(state.w)) * state.lanes for state in states)
        share = max(self.tolerance, FLOAT.tolerance) ** 0.5
        if abs(enters - leaves) > share * max(enters, leaves) + 8 * self.tolerance * capacity:
            return "a flux of {} enters the junction, and {} leaves it".format(*apart(enters, leaves))
        return ""

    def _in_back_end(self, value: Real) -> Real:
        if self.numbers is FLOAT and type(value) is float and 0 < value < math.inf:
            return value
        return self.numbers.number(Fraction(value)) if isinstance(value, int | float | Fraction) else value

    def _within(self, value: Real, low: Real, high: Real, name: str, supply: Real = None) -> Real:
        """`value`, moved into [low, high] if only rounding has put it outside."""
        for end, side in ((low, -1), (high, 1)):
            if self.numbers.compare(value, end) == side:
                if self.tolerance and abs(float(value - end)) <= self.tolerance * abs(float(high)):
                    return end
                asked, passed = apart(value, end)
                bounds = f"[{passed}, {float(high):.6g}]" if side < 0 else f"[{float(low):.6g}, {passed}]"
                more = "" if supply is None else f"; that exceeds a supply of {apart(value, supply)[1]}"
                raise NoAnswer(f"asks for {name} = {asked}, but the road admits only {bounds}{more}")
        return value

    def _near(self, a: Real, b: Real) -> bool:
        if self.tolerance:
            gap, share = a - b, self._in_back_end(self.tolerance) * b
            return self.numbers.compare(gap * gap, share * share) <= 0
        return self.numbers.compare(a, b) == 0

    def _tiny(self, q: Real, w: Real) -> bool:
        widest = float(max(state.lanes for state in self.problem.data))
        return abs(float(q)) < self.tolerance * widest * float(self.diagram.q_max(w))

    def _alike(self, a: State, b: State) -> bool:
        """Judged by the flux too: near σ, an error of τ in the flux is one of √τ in the density."""
        if not self._near(a.w, b.w):
            return False
        same_branch = self.diagram.congestion(a) * self.diagram.congestion(b) >= 0
        blur = self.problem.tolerance * b.lanes * float(self.diagram.rho_max(b.w))
        close = abs(float(a.rho) - float(b.rho)) < blur or self._near(a.rho, b.rho)
        return close or (same_branch and self._near(a.q, b.q))

    def _unless_unchanged(self, state: State, datum: State) -> State:
        return datum if self._alike(state, datum) else state
