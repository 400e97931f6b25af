"""Run `python -m verify` without paying for its imports each time.

A helper process keeps them loaded, and forks for each command. So a command still has a process, streams and
an exit status of its own. Tests of the start-up itself use `afresh`.
"""

import atexit
import importlib
import os
import runpy
import subprocess
import sys
import tempfile
import traceback
from pathlib import Path

from verify.sandbox import Sandbox

ROOT = Path(__file__).parents[1]
ENVIRONMENT = {"PYTHONPATH": str(ROOT), "PYTHONUTF8": "1", "COLUMNS": "200"}
PROGRAM = [sys.executable, "-m", "verify"]

_HELPER = Sandbox()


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
    if sys.platform != "linux":  # elsewhere a fork is unsafe or missing
        return afresh([*PROGRAM, *words], cwd, timeout, merged)
    return _HELPER.call(timeout, _forked, list(map(str, words)), cwd, merged)


def _forked(words, folder, merged):
    for name in ("verify.api", "verify.cli.app", "verify.search.drawing"):
        importlib.import_module(name)
    with (
        tempfile.TemporaryFile("w+", encoding="utf-8") as out,
        tempfile.TemporaryFile("w+", encoding="utf-8") as err,
    ):
        if not (child := os.fork()):
            _become_the_command(words, folder, out, out if merged else err)
        status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        out.seek(0), err.seek(0)
        return subprocess.CompletedProcess(words, status, out.read(), err.read())


def _become_the_command(words, folder, out, err):
    status = 1
    try:
        os.chdir(folder)
        os.environ.update(ENVIRONMENT)
        os.sched_getaffinity = lambda _: {0}  # the other cores are busy with other tests
        os.dup2(out.fileno(), 1), os.dup2(err.fileno(), 2)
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
