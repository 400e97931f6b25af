"""A user's function as a `Solver`.

Every problem goes to the sandbox first, in floats, where a hang or a crash can be survived. A solver that
can compute exactly is then called again in this process, with the numbers of the back end at hand.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple, TypeVar

from model.errors import Undecided
from model.flux.diagram import Diagram, State
from model.flux.spec import ModelSpec
from model.junction import Junction, Solution
from model.numbers.rounded import FLOAT
from verify.sandbox import Sandbox, Stopped, TimedOut
from verify.solvers import probe
from verify.solvers.answers import Answer, NoAnswer, Reader
from verify.solvers.calling import Lost, Raised, call, call_in_floats, in_floats, overdue, warm_up
from verify.solvers.problem import Problem
from verify.solvers.source import Source, options_of

T = TypeVar("T")

SECONDS = 1.0
TOLERANCE = 1e-9
IMPORT_SECONDS = 120

_FIRST_CALL = 5
"""A solver's first call may take this many times as long, since it may compile or import something."""
_EXACT_CALL = 60

_sandbox = Sandbox()
_warm: set[tuple[Source, ModelSpec]] = set()


class Floats(NamedTuple):
    tolerance: float
    reason: str


Watcher = Callable[[Junction, Sequence[State], NoAnswer], None]


class ForeignSolver:
    def __init__(self, source: Source) -> None:
        self.source = source
        options = self._load(options_of, source)
        self.digest, self.seconds = options.digest, options.seconds or SECONDS
        self.last_failure = ""
        self._watcher: Watcher | None = None
        reason = "its module sets TOLERANCE" if options.tolerance else self._why_rounded()
        self.floats = Floats(options.tolerance or TOLERANCE, reason) if reason else None

    def __call__(self, diagram: Diagram, junction: Junction, states: Sequence[State]) -> Solution:
        problem = Problem(diagram, junction, tuple(states))
        rounded = list(map(in_floats, states))
        try:
            answer = self._answer(problem, rounded)
            return Reader(problem, self._tolerance(diagram)).solution(answer)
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

    def _tolerance(self, diagram: Diagram) -> float:
        if self.floats:
            return self.floats.tolerance
        return FLOAT.tolerance if diagram.numbers is FLOAT else 0.0

    def _answer(self, problem: Problem, rounded: Sequence[State]) -> Answer:
        model = problem.diagram.model.spec
        arguments = (self.source, model, problem.junction, rounded)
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
        try:
            answer = call(self.source, problem, _EXACT_CALL * self.seconds)
        except (Lost, Raised) as failure:
            if isinstance(failure, Raised) and (fails_in_floats or "ZeroDivisionError" in failure.args):
                raise
            raise Undecided(f"in {problem.diagram.numbers.name} arithmetic {failure}; {advice}") from None
        if problem.diagram.numbers.rigorous and any(isinstance(x, float) for entry in answer for x in entry):
            Reader(problem, TOLERANCE).solution(answer)  # nonsense is nonsense in any arithmetic
            raise Undecided(f"the solver returns a float for exact data; {advice}")
        return answer

    def _why_rounded(self) -> str:
        for count in range(probe.PROBES):
            seconds = self.seconds * (1 if count else _FIRST_CALL)
            try:
                if reason := self._sandboxed(probe.MODEL, seconds, probe.why_rounded, self.source, count):
                    return reason
            except Lost:
                break
            except Undecided:
                continue
        return ""

    def _sandboxed(self, model: ModelSpec, seconds: float, function: Callable[..., T], *arguments: Any) -> T:
        """`function` keeps to `seconds` of CPU time by itself, unless it sleeps or is stuck in C."""
        if (self.source, model) not in _warm:
            self._load(warm_up, self.source, model)
            _warm.add((self.source, model))
        patience = 2 * seconds + 2
        try:
            return _sandbox.call(patience, function, *arguments, seconds)
        except Stopped as error:
            _warm.clear()
            raise Lost(overdue(patience) if isinstance(error, TimedOut) else "ends its process") from None

    def _load(self, function: Callable[..., T], *arguments: Any) -> T:
        try:
            return _sandbox.call(IMPORT_SECONDS, function, *arguments)
        except Stopped as error:
            _warm.clear()
            raise self.source.error(f"cannot be imported: {error}") from None
