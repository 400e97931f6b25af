"""Call a user's function under a limit on its CPU time. In floats, this happens inside the sandbox."""

import signal
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, redirect_stdout
from dataclasses import replace
from typing import Any

from model.errors import Undecided
from model.flux.choice import diagram_of
from model.flux.diagram import State
from model.flux.spec import ModelSpec
from model.junction import Junction
from model.numbers.record import without_rounding
from model.numbers.rounded import FLOAT
from verify.solvers.answers import Answer, NoAnswer, well_formed
from verify.solvers.problem import Problem, accepting_rationals
from verify.solvers.snapshot import Snapshot
from verify.solvers.source import Cold, Source, described, install, running

_warm: set[tuple[Source, ModelSpec]] = set()


class Lost(NoAnswer):
    """The solver hung, or took its process down. Each such call is costly."""


class Raised(NoAnswer):
    """The solver raised an exception; the second argument is the name of its type."""


class _TimeIsUp(BaseException):
    """Not an `Exception`, so that the solver's own handlers let it through."""


def _ring(*_: object) -> None:
    raise _TimeIsUp


@contextmanager
def _cpu_limit(seconds: float) -> Iterator[None]:
    """Interrupts Python code. Code that sleeps or is stuck in C is left to the sandbox."""
    if not hasattr(signal, "setitimer") or threading.current_thread() is not threading.main_thread():
        yield
        return
    handler = signal.signal(signal.SIGPROF, _ring)
    signal.setitimer(signal.ITIMER_PROF, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
        signal.signal(signal.SIGPROF, handler)


def call(source: Source, problem: Problem, seconds: float) -> Answer:
    problem = replace(problem, diagram=accepting_rationals(problem.diagram))
    with running(source) as function:
        try:
            with redirect_stdout(sys.stderr), _cpu_limit(seconds), without_rounding():
                return well_formed(function(problem), *problem.junction.shape)
        except _TimeIsUp:
            raise Lost(overdue(seconds)) from None
        except NoAnswer:
            raise
        except (Exception, SystemExit) as error:
            if isinstance(error, Undecided) and problem.diagram.numbers is not FLOAT:
                raise  # our arithmetic gave up, not the solver
            raise Raised(f"raises {described(error)}", type(error).__name__) from None


def in_floats(state: State) -> State:
    """Speed and flux are rounded too, since working them out again would lose digits near a jam."""
    return State(float(state.rho), float(state.w), float(state.v), float(state.q), state.lanes)


def overdue(seconds: float) -> str:
    return f"hangs: no answer within {seconds:g} s (if it is only slow, set SECONDS in its module)"


def warm_up(source: Source, code: Snapshot, model: ModelSpec) -> None:
    """What takes long once, so that it does not count against the solver's time."""
    install(source, code)
    diagram_of(model, FLOAT)
    with running(source):
        _warm.add((source, model))


def call_in_floats(
    source: Source,
    model: ModelSpec,
    junction: Junction,
    data: Sequence[State],
    tolerance: float,
    seconds: float,
) -> Answer:
    if (source, model) not in _warm:
        raise Cold
    if hasattr(signal, "setitimer"):  # ends this process, should it be stuck in C when its caller dies
        signal.setitimer(signal.ITIMER_VIRTUAL, 60 + 10 * seconds)
    answer = call(source, Problem(diagram_of(model, FLOAT), junction, tuple(data), tolerance), seconds)
    return [tuple(map(_finite, entry)) for entry in answer]


def _finite(value: Any) -> float:
    try:
        number = float(value)
    except (TypeError, ValueError, OverflowError):
        raise NoAnswer(f"returned an object of type {type(value).__name__} that is no float") from None
    if number - number != 0:
        raise NoAnswer(f"returned {number}")
    return number
