"""Call a function in a process that can be ended: z3 may ignore its limits, and users' code may hang."""

import atexit
import faulthandler
import os
import pickle
import queue
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import IO, Any, TypeVar

T = TypeVar("T")

_GRACE = 2
_START = "import sys; sys.path[:] = sys.argv[1:]; from verify.sandbox import serve; serve()"


class Stopped(Exception):
    """The call ran out of time, or its process died."""


class TimedOut(Stopped):
    """The call ran out of time."""


def _relay(stream: IO[bytes], messages: "queue.Queue[Any]", at_end: Callable[[], object]) -> None:
    with suppress(EOFError, OSError, ValueError, pickle.UnpicklingError):
        while True:
            messages.put(pickle.load(stream))
    at_end()
    stream.close()


class Sandbox:
    """One helper process, started at the first call and again after it has been ended."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._lock = threading.Lock()
        atexit.register(self.close)

    def call(self, seconds: float, function: Callable[..., T], *arguments: Any) -> T:
        """`function` and its arguments must pickle. What it raises is raised here."""
        with self._lock:
            process = self._process or self._start()
            assert process.stdin is not None
            try:
                pickle.dump((seconds, pickle.dumps((function, arguments))), process.stdin)
                process.stdin.flush()
                answer = self._answers.get(timeout=seconds)
            except queue.Empty:
                self.close()
                raise TimedOut(f"no answer within {seconds:g} s") from None
            except (OSError, ValueError):  # the pipe is broken or closed
                answer = None
            if answer is None:
                self.close()
                raise Stopped("its process died")
        raised, value = answer
        if raised:
            raise value
        return value  # type: ignore[no-any-return]

    def _start(self) -> "subprocess.Popen[bytes]":
        command = [sys.executable, "-P", "-c", _START, *sys.path]
        process = self._process = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, start_new_session=True
        )
        answers: queue.Queue[Any] = queue.Queue()
        self._answers = answers
        threading.Thread(
            target=_relay, args=(process.stdout, answers, lambda: answers.put(None)), daemon=True
        ).start()
        return process

    def close(self) -> None:
        process, self._process = self._process, None
        if process is not None:
            process.kill()
            process.wait()
            with suppress(OSError):
                process.stdin and process.stdin.close()


def serve() -> None:
    """The helper's side. It ends as soon as its caller does, even in the middle of a call."""
    answers = os.fdopen(os.dup(1), "wb")
    nowhere = os.open(os.devnull, os.O_WRONLY)
    os.dup2(2, 1)  # whatever the function prints must stay out of the pipe
    calls: queue.Queue[tuple[float, bytes]] = queue.Queue()
    threading.Thread(target=_relay, args=(sys.stdin.buffer, calls, lambda: os._exit(0)), daemon=True).start()
    while True:
        seconds, call = calls.get()
        # C code that keeps the interpreter's lock, as cvc5 does, would outlive a caller that is killed.
        faulthandler.dump_traceback_later(seconds + _GRACE, exit=True, file=nowhere)
        try:
            function, arguments = pickle.loads(call)
            answer = (False, function(*arguments))
        except Exception as error:
            answer = (True, error)
        faulthandler.cancel_dump_traceback_later()
        pickle.dump(answer, answers)
        answers.flush()
