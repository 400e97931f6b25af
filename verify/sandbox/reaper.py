"""End a helper process with all that it has started.

Run as a script, this is the reaper. Each helper has one, so it loads next to nothing until it must act.
"""

import os
import select
import signal
import sys
import time
from contextlib import suppress

_POLL_SECONDS = 0.2


def end_family(pid: int) -> None:
    """The tree holds those that left their process group, and the groups those that lost their parent."""
    import psutil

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


def await_death(*pids: int) -> None:
    """Of any one of them. Linux tells of it, unless it is old; elsewhere we have to look."""
    if hasattr(os, "pidfd_open"):
        with suppress(OSError):
            select.select([os.pidfd_open(pid) for pid in pids], [], [])
            return
    import psutil

    with suppress(psutil.Error):
        watched = [psutil.Process(pid) for pid in pids]
        while all(process.is_running() and process.status() != psutil.STATUS_ZOMBIE for process in watched):
            time.sleep(_POLL_SECONDS)


if __name__ == "__main__":  # a thread of the helper would stall while C code keeps the lock
    caller, helper, *sys.path[:] = sys.argv[1:]
    await_death(int(caller), int(helper))
    end_family(int(helper))
