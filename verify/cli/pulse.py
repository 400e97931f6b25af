"""Signs of life. They go to standard error, so that scripts read the same on standard output.

This is loaded before any heavy library, which alone can take seconds.
"""

import os
import sys
import threading
import time
from collections.abc import Callable, Iterator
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
        self._started = 0.0
        self.draw: Callable[[], None] | None = None
        """A progress bar, which then takes the place of the lines."""

    def doing(self, line: str) -> None:
        """What a long command says if it has had nothing else to say yet."""
        self._opening = line

    def say(self, line: str) -> None:
        self._spoke = time.monotonic()
        sys.stderr.write(f"{line}\n")
        sys.stderr.flush()

    @contextmanager
    def beating(self) -> Iterator[None]:
        self._spoke, self._opening, self._started, self.draw = None, "", time.monotonic(), None
        self._start()
        try:
            yield
        finally:
            self.stop()

    @contextmanager
    def paused(self) -> Iterator[None]:
        """A fork is unsafe beside a thread."""
        was_beating = self._thread is not None
        self.stop()
        try:
            yield
        finally:
            if was_beating:
                self._start()

    def stop(self) -> None:
        """For a command that is about to print its result."""
        self._stop.set()
        if self._thread:
            self._thread.join()
        self._thread = None

    def _start(self) -> None:
        self._stop.clear()
        thread = threading.Thread(target=self._beat, daemon=True)
        thread.start()
        self._thread = thread

    def _beat(self) -> None:
        while not self._stop.wait(_LOOK):
            if self.draw:
                self.draw()
            elif self._opening or not _is_merged():
                self._speak_if_due(time.monotonic())

    def _speak_if_due(self, now: float) -> None:
        is_due = now - self._started > _PROMPT if self._opening else time.process_time() > _BRIEF
        if self._spoke is None and is_due:
            self.say(self._opening or "working; Ctrl-C ends it")
        elif now - (self._spoke or self._started) > _QUIET:
            self.say(f"still working, after {now - self._started:.0f} s")


def _is_merged() -> bool:
    """With `2>&1` into a pipe or a file, a line of ours would land in the JSON."""
    try:
        return not os.isatty(2) and os.path.sameopenfile(1, 2)
    except OSError:
        return False


PULSE = Pulse()
