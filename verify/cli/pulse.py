"""Signs of life. They go to standard error, so that scripts read the same on standard output.

This is loaded before any heavy library, which alone can take seconds.
"""

import os
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

_BRIEF = 1.6
"""A command that has used less CPU time than this says nothing. A busy machine does not make it talk."""
_PROMPT = 1.0
"""A command that is always long speaks after this many seconds. Most bad input is refused before."""
_QUIET = 10
"""Seconds of silence after which a command says that it is still at work."""
_LOOK = 0.1


class Pulse:
    def __init__(self) -> None:
        self._spoke: float | None = None
        self._opening = ""
        self._stop = threading.Event()
        self._thread: threading.Thread | None = None

    def doing(self, line: str) -> None:
        """What a long command says if it has had nothing else to say yet."""
        self._opening = line

    def say(self, line: str) -> None:
        self._spoke = time.monotonic()
        sys.stderr.write(f"{line}\n")
        sys.stderr.flush()

    @contextmanager
    def beating(self) -> Iterator[None]:
        self._spoke, self._opening = None, ""
        self._stop.clear()
        self._thread = threading.Thread(target=self._beat, daemon=True)
        self._thread.start()
        try:
            yield
        finally:
            self.stop()

    def stop(self) -> None:
        """For a command that is about to print its result, to draw a progress bar or to fork."""
        self._stop.set()
        if self._thread:
            self._thread.join()

    def _beat(self) -> None:
        started = time.monotonic()
        while not self._stop.wait(_LOOK):
            if not self._opening and _is_merged():
                continue
            now = time.monotonic()
            is_due = now - started > _PROMPT if self._opening else time.process_time() > _BRIEF
            if self._spoke is None and is_due:
                self.say(self._opening or "working; Ctrl-C ends it")
            elif now - (self._spoke or started) > _QUIET:
                self.say(f"still working, after {now - started:.0f} s")


def _is_merged() -> bool:
    """With `2>&1` into a pipe or a file, a line of ours would land in the JSON."""
    try:
        return not os.isatty(2) and os.path.sameopenfile(1, 2)
    except OSError:
        return False


PULSE = Pulse()
