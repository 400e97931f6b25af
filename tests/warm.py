"""Start a process without paying for its imports: a server has them loaded, and forks.

The fork has a process, streams, folder and environment of its own. Elsewhere than on Linux it is unsafe.
"""

import gc
import io
import os
import select
import socket
import sys
import threading
from contextlib import redirect_stderr, redirect_stdout
from functools import cache

from tests.remembered import remember_answers, shared_folder
from verify import sandbox
from verify.sandbox import _afresh
from verify.sandbox.starting import _detach

CAN_FORK = sys.platform == "linux"

_SERVER, _TURN = sandbox.Sandbox(), threading.Lock()


class Forked:
    """`work(*handles)` in a fork of the server, with as much of `Popen` as a sandbox needs."""

    def __init__(self, work, handles, folder, environment):
        with _TURN, socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as post:
            if not _SERVER._is_running():
                _SERVER._start(_afresh)
            post.connect(_SERVER.call(600, _warm_up))
            socket.send_fds(post, [b"."], handles)
            self.pid = _SERVER.call(600, _fork, work, folder, dict(environment))

    def poll(self, seconds=0):
        """Not None once it has ended."""
        try:
            death = os.pidfd_open(self.pid)
        except ProcessLookupError:
            return 0
        with os.fdopen(death, "rb") as file:
            return 0 if select.select([file], [], [], seconds)[0] else None

    def wait(self):
        return self.poll(None)

    def status(self):
        return os.waitstatus_to_exitcode(_SERVER.call(600, os.waitpid, self.pid, 0)[1])


def helper(handle):
    """In place of a sandbox's new interpreter."""
    return Forked(_serve, [handle, 2], os.getcwd(), os.environ)


def _serve(handle, errors):
    os.dup2(errors, 2)
    sandbox.serve(handle)


@cache
def _mailbox():
    """For the handles of the next fork."""
    (post := socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM)).bind(str(shared_folder() / f"{os.getpid()}"))
    return post


@cache
def _warm_up():
    """A small run loads what is loaded late, such as the report's templates. Returns the mailbox's name."""
    from verify import api
    from verify.cli.app import build_app

    remember_answers()
    for model in ("greenshields", "cgarz"):
        api.diagram(model)
    words = ["check", "H1", "P2.tv_w", "--engine", "pointwise", "--engine", "interactions", "--model", "arz"]
    words += ["--profile", "quick", "--jobs", "1", "--out", str(shared_folder() / f"{os.getpid()}.report")]
    with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()):
        build_app()(words, standalone_mode=False)
    gc.freeze()
    return _mailbox().getsockname()


def _fork(work, folder, environment):
    handles = socket.recv_fds(_mailbox(), 1, 2)[1]
    if not (child := os.fork()):
        try:
            _detach([file for file in map(int, os.listdir("/proc/self/fd")) if file not in handles])
            os.chdir(folder)
            os.environ.clear()
            os.environ.update(environment)
            work(*handles)
        finally:
            os._exit(1)
    for handle in handles:
        os.close(handle)
    return child
