"""End a helper process with all that it has started."""

import os
import signal
import sys
import time
from contextlib import suppress

import psutil

_POLL_SECONDS = 0.2


def end_family(pid: int) -> None:
    """The tree holds those that left their process group, and the groups those that lost their parent."""
    descendants = []
    with suppress(psutil.Error):
        descendants = [process.pid for process in psutil.Process(pid).children(recursive=True)]
    # A process ends itself last. Any other goes first, so that it cannot answer with a child's death.
    for member in (*descendants, pid) if pid == os.getpid() else (pid, *descendants):
        if sys.platform != "win32":
            with suppress(OSError):
                os.killpg(member, signal.SIGKILL)
        with suppress(psutil.Error):
            psutil.Process(member).kill()


def watch(caller: int, helper: int) -> None:
    """Runs in a process of its own, since a thread of the helper would stall while C code keeps the lock."""
    with suppress(psutil.Error):
        both = psutil.Process(caller), psutil.Process(helper)
        while all(process.is_running() and process.status() != psutil.STATUS_ZOMBIE for process in both):
            time.sleep(_POLL_SECONDS)
    end_family(helper)
