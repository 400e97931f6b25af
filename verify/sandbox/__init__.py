"""Call a function in a process that can be ended: z3 may ignore its limits, and users' code may hang."""

import atexit
import math
import os
import pickle
import sys
import threading
import time
import traceback
from collections.abc import Callable
from contextlib import suppress
from multiprocessing import connection
from subprocess import Popen
from typing import Any, TypeVar

import psutil

from verify.sandbox import reaper
from verify.sandbox.reaper import end_family
from verify.sandbox.starting import Copy, copy, own_interpreter, python
from verify.sandbox.streams import forgiving

T = TypeVar("T")

_TAG_BYTES = 8
_LOOK_SECONDS = 0.5


class Stopped(Exception):
    """The call ran out of time, or its process died."""


class TimedOut(Stopped):
    """The call ran out of time."""


def _afresh(handle: int) -> Popen[bytes]:
    code = f"import sys; sys.path[:] = sys.argv[1:]; from verify.sandbox import serve; serve({handle})"
    return python("-c", code, handle=handle)


def _cpu_time(process: Popen[bytes] | Copy) -> float:
    """Of its first thread: those of a numerical library may spin beside it."""
    try:
        first = psutil.Process(process.pid).threads()[0]
    except (psutil.Error, IndexError):
        return 0
    return float(first.user_time + first.system_time)


class Sandbox:
    """One helper process, started at the first call and again after it has been ended."""

    def __init__(self) -> None:
        self._owner = 0
        self._own()
        atexit.register(self.close)

    def _own(self) -> None:
        """A forked copy must neither talk to its parent's helper nor end it."""
        if self._owner != os.getpid():
            self._owner, self._lock = os.getpid(), threading.Lock()
            self._processes: list[Popen[bytes] | Copy] = []  # the helper, then its reaper

    def fork(self) -> None:
        """Start the helper now, as a copy of this process, if that is safe. For use between tasks."""
        self._own()
        if not self._is_running():
            self._start(lambda handle: copy(serve, handle))

    def call(
        self, seconds: float, function: Callable[..., T], *arguments: Any, cpu_seconds: float = math.inf
    ) -> T:
        """`function` and its arguments must pickle. What it raises is raised here."""
        self._own()
        question = pickle.dumps((function, arguments))
        with self._lock:
            try:
                answer = self._ask(question, seconds, cpu_seconds)
            except BaseException:  # Ctrl-C too: the helper may still be at work on this question
                self.close()
                raise
        raised, value = pickle.loads(answer)
        if raised:
            raise value
        return value  # type: ignore[no-any-return]

    def _ask(self, question: bytes, seconds: float, cpu_seconds: float) -> bytes:
        if not self._is_running():
            self._start(_afresh)
        if len(processes := self._processes) == 1:  # until its first call, a helper sees its pipe close
            processes.append(python("-S", reaper.__file__, self._owner, processes[0].pid))
        tag = os.urandom(_TAG_BYTES)
        try:
            self._pipe.send_bytes(tag + question)
            self._await(seconds, cpu_seconds)
            answer = self._pipe.recv_bytes()
        except (EOFError, OSError):
            raise Stopped("its process died") from None
        if not answer.startswith(tag):
            raise Stopped("its process answered another question")
        return answer[_TAG_BYTES:]

    def _await(self, seconds: float, cpu_seconds: float) -> None:
        end = time.monotonic() + seconds
        if cpu_seconds < math.inf:
            helper = self._processes[:1]  # none, if another thread has closed it
            limit = sum(map(_cpu_time, helper)) + cpu_seconds
            while time.monotonic() < end - _LOOK_SECONDS and not self._pipe.poll(_LOOK_SECONDS):
                if sum(map(_cpu_time, helper)) > limit:
                    raise TimedOut(f"no answer within {cpu_seconds:g} s of CPU time")
        if not self._pipe.poll(max(end - time.monotonic(), 0)):
            raise TimedOut(f"no answer within {seconds:g} s")

    def _is_running(self) -> bool:
        return any(helper.poll() is None for helper in self._processes[:1])

    def _start(self, how: Callable[[int], Popen[bytes] | Copy | None]) -> None:
        self.close()
        self._pipe, theirs = connection.Pipe()
        with theirs:
            if helper := how(theirs.fileno()):
                self._processes.append(helper)

    def close(self) -> None:
        """Also from another thread, whose call then raises `Stopped`."""
        self._own()
        processes, self._processes = self._processes, []
        for process in processes:
            end_family(process.pid)
        for process in processes:
            process.wait()


def serve(handle: int) -> None:
    """The helper's side. It has no thread, so the function is free to fork."""
    if sys.platform == "win32":
        os.set_handle_inheritable(handle, False)
        pipe = connection.PipeConnection(handle)
    else:
        os.set_inheritable(handle, False)
        pipe = connection.Connection(handle)
    with suppress(OSError):
        os.dup2(2, 1)  # whatever the function prints must stay out of the caller's results
    sys.stdout = sys.stderr = forgiving(sys.stderr)
    own_interpreter()
    try:
        while True:
            question = pipe.recv_bytes()
            pipe.send_bytes(question[:_TAG_BYTES] + _answer(question[_TAG_BYTES:]))
    except (EOFError, OSError):
        pass  # the caller is gone
    except Exception:
        traceback.print_exc()
    finally:
        end_family(os.getpid())


def _answer(question: bytes) -> bytes:
    try:
        function, arguments = pickle.loads(question)
        return pickle.dumps((False, function(*arguments)))
    except Exception as error:
        return pickle.dumps((True, error))
