"""The shell, Dask, SMT-LIB, Hypothesis and Python's own limits."""

import inspect
import json
import os
import shutil
import subprocess
import sys
import threading
from pathlib import Path

import pytest
import z3

from model.errors import InputError
from model.flux.spec import BUILT_IN
from model.shape import Shape
from tests.inputs import ROOT
from tests.smtlib import parse_strictly
from tests.verify.running import tasks
from verify import __main__, api, testing
from verify.job import PROFILES, Job
from verify.proof.smt import term as smt
from verify.proof.smt.query import decide, script_of
from verify.running import execution, journal
from verify.running.execution import execute
from verify.running.task import Task
from verify.running.versions import CODE, digest_of
from verify.search.drawing import drawn

NOTE = Task("note", tasks.note, Job(BUILT_IN["arz"], Shape(2, 2), PROFILES["quick"]), (), ("x",))
SOLVER = """
import sys
from concurrent.futures import ProcessPoolExecutor

SECONDS = 30
_pool = None

def solve(problem):
    global _pool
    if _pool is None:
        _pool = ProcessPoolExecutor(1)
        assert _pool.submit(abs, -1).result() == 1 and sys.stdin.read() == ""
    print("solving")
    return [min(problem.demands[0], problem.supply(0, problem.incoming[0].w))]
"""


def test_a_solver_with_a_pool_that_prints_passes_though_nobody_reads(tmp_path):
    (tmp_path / "node.py").write_text(SOLVER)
    words = "baseline solver.answers --solver node.py --shape 1x1 --model arz --profile quick --jobs 1"
    reader, writer = os.pipe()
    os.close(reader)
    with subprocess.Popen(
        [sys.executable, "-m", "verify", *words.split()],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(ROOT)},
        stdin=subprocess.PIPE,
        stdout=writer,
        stderr=writer,
    ) as command:
        os.close(writer)
        assert command.wait(300) == 0
    expected = json.loads((tmp_path / "baseline.json").read_text())["expected"]
    assert expected == {"arz 1x1 node.py": {"solver.answers": "survived"}}


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_a_full_disk_under_the_standard_output_is_one_line():
    with open("/dev/full", "wb") as full:
        command = [sys.executable, "-m", "verify", "list"]
        done = subprocess.run(command, cwd=ROOT, stdout=full, stderr=subprocess.PIPE, text=True)
    assert (done.returncode, done.stderr.count("\n"), "No space" in done.stderr) == (2, 1, True)


@pytest.mark.parametrize("place", ["verify.cli.app.build_app", "verify.running.runner.plan"])
def test_an_early_ctrl_c_exits_with_1(place, monkeypatch, capsys):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(place, interrupt)
    monkeypatch.setattr(sys, "argv", ["verify", "all"])
    monkeypatch.setattr(sys, "path", [*sys.path])
    monkeypatch.setattr("verify.cli.app.own_interpreter", lambda quiet: None)  # it is pytest's
    monkeypatch.setattr("verify.cli.pulse._BRIEF", float("inf"))  # and so is the CPU time that it has used
    with pytest.raises(SystemExit) as ending:
        __main__.main()
    assert (ending.value.code, capsys.readouterr().err) == (1, "Interrupted.\n")


@pytest.fixture
def empty_cluster(monkeypatch):
    distributed = pytest.importorskip("distributed")
    monkeypatch.setattr(execution, "WATCH_SECONDS", 0.05)
    options = {"n_workers": 0, "threads_per_worker": 1, "processes": False, "dashboard_address": None}
    with distributed.LocalCluster(host="127.0.0.1", protocol="tcp://", **options) as cluster:
        yield cluster


def once_waiting(monkeypatch, action):
    wait, threads = execution.wait, [threading.Thread(target=action)]

    def waiting(*arguments):
        while threads:
            threads.pop().start()
        return wait(*arguments)

    monkeypatch.setattr(execution, "wait", waiting)


