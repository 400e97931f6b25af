"""Give a step a budget of CPU time: sympy and exact algebra have no limits of their own.

The clock is the thread's CPU time, so a busy machine takes nothing from a budget. A timer's signal ends the
step between two Python instructions, as Ctrl-C would. That needs the main thread and a POSIX system;
elsewhere, and in one long call of C code, only a `Sandbox` can end it.
"""

import os
import signal
import threading
import time
from collections.abc import Callable
from types import FrameType
from typing import Any, TypeVar

from model.errors import InputError, Undecided

T = TypeVar("T")

MAX_SECONDS = 500_000
_TICK = 0.05
_TO_UNWIND = 1.0
"""A step that swallows its interruption gets another after this many seconds."""

_deadlines: list[float] = []
"""Of the budgets in force, the outermost first."""


class OutOfTime(Undecided):
    """A step has used up its budget."""


class _Spent(BaseException):
    """No `except Exception` on the way takes it for the answer of a smaller step, and remembers that."""

    def __init__(self, depth: int) -> None:
        self.depth = depth


def checked_budget(seconds: float) -> float:
    """One that a user has given."""
    if not 0 < seconds <= MAX_SECONDS:
        raise InputError(f"expected seconds, above 0 and at most {MAX_SECONDS:,}", "budget")
    return float(seconds)


def within(seconds: float, work: Callable[..., T], *arguments: Any) -> T:
    """`work(*arguments)`, or `OutOfTime`. Budgets may be nested."""
    if not hasattr(signal, "setitimer") or threading.current_thread() is not threading.main_thread():
        return work(*arguments)
    depth = len(_deadlines)
    if not depth:
        handler = signal.signal(signal.SIGPROF, _look_at_the_clock)
        timer = signal.setitimer(signal.ITIMER_PROF, _TICK, _TICK)
    try:
        try:
            _deadlines.append(time.thread_time() + seconds)
            return work(*arguments)
        finally:
            del _deadlines[depth:]
    except _Spent as spent:
        del _deadlines[depth:]
        if spent.depth != depth:
            raise
        raise OutOfTime(f"it needs more than its budget of {seconds:.3g} s") from None
    finally:
        if not depth:
            signal.setitimer(signal.ITIMER_PROF, *timer)
            signal.signal(signal.SIGPROF, signal.SIG_IGN)  # drops a last tick, which would end the process
            signal.signal(signal.SIGPROF, handler or signal.SIG_DFL)


def _look_at_the_clock(_: int, frame: FrameType | None) -> None:
    if frame and (frame.f_code.co_name == "__del__" or frame.f_code.co_filename.endswith("weakref.py")):
        return  # Python would print the exception and go on
    now = time.thread_time()
    for depth, deadline in enumerate(_deadlines):
        if now > deadline:
            _deadlines[depth:] = [now + _TO_UNWIND] * (len(_deadlines) - depth)
            raise _Spent(depth)


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_deadlines.clear)  # a copy has no timer
