"""What the tests of the sandbox have it call."""

import multiprocessing
import os
import re
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ProcessPoolExecutor

from verify.sandbox import Sandbox

_kept = []
_SLEEP = [sys.executable, "-S", "-c", "import time; time.sleep(600)"]


def in_a_pool(method):
    _kept.append(ProcessPoolExecutor(1, multiprocessing.get_context(method)))
    return _kept[-1].submit(abs, -1).result()


def reads_input():
    child = subprocess.run([sys.executable, "-S", "-c", "import sys; sys.exit(len(sys.stdin.read()))"])
    return sys.stdin.read(), child.returncode


def starts_a_family(own_session=True):
    """A forked pool, a child and a grandchild without a parent. Returns their ids, after its own."""
    in_a_pool("fork")
    child = subprocess.Popen(_SLEEP, start_new_session=own_session)
    leaves = f"import subprocess as s; print(s.Popen({_SLEEP!r}, stdout=s.DEVNULL).pid)"
    orphan = int(subprocess.check_output([sys.executable, "-S", "-c", leaves]))
    return [os.getpid(), *_kept[-1]._processes, child.pid, orphan]


def starts_a_nested_family():
    return Sandbox().call(60, starts_a_family)


def forked():
    (box := Sandbox()).fork()
    return box


def starts_a_family_in_a_copy():
    return forked().call(60, starts_a_family)


def gets_a_copy(after=int):
    """Only a copy knows what this process has kept."""
    after()
    _kept.append("mark")
    box = forked()
    try:
        return box.call(60, is_marked)
    finally:
        _kept.pop()
        box.close()


def is_marked():
    return "mark" in _kept


def starts_a_thread():
    threading.Thread(target=time.sleep, args=(600,), daemon=True).start()


def in_a_copy(seconds, function, *arguments):
    return forked().call(seconds, function, *arguments)


def closes_a_pipe_after_a_fork():
    reader, writer = os.pipe()
    forked().call(60, int)
    os.close(writer)
    return os.read(reader, 1)


def signals_then_answers(pid, answer):
    os.kill(pid, signal.SIGUSR1)
    time.sleep(0.2)
    return answer


def is_stuck_in_c():
    print("stuck", flush=True)
    re.match(r"(a+)+$", "a" * 60 + "b")