def test_a_cluster_without_workers_says_so_and_goes_on_when_one_comes(empty_cluster, monkeypatch, capsys):
    once_waiting(monkeypatch, lambda: empty_cluster.scale(1))
    ((_, findings),) = execute({0: NOTE}, 1, empty_cluster.scheduler_address)
    assert findings.evidence[0].note == "x"
    assert capsys.readouterr().err.count("has no workers") == 1


def test_a_lost_scheduler_ends_the_run(empty_cluster, monkeypatch):
    once_waiting(monkeypatch, empty_cluster.close)
    monkeypatch.setattr(execution, "CONNECT_SECONDS", 2)
    with pytest.raises(InputError, match="is lost"):
        list(execute({0: NOTE}, 1, empty_cluster.scheduler_address))


def test_a_worker_with_other_code_gives_no_findings(empty_cluster, monkeypatch):
    empty_cluster.scale(1)
    monkeypatch.setattr(execution, "CODE", "of another version")
    with pytest.raises(InputError, match="lacks this version"):
        list(execute({0: NOTE}, 1, empty_cluster.scheduler_address))


def test_the_digest_of_the_code_follows_each_package_and_not_the_line_ends(tmp_path):
    packages = ("model", "cases", "reports", "verify")
    for name in packages:
        shutil.copytree(ROOT / name, tmp_path / name, ignore=shutil.ignore_patterns("__pycache__"))
    digests = {CODE}
    for path in (tmp_path / name / "__init__.py" for name in packages):
        path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n"))
        assert digest_of(tmp_path) in digests
        path.write_text("edited")
        digests.add(digest_of(tmp_path))
    assert len(digests) == 5


@pytest.mark.parametrize(("name", "other"), [("CODE", "edited"), ("versions", lambda: {"z3-solver": "6"})])
def test_resume_recalls_nothing_of_other_code_or_libraries(tmp_path, monkeypatch, name, other):
    journal.Journal(tmp_path).keep(NOTE, NOTE.run())
    assert journal.Journal(tmp_path).recall(NOTE) == NOTE.run()
    monkeypatch.setattr(journal, name, other)
    assert journal.Journal(tmp_path).recall(NOTE) is None


@pytest.mark.parametrize("maker", [smt, z3], ids=["our terms", "terms of z3"])
def test_operators_with_one_operand_or_none_become_standard_and_keep_their_meaning(maker):
    x, b = maker.Real("x"), maker.Bool("b (or)")
    truths = [maker.Or(maker.And([]), b), maker.Not(maker.Or([])), maker.And([maker.Or([b])]) == b]
    truths += [maker.And([maker.And([x * x >= 0])])]
    truths += [z3.Sum([x]) == z3.Product([x]), z3.Distinct(x)] if maker is z3 else []
    parse_strictly(script_of(truths))
    assert decide(truths, PROFILES["quick"]).status == "sat"
    assert {decide([maker.Not(truth)], PROFILES["quick"]).status for truth in truths} == {"unsat"}
    with pytest.raises(RuntimeError):
        parse_strictly("(set-logic QF_NRA)(assert (and true))(check-sat)")


@pytest.mark.parametrize("missing", ["providers._get_local_constants", "constants_ast"])
def test_a_search_does_without_the_private_names_of_hypothesis(monkeypatch, missing):
    if missing == "constants_ast":
        monkeypatch.setitem(sys.modules, "hypothesis.internal.constants_ast", None)
    else:
        monkeypatch.setattr("hypothesis.internal.conjecture.providers", object(), raising=False)
    rungs = inspect.unwrap(drawn)(3, 16, 10, seed=0)
    assert len(set(map(tuple, rungs))) == 10 and all(
        len(r) == 3 and 0 <= min(r) <= max(r) < 16 for r in rungs
    )


def test_the_api_passes_pythons_limit_on_digits_and_leaves_it_in_place(tmp_path):
    limit = sys.get_int_max_str_digits()
    claim = testing.claim("(w1 + 1e-50)**100 < 1", subject="junction")
    (result,) = api.check(claim, models="arz", profile="quick", out=tmp_path).results
    assert result.verdict == "refuted" and api.replay(tmp_path / result.witness)
    assert sys.get_int_max_str_digits() == limit
