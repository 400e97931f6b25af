"""A user's function as a `Solver`.

Every problem goes to the sandbox first, in floats, where a hang or a crash can be survived. A solver that
can compute exactly is then called again in this process, with the numbers of the back end at hand.
"""

import uuid
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from itertools import chain, islice
from typing import Any, NamedTuple, TypeVar

from model.errors import Undecided
from model.flux.diagram import Diagram, State
from model.flux.spec import ModelSpec
from model.junction import Junction, Solution
from model.numbers.rounded import FLOAT
from verify.sandbox import Sandbox, Stopped, TimedOut
from verify.solvers import probe
from verify.solvers.answers import Answer, NoAnswer, is_exact
from verify.solvers.calling import Lost, Raised, call, call_in_floats, in_floats, overdue, warm_up
from verify.solvers.flows import Flows
from verify.solvers.problem import Problem, Reader
from verify.solvers.source import Cold, Source, holds_compiled_code, install, options_of, snapshot_of

T = TypeVar("T")

SECONDS = 1.0
TOLERANCE = 1e-9
IMPORT_SECONDS = 120

_FIRST_CALL = 5
"""A solver's first call may take this many times as long, since it may compile or import something."""
_EXACT_CALL = 60
_GRACE = 2
"""Seconds on the clock, for a busy machine."""

_sandbox = Sandbox()
_warm: set[tuple[Source, ModelSpec]] = set()


class Floats(NamedTuple):
    tolerance: float
    reason: str


def fork_sandbox() -> None:
    """Before a task that may run a solver's code. A process that is started within one has to load ours."""
    _sandbox.fork()


def in_sandbox(seconds: float, function: Callable[..., T], *arguments: Any) -> T:
    """For other work that runs solvers' code. Raises `Stopped` if the process had to be ended."""
    try:
        return _sandbox.call(seconds, function, *arguments)
    except (Stopped, KeyboardInterrupt):
        _warm.clear()
        raise


Watcher = Callable[[Junction, Sequence[State], NoAnswer], None]


class ForeignSolver:
    """The solver as its files are now. It stays so, also in any process that it is sent to."""

    def __init__(self, reference: str) -> None:
        self.source = Source(reference, uuid.uuid4().hex)
        fork_sandbox()
        options = self._load(options_of, snapshot_of(reference))
        self.code, self.seconds = options.code, options.seconds or SECONDS
        self.last_failure = ""
        self._watcher: Watcher | None = None
        self.floats = self._probed(options.tolerance)

    def __call__(self, diagram: Diagram, junction: Junction, states: Sequence[State]) -> Solution:
        return self._ask(diagram, junction, states, lambda problem, answer: Reader(problem).solution(answer))

    def flows(self, diagram: Diagram, junction: Junction, states: Sequence[State]) -> Flows:
        return self._ask(diagram, junction, states, Flows)

    def _ask(
        self,
        diagram: Diagram,
        junction: Junction,
        states: Sequence[State],
        read: Callable[[Problem, Answer], T],
    ) -> T:
        problem = Problem(diagram, junction, tuple(states), self.floats.tolerance if self.floats else 0.0)
        rounded = list(map(in_floats, states))
        try:
            return read(problem, self._answer(problem, rounded))
        except NoAnswer as failure:
            self.last_failure = str(failure)
            if self._watcher:
                self._watcher(junction, rounded, failure)
            raise

    @contextmanager
    def watched(self, watcher: Watcher) -> Iterator[None]:
        """`watcher` hears of each problem that gets no answer."""
        self._watcher = watcher
        try:
            yield
        finally:
            self._watcher = None

    def _answer(self, problem: Problem, rounded: Sequence[State]) -> Answer:
        model = problem.diagram.model.spec
        arguments = (self.source, model, problem.junction, rounded, problem.tolerance)
        if self.floats or problem.diagram.numbers is FLOAT:
            return self._sandboxed(model, self.seconds, call_in_floats, *arguments)
        try:
            self._sandboxed(model, self.seconds, call_in_floats, *arguments)
        except Lost:
            raise
        except NoAnswer:
            return self._precise(problem, fails_in_floats=True)
        return self._precise(problem, fails_in_floats=False)

    def _precise(self, problem: Problem, fails_in_floats: bool) -> Answer:
        """What goes wrong here alone may be the fault of our numbers, and is not held against the solver."""
        advice = "if it works in floats, set TOLERANCE in its module"
        install(self.source, self.code)
        try:
            answer = call(self.source, problem, _EXACT_CALL * self.seconds)
        except (Lost, Raised) as failure:
            if isinstance(failure, Raised) and (fails_in_floats or "ZeroDivisionError" in failure.args):
                raise
            raise Undecided(f"in {problem.diagram.numbers.name} arithmetic {failure}; {advice}") from None
        if problem.diagram.numbers.rigorous and not is_exact(answer):
            # Nonsense is nonsense in any arithmetic, but the precision is not known.
            floats = [tuple(map(float, entry)) for entry in answer]
            Reader(replace(problem, tolerance=probe.COARSEST)).solution(floats)
            raise Undecided(f"the solver returns a float for exact data; {advice}")
        return answer

    def _probed(self, stated: float | None) -> Floats | None:
        if stated:
            return Floats(stated, "its module sets TOLERANCE")
        reasons = islice(self._probes(probe.why_rounded, probe.PROBES), probe.ANSWERED)
        reason = next(filter(None, reasons), None)
        if reason is None:
            return None
        numbers = chain.from_iterable(self._probes(probe.returned, probe.FLOAT_PROBES))
        tolerance, how = probe.precision(numbers) or (TOLERANCE, reason)
        return Floats(max(tolerance, TOLERANCE), how)

    def _probes(self, function: Callable[..., T], most: int) -> Iterator[T]:
        for count in range(most):
            seconds = self.seconds * (1 if count else _FIRST_CALL)
            try:
                yield self._sandboxed(probe.MODEL, seconds, function, self.source, count)
            except Lost:
                break
            except Undecided:
                continue

    def _sandboxed(self, model: ModelSpec, seconds: float, function: Callable[..., T], *arguments: Any) -> T:
        """`function` keeps to `seconds` of CPU time by itself, unless it sleeps or is stuck in C."""
        patience = 2 * seconds + _GRACE
        if (self.source, model) not in _warm:
            self._load(warm_up, self.code, model)
            _warm.add((self.source, model))
        try:
            return _sandbox.call(patience, function, *arguments, seconds)
        except Cold:
            _warm.clear()
            return self._sandboxed(model, seconds, function, *arguments)
        except Stopped as error:
            _warm.clear()
            raise Lost(overdue(patience) if isinstance(error, TimedOut) else "ends its process") from None
        except KeyboardInterrupt:  # the next process must not start on the solver's time
            _warm.clear()
            raise

    def _load(self, function: Callable[..., T], *arguments: Any) -> T:
        try:
            if _sandbox.call(IMPORT_SECONDS, holds_compiled_code, self.source):
                _sandbox.close()
                _warm.clear()
            return _sandbox.call(IMPORT_SECONDS, function, self.source, *arguments)
        except Stopped as error:
            _warm.clear()
            raise self.source.error(f"cannot be imported: {error}") from None
