"""Start a process that has no input and is out of the reach of the terminal's Ctrl-C.

A new interpreter is always safe. A copy of this process has nothing to import, but it also has all that
this process has done. So only a process that is all ours makes one, and only while it has one thread.
"""

import gc
import os
import signal
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext, suppress
from typing import Any

Quiet = Callable[[], AbstractContextManager[object]]
"""Inside, our own threads are gone."""

_quiet: Quiet | None = None


def own_interpreter(quiet: Quiet = nullcontext) -> None:
    """For a process that is all ours, and not a notebook's or another program's."""
    global _quiet
    _quiet = quiet
    sys.set_int_max_str_digits(0)  # exact results can be long; input is limited as it is read
    gc.set_threshold(1_000_000)  # most objects are in caches, which the collector would search in vain


def forbid_copies() -> None:
    """Before a user's code runs here: it may keep state, or threads that Python does not see."""
    global _quiet
    _quiet = None


def python(*words: object, handle: int | None = None) -> "subprocess.Popen[bytes]":
    """Its last arguments are our import path."""
    handles = [] if handle is None else [handle]
    options: dict[str, Any] = {"pass_fds": handles, "start_new_session": True}
    if sys.platform == "win32":
        for shared in handles:
            os.set_handle_inheritable(shared, True)
        startup = subprocess.STARTUPINFO(lpAttributeList={"handle_list": handles})
        options = {"startupinfo": startup, "creationflags": subprocess.CREATE_NEW_PROCESS_GROUP}
    command = [sys.executable, "-P", *map(str, (*words, *sys.path))]
    return subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, **options)


class Copy:
    """A forked child, with as much of `Popen` as a sandbox needs."""

    def __init__(self, pid: int) -> None:
        self.pid = pid

    def poll(self) -> int | None:
        return self.wait(os.WNOHANG)

    def wait(self, options: int = 0) -> int | None:
        try:
            pid, status = os.waitpid(self.pid, options)
        except ChildProcessError:  # it has been waited for, or SIGCHLD is ignored
            return 0
        return status if pid else None


def copy(work: Callable[[int], None], handle: int) -> Copy | None:
    """A copy of this process that does `work(handle)` and ends; None where that is not safe."""
    if sys.platform != "linux" or _quiet is None:
        return None
    with _quiet(), suppress(OSError):
        if threading.active_count() > 1:
            return None
        files = [int(name) for name in os.listdir("/proc/self/fd")]
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, ())
        try:
            signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])  # or the copy might unwind our stack
            if pid := os.fork():
                return Copy(pid)
            try:
                _detach([file for file in files if file not in (2, handle)])
                signal.pthread_sigmask(signal.SIG_SETMASK, mask)
                work(handle)
            finally:
                os._exit(1)
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)
    return None


def _detach(files: list[int]) -> None:
    """Pipes and locks must not outlive the original. Their numbers stay taken, as objects still hold them."""
    os.setsid()
    gc.freeze()  # a search would write to each page that the two share
    nothing = os.open(os.devnull, os.O_RDWR)
    for file in set(files) - {nothing}:
        os.dup2(nothing, file, inheritable=file < 2)
    sys.stderr = sys.__stderr__  # not that of a progress bar
