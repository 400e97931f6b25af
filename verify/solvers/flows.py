"""A solver's answer as fluxes, just as it gives them.

No state has to carry them, so a flux that no road admits still has a value. Reading fluxes takes field
operations and comparisons alone.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from model.aprsom import mixture
from model.flux.diagram import Diagram, State
from model.junction import Junction, Solver
from model.numbers.backend import Real
from verify.solvers.answers import Answer, form_of
from verify.solvers.problem import Problem, Reader


@dataclass(frozen=True)
class Flows:
    problem: Problem
    answer: Answer

    @cached_property
    def form(self) -> str:
        return form_of(self.answer, len(self.problem.incoming))

    @cached_property
    def _numbers(self) -> Answer:
        return Reader(self.problem).in_back_end(self.answer)

    @cached_property
    def _states(self) -> list[State]:
        return Reader(self.problem).states(self.answer)

    @cached_property
    def incoming(self) -> list[Real]:
        if self.form == "states":
            return [state.q for state in self._states[: len(self.problem.incoming)]]
        return [sum(row[1:], row[0]) for row in self._numbers]

    def turn(self, i: int, j: int) -> Real:
        """The flux from incoming road i into outgoing road j. Unless the solver gives it, it follows A."""
        if self.form == "turns":
            return self._numbers[i][j]
        return self.problem.distribution[i][j] * self.incoming[i]

    @cached_property
    def outgoing(self) -> list[Real]:
        n, m = self.problem.junction.shape
        if self.form == "states":
            return [state.q for state in self._states[n:]]
        return [sum(self.turn(i, j) for i in range(n)) for j in range(m)]

    def mix(self, j: int) -> Real:
        """The ŵ of those who enter outgoing road j."""
        problem = self.problem
        if self.form == "states":
            return self._states[len(problem.incoming) + j].w
        own = problem.outgoing[j].w
        if all(state.w is own for state in problem.incoming):
            return own
        streams = [(self.turn(i, j), state.w) for i, state in enumerate(problem.incoming)]
        return mixture(problem.diagram, [(q, w) for q, w in streams if q > 0], own)[1]

    def supply(self, j: int) -> Real:
        return self.problem.supply(j, self.mix(j))

    def change(self, other: "Flows", order: Sequence[int] | None = None) -> Real:
        """The sum of |Δq| over the turns, or over the outgoing roads if that is larger.

        `order` has the place in `other` of each road.
        """
        n, m = self.problem.junction.shape
        places = order or range(n + m)
        ins, outs = list(enumerate(places[:n])), list(enumerate(k - n for k in places[n:]))
        numbers = self.problem.diagram.numbers

        def total(pairs: Sequence[tuple[Real, Real]]) -> Real:
            return sum(abs(numbers.difference(a, b)) for a, b in pairs)

        forms = {self.form, other.form}
        if "turns" in forms:
            moved = total([(self.turn(i, j), other.turn(a, b)) for i, a in ins for j, b in outs])
        else:  # each row of A sums to 1
            moved = total([(self.incoming[i], other.incoming[a]) for i, a in ins])
        if "states" not in forms:
            return moved
        return numbers.maximum(moved, total([(self.outgoing[j], other.outgoing[b]) for j, b in outs]))


def flows_of(solver: Solver, diagram: Diagram, junction: Junction, states: Sequence[State]) -> Flows:
    """A solver of the protocol has a method `flows`. One that is built on states follows A by itself."""
    if own := getattr(solver, "flows", None):
        return own(diagram, junction, states)  # type: ignore[no-any-return]
    solution = solver(diagram, junction, states)
    fluxes: Answer = [(state.q,) for state in solution.states[: solution.n]]
    return Flows(Problem(diagram, junction, tuple(states)), fluxes)
