"""Run `python -m verify` in a warm fork. Tests of the start-up itself use `afresh`."""

import atexit
import os
import runpy
import subprocess
import sys
import tempfile
import traceback
from functools import partial
from pathlib import Path

from tests.warm import CAN_FORK, Forked
from verify.sandbox.reaper import end_family

ROOT = Path(__file__).parents[1]
ENVIRONMENT = {"PYTHONPATH": str(ROOT), "PYTHONUTF8": "1", "COLUMNS": "200"}
PROGRAM = [sys.executable, "-m", "verify"]


def afresh(command, folder, timeout=600, merged=False, **environment):
    return subprocess.run(
        list(map(str, command)),
        cwd=folder,
        env=os.environ | ENVIRONMENT | environment,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT if merged else subprocess.PIPE,
        encoding="utf-8",
        timeout=timeout,
    )


def verify(*words, cwd=ROOT, timeout=600, merged=False):
    if not CAN_FORK:
        return afresh([*PROGRAM, *words], cwd, timeout, merged)
    with (
        tempfile.TemporaryFile("w+", encoding="utf-8") as out,
        tempfile.TemporaryFile("w+", encoding="utf-8") as err,
    ):
        streams = [out.fileno(), (out if merged else err).fileno()]
        command = Forked(partial(_command, list(map(str, words))), streams, cwd, os.environ | ENVIRONMENT)
        try:
            if command.poll(timeout) is None:
                raise subprocess.TimeoutExpired(words, timeout)
        finally:
            end_family(command.pid)
        out.seek(0), err.seek(0)
        return subprocess.CompletedProcess(words, command.status(), out.read(), err.read())


def _command(words, out, err):
    status = 1
    try:
        os.sched_getaffinity = lambda _: {0}  # the other cores are busy with other tests
        os.dup2(out, 1), os.dup2(err, 2)
        sys.stdout, sys.stderr = (os.fdopen(fd, "w", 1, encoding="utf-8", closefd=False) for fd in (1, 2))
        sys.set_int_max_str_digits(sys.int_info.default_max_str_digits)
        sys.argv[1:] = words
        runpy.run_module("verify", run_name="__main__")
        status = 0
    except SystemExit as ending:
        status = ending.code or 0
    except BaseException:
        traceback.print_exc()
    finally:
        sys.stdout.flush()
        atexit._run_exitfuncs()
        os._exit(status if isinstance(status, int) else 1)
