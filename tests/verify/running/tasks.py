"""Tasks that misbehave. Workers import them, so they cannot live in a test module."""

import hashlib
import os
import re
import signal
import time
from pathlib import Path

from verify.judge.evidence import Evidence, Findings


def note(job, claims, text):
    return Findings(evidence=[Evidence(claim="c", engine="e", note=text)])


def logged(job, claims, path, deaths):
    """Logs each start, and is killed in the first `deaths` of them."""
    with Path(path).open("a") as log:
        log.write("x")
    if len(Path(path).read_text()) <= deaths:
        os.kill(os.getpid(), signal.SIGKILL)
    time.sleep(0.2)
    return note(job, claims, "done")


def raises(job, claims):
    raise RuntimeError("broken engine")


def hangs(job, claims):
    time.sleep(600)


def holds_the_lock(path):
    """A regular expression that backtracks for hours, in C."""
    Path(path).write_text(str(os.getpid()))
    re.match(r"(a+)+$", "a" * 60 + "b")


def spins(job, claims):
    while True:
        pass


def is_stuck_in_c(job, claims):
    hashlib.pbkdf2_hmac("sha256", b"", b"", 2**31 - 1)
