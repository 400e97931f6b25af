import os
import signal
import subprocess
import sys
import time
from functools import partial

import psutil
import pytest

from tests.inputs import ROOT
from tests.verify.sandbox import helpers
from verify.job import PROFILES
from verify.proof.smt import query
from verify.proof.smt import term as smt
from verify.sandbox import Sandbox, Stopped, TimedOut, reaper
from verify.solvers.source import Source, options_of, snapshot_of

pytestmark = [
    pytest.mark.afresh,
    pytest.mark.skipif(sys.platform == "win32", reason="needs signals and fork"),
]


@pytest.fixture
def box():
    sandbox = Sandbox()
    yield sandbox
    sandbox.close()


@pytest.fixture
def interrupts():
    """SIGUSR1 raises the exception that the test puts into this list."""
    errors = []

    def handler(*_):
        raise errors[0]

    earlier = signal.signal(signal.SIGUSR1, handler)
    yield errors
    signal.signal(signal.SIGUSR1, earlier)


def survivors(pids):
    def lives(pid):
        try:
            return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return False

    for _ in range(3000):
        if not (pids := list(filter(lives, pids))):
            break
        time.sleep(0.01)
    return pids


@pytest.mark.parametrize("error", [KeyboardInterrupt, SystemExit, RuntimeError])
def test_an_interrupted_call_leaves_no_answer_for_the_next(box, interrupts, error):
    interrupts.append(error)
    with pytest.raises(error):
        box.call(60, helpers.signals_then_answers, os.getpid(), "unsat")
    assert box.call(60, str, "sat") == "sat"


def test_an_answer_to_another_question_is_never_returned(box, interrupts, monkeypatch):
    interrupts.append(KeyboardInterrupt)
    box.call(60, int)
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(box, "close", lambda: None)  # as if a second Ctrl-C had cut it short
        box.call(60, helpers.signals_then_answers, os.getpid(), "unsat")
    with pytest.raises(Stopped, match="another question"):
        box.call(60, str, "sat")
    assert box.call(60, str, "sat") == "sat"


def test_a_forked_caller_has_a_helper_of_its_own(box):
    helper = box.call(60, os.getpid)
    if not (child := os.fork()):
        try:
            other = box.call(60, os.getpid)
            box.close()
            os._exit(other == helper)
        finally:
            os._exit(2)
    assert (os.waitpid(child, 0)[1], box.call(60, os.getpid)) == (0, helper)


def test_a_helper_that_died_between_calls_costs_no_answer(box):
    helper = box.call(60, os.getpid)
    os.kill(helper, signal.SIGKILL)
    assert not survivors([helper])
    assert box.call(60, abs, -1) == 1


def test_a_query_whose_process_is_killed_is_put_again(monkeypatch):
    call, deaths = query._SANDBOX.call, [(os._exit, 1)]
    monkeypatch.setattr(query._SANDBOX, "call", lambda s, *rest: call(s, *(deaths.pop() if deaths else rest)))
    assert query.decide([smt.Real("x") > 0], PROFILES["quick"]).status == "sat"


def test_a_function_may_start_pools_read_input_and_write_long_numbers(box):
    assert [box.call(60, helpers.in_a_pool, method) for method in ("fork", "spawn")] == [1, 1]
    assert box.call(60, helpers.reads_input) == ("", 0)
    assert len(box.call(60, str, 10**5000)) == 5001


@pytest.mark.parametrize(
    "start", [helpers.starts_a_family, helpers.starts_a_nested_family, helpers.starts_a_family_in_a_copy]
)
def test_closing_leaves_no_process(box, start):
    family = box.call(60, start)
    box.close()
    assert not survivors(family)


def test_a_time_out_leaves_no_process(box):
    family = box.call(60, helpers.starts_a_family)
    with pytest.raises(TimedOut):
        box.call(0.01, time.sleep, 600)
    assert not survivors(family)


def test_a_crash_is_seen_though_a_forked_child_holds_the_pipe(box):
    family = box.call(60, helpers.starts_a_family, False)
    with pytest.raises(Stopped, match="died"):
        box.call(60, os._exit, 1)
    assert not survivors(family)


@pytest.mark.parametrize("start", ["box = Sandbox()", "own_interpreter(); box = helpers.forked()"])
@pytest.mark.parametrize(
    "then", ["box.call(600, helpers.is_stuck_in_c)", "print('stuck', file=sys.stderr); time.sleep(600)"]
)
def test_a_killed_caller_leaves_no_process(start, then):
    script = (
        "import sys, time; from tests.verify.sandbox import helpers; from verify.sandbox import Sandbox;"
        "from verify.sandbox.starting import own_interpreter;"
        f"{start}; print(*box.call(60, helpers.starts_a_family), file=sys.stderr); {then}"
    )
    with subprocess.Popen([sys.executable, "-c", script], cwd=ROOT, stderr=subprocess.PIPE) as caller:
        family = [*map(int, caller.stderr.readline().split())]
        assert caller.stderr.readline() == b"stuck\n"
        family += [child.pid for child in psutil.Process(caller.pid).children()]
        caller.kill()
        assert not survivors(family)


def test_only_a_process_of_ours_with_one_thread_is_copied(box):
    assert not helpers.gets_a_copy()
    assert box.call(60, helpers.gets_a_copy) == (sys.platform == "linux")
    assert not box.call(60, helpers.gets_a_copy, helpers.starts_a_thread)


def test_a_process_that_has_run_a_users_code_is_not_copied(box, tmp_path):
    (solver := tmp_path / "mine.py").write_text("def solve(problem): ...")
    loads = partial(options_of, Source(str(solver), ""), snapshot_of(str(solver)))
    assert not box.call(60, helpers.gets_a_copy, loads)


def test_a_copy_keeps_no_file_open_reads_no_input_and_can_be_ended(box):
    assert box.call(60, helpers.closes_a_pipe_after_a_fork) == b""
    assert box.call(60, helpers.in_a_copy, 60, helpers.reads_input) == ("", 0)
    with pytest.raises(TimedOut, match=r"0\.01 s"):
        box.call(60, helpers.in_a_copy, 0.01, time.sleep, 600)


def test_a_death_is_noticed_where_the_system_does_not_tell_of_it(monkeypatch):
    monkeypatch.delattr(os, "pidfd_open", raising=False)
    with subprocess.Popen([sys.executable, "-S", "-c", "import time; time.sleep(0.1)"]) as child:
        reaper.await_death(os.getpid(), child.pid)
        assert child.poll() == 0
