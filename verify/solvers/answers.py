"""From what a solver returns to the states at the junction, or to the reason why it is no answer."""

import math
import numbers
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice
from typing import TYPE_CHECKING, Any

from model.aprsom import hbar, incoming_state, outgoing_state
from model.errors import Undecided
from model.flux.diagram import State
from model.junction import Solution
from model.numbers.backend import Real

if TYPE_CHECKING:
    from verify.solvers.problem import Problem

Answer = list[tuple[Real, ...]]
"""One (q,) for each incoming road, or one (ρ, w) for each road."""


class NoAnswer(Undecided):
    """The solver raised, hung or returned nonsense. The message goes on from "the solver"."""

    def __str__(self) -> str:
        return f"the solver {self.args[0]}"


def well_formed(returned: Any, n: int, m: int) -> Answer:
    if isinstance(returned, Solution):
        returned = returned.states
    wanted = f"expected {n} incoming fluxes or {n + m} pairs (rho, w)"
    if not isinstance(returned, Iterable) or isinstance(returned, str | bytes | Mapping | set):
        raise NoAnswer(f"returned an object of type {type(returned).__name__}; {wanted}")
    answer = [_entry(entry) for entry in islice(returned, n + m + 1)]
    if [len(entry) for entry in answer] not in ([1] * n, [2] * (n + m)):
        raise NoAnswer(f"returned a list of another length or form; {wanted}")
    return answer


def _entry(entry: Any) -> tuple[Real, ...]:
    if isinstance(entry, State):
        return _number(entry.rho), _number(entry.w)
    if isinstance(entry, Iterable) and not isinstance(entry, str) and getattr(entry, "ndim", True):
        return tuple(map(_number, islice(entry, 3)))
    return (_number(entry),)


def _number(value: Any) -> Real:
    """An int or a float of any library becomes Python's own."""
    value = value.item() if hasattr(value, "item") else value
    if isinstance(value, bool | complex) or not hasattr(value, "__float__"):
        raise NoAnswer(f"returned an object of type {type(value).__name__} in place of a real number")
    if isinstance(value, float) and not math.isfinite(value):
        raise NoAnswer(f"returned {value}")
    return int(value) if isinstance(value, numbers.Integral) else value


@dataclass(frozen=True)
class Reader:
    """With a `tolerance`, a number that close to one with a meaning (a demand, a supply) is taken for it."""

    problem: "Problem"
    tolerance: float = 0.0

    def solution(self, answer: Answer) -> Solution:
        problem = self.problem
        exact = [tuple(map(self._in_back_end, entry)) for entry in answer]
        if len(answer[0]) == 1:
            states = self.carrying([q for (q,) in exact])
        else:
            states = [self._state(road, rho, w) for road, (rho, w) in enumerate(exact)]
        if self.tolerance:
            states = list(map(self._unless_unchanged, states, problem.data))
        level = hbar(problem.diagram, problem.junction, problem.data)
        return Solution(tuple(states), len(problem.incoming), level)

    def carrying(self, fluxes: Sequence[Real]) -> list[State]:
        """A flux above the demand or the supply still gets a state, so that Def. 3.2 can object to it."""
        problem, diagram, states = self.problem, self.problem.diagram, []
        kept: list[Real] = []
        for i, (q, state, demand) in enumerate(zip(fluxes, problem.incoming, problem.demands, strict=True)):
            q = self._within(self._in_back_end(q), diagram.zero, diagram.q_max(state.w), f"q{i + 1}")
            at_demand = self._near(q, demand) or (diagram.numbers.is_zero(demand) and self._tiny(q, state.w))
            kept.append(demand if at_demand else q)
            states.append(incoming_state(diagram, state, kept[-1], at_demand))
        for j, state in enumerate(problem.outgoing):
            q, w = problem.inflow(j, kept)
            q = self._within(q, diagram.zero, diagram.q_max(w), f"q{len(kept) + j + 1}")
            states.append(outgoing_state(diagram, state, q, w, self._near(q, problem.supply(j, w))))
        return states

    def _state(self, road: int, rho: Real, w: Real) -> State:
        diagram, datum = self.problem.diagram, self.problem.data[road]
        w = self._within(w, diagram.w_low, diagram.w_high, f"w{road + 1}")
        w = datum.w if self._near(w, datum.w) else w
        state = diagram.state(self._within(rho, diagram.zero, diagram.rho_max(w), f"rho{road + 1}"), w)
        if not self.tolerance:
            return state
        if self._near(state.rho, diagram.rho_max(w)):
            return diagram.congested_state(diagram.zero, w)
        landmarks = (diagram.state(diagram.sigma(w), w), diagram.state_at_speed(w, datum.v))
        return next((landmark for landmark in landmarks if self._alike(state, landmark)), state)

    def _in_back_end(self, value: Real) -> Real:
        plain = isinstance(value, int | float | Fraction)
        return self.problem.diagram.numbers.number(Fraction(value)) if plain else value

    def _within(self, value: Real, low: Real, high: Real, name: str) -> Real:
        """`value`, moved into [low, high] if only rounding has put it outside."""
        compare = self.problem.diagram.numbers.compare
        for end, side in ((low, -1), (high, 1)):
            if compare(value, end) == side:
                if abs(float(value - end)) <= self.tolerance * abs(float(high)):
                    return end
                bounds = f"[{float(low):.6g}, {float(high):.6g}]"
                raise NoAnswer(f"asks for {name} = {float(value):.6g}, but the road admits only {bounds}")
        return value

    def _near(self, a: Real, b: Real) -> bool:
        numbers = self.problem.diagram.numbers
        if self.tolerance:
            gap, share = a - b, self._in_back_end(self.tolerance) * b
            return numbers.compare(gap * gap, share * share) <= 0
        return numbers.compare(a, b) == 0

    def _tiny(self, q: Real, w: Real) -> bool:
        return float(q) < self.tolerance * float(self.problem.diagram.q_max(w))

    def _alike(self, a: State, b: State) -> bool:
        """Judged by the flux too: near σ, an error of τ in the flux is one of √τ in the density."""
        if not self._near(a.w, b.w):
            return False
        same_branch = self.problem.diagram.congestion(a) * self.problem.diagram.congestion(b) >= 0
        return self._near(a.rho, b.rho) or (same_branch and self._near(a.q, b.q))

    def _unless_unchanged(self, state: State, datum: State) -> State:
        return datum if self._alike(state, datum) else state
