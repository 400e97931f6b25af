"""A solver on symbols, in the form in which the subjects call it."""

import inspect
import io
from collections import defaultdict
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, nullcontext, redirect_stdout
from functools import partial
from typing import Any

from model import aprsom as code
from model.flux.diagram import Diagram, State
from model.junction import Junction, Solution, Solver
from model.numbers.backend import Real
from verify.proof.solver.symbols import calling
from verify.proof.symbolic.diagram import PathDiagram
from verify.proof.symbolic.signs import Signs
from verify.proof.symbolic.tree import Path
from verify.solvers.answers import Answer, NoAnswer, well_formed
from verify.solvers.flows import Flows
from verify.solvers.problem import Problem, Reader
from verify.solvers.source import described


class AnyJunction(Junction):
    """Its shares are symbols."""

    def __post_init__(self) -> None:
        pass


class PathProblem(Problem):
    def states(self, fluxes: Sequence[Real]) -> list[State]:
        return _Reader(self).carrying(fluxes)


def _sent(diagram: PathDiagram, state: State, q: Real) -> State:
    return diagram.state(diagram.ask("sent", state.rho, state.w, q), state.w)


def _received(diagram: PathDiagram, state: State, q: Real, mix: Real) -> State:
    return diagram.state(diagram.ask("received", state.rho, state.w, q, mix), mix)


class _Reader(Reader):
    """Within the demands and the supplies, the code for one road has a run of its own, in `facts`."""

    diagram: PathDiagram

    def carrying(self, fluxes: Sequence[Real], shares: Sequence[Sequence[Real]] = ()) -> list[State]:
        problem, fluxes = self.problem, list(map(self._in_back_end, fluxes))
        if all(0 <= q <= demand for q, demand in zip(fluxes, problem.demands, strict=True)):
            rows = zip(shares or problem.distribution, fluxes, strict=True)
            flows = Flows(problem, [tuple(share * q for share in row) for row, q in rows])
            if all(q <= flows.supply(j) for j, q in enumerate(flows.outgoing)):
                exits = enumerate(zip(problem.outgoing, flows.outgoing, strict=True))
                return [
                    *map(partial(_sent, self.diagram), problem.incoming, fluxes),
                    *(_received(self.diagram, state, q, flows.mix(j)) for j, (state, q) in exits),
                ]
        return super().carrying(fluxes, shares)

    def _in_back_end(self, value: Real) -> Real:
        return self.numbers.number(value)

    def _within(self, value: Real, low: Real, high: Real, name: str, supply: Real = None) -> Real:
        if not low <= value <= high:
            raise NoAnswer(f"asks for a {name} that the road does not admit")
        return value


Inputs = tuple[Any, ...]


class PathSolver:
    """The paths of each call are worked out once. `answers` has each path's, by the call's inputs."""

    def __init__(self) -> None:
        self.answers: dict[Inputs, list[tuple[Signs, Answer]]] = defaultdict(list)
        self.calls, self.needs_hbar = 0, False
        self.too_long = ""
        """Why even one call could not be followed to the end. Other claims need not find that out again."""

    def is_unfinished(self, path: Path) -> bool:
        """Whether no call from there has been followed along all its paths."""
        return not any(
            inspect.getgeneratorstate(x.rest) == inspect.GEN_CLOSED for x in path.outcomes.values()
        )

    def _once(self, problem: Problem, call: Callable[[PathProblem], Answer]) -> Answer:
        numbers: Any = problem.diagram.numbers
        key = inputs(problem.junction, problem.data)
        self.calls += 1
        if self.too_long:
            numbers.give_up(self.too_long)

        def answer() -> Answer:
            try:  # a problem remembers what it has worked out, so each path has its own
                found = call(PathProblem(problem.diagram, problem.junction, problem.data))
            except NoAnswer as failure:
                numbers.stop(str(failure))
            except (Exception, SystemExit) as error:
                numbers.stop(f"on symbols the solver raises {described(error)}")
            self.answers[key].append((numbers.path.signs, found))
            return found

        return numbers.once((self, key), answer)  # type: ignore[no-any-return]

    def answer(self, problem: PathProblem) -> Answer:
        raise NotImplementedError

    def flows(self, diagram: Diagram, junction: Junction, states: Sequence[State]) -> Flows:
        problem = PathProblem(diagram, junction, tuple(states))
        return Flows(problem, self._once(problem, self.answer))

    def __call__(self, diagram: Diagram, junction: Junction, states: Sequence[State]) -> Solution:
        flows = self.flows(diagram, junction, states)
        found = _Reader(flows.problem).states(flows.answer)
        return Solution(tuple(found), junction.shape.n, self.hbar(diagram, junction, states))

    def hbar(self, diagram: Diagram, junction: Junction, states: Sequence[State]) -> Real:
        """It has paths of its own, so it is worked out only for a claim that speaks of it."""
        return code.hbar(diagram, junction, states) if self.needs_hbar else diagram.zero


class OfTheProtocol(PathSolver):
    """`watching` is entered for each call."""

    def __init__(
        self,
        function: Callable[[Problem], Any],
        watching: Callable[[], AbstractContextManager[None]] = nullcontext,
    ) -> None:
        super().__init__()
        self.function, self.watching = function, watching

    def answer(self, problem: PathProblem) -> Answer:
        with redirect_stdout(io.StringIO()), self.watching():
            answer = well_formed(self.function(problem), *problem.junction.shape)
            return [tuple(map(problem.diagram.numbers.number, entry)) for entry in answer]


def _as_read(is_as_read: bool, q: Real) -> State:
    """Only the flux is kept, so the state must be the one that `_Reader` makes of it."""
    if not is_as_read:
        raise NoAnswer("gives a road a state other than that of its flux")
    return State(None, None, None, q)


def _incoming(diagram: Diagram, state: State, q: Real, at_demand: bool) -> State:
    demand = diagram.demand(state)
    return _as_read(q == demand if at_demand else 0 <= q < demand, q)


def _outgoing(diagram: Diagram, state: State, q: Real, w: Real, at_supply: bool) -> State:
    supply = diagram.supply(w, state.v)
    return _as_read(q == supply if at_supply else q < supply or q == supply == 0, q)


class _Growth(code.Growth):
    solution = calling(code.Growth.solution, incoming_state=_incoming, outgoing_state=_outgoing)


class OnAprsom(PathSolver):
    """APRSOM's own code, or a `Solver` that hands its problem on to that."""

    def __init__(self, solver: Solver) -> None:
        super().__init__()
        own = calling(code.aprsom, Growth=_Growth)
        self.solver = own if solver is code.aprsom else calling(solver, aprsom=own)

    def answer(self, problem: PathProblem) -> Answer:
        solution = self.solver(problem.diagram, problem.junction, problem.data)
        return [(problem.diagram.numbers.number(state.q),) for state in solution.states[: solution.n]]


def inputs(junction: Junction, states: Sequence[State]) -> Inputs:
    shares = (x for row in (junction.priority, *junction.distribution) for x in row)
    numbers: list[Any] = [*shares, *(x for state in states for x in (state.rho, state.w))]
    return junction.mode, *(x.term for x in numbers)
