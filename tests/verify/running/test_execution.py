import json
import subprocess
import sys
import time
from dataclasses import replace
from pathlib import Path

import pytest

from model.errors import InputError
from model.flux.spec import BUILT_IN
from model.shape import Shape
from tests.inputs import ROOT
from tests.verify.running import tasks
from verify.job import PROFILES, Job
from verify.proof.smt import term as smt
from verify.proof.smt.query import script_of
from verify.running import execution
from verify.running.execution import execute
from verify.running.request import Request
from verify.running.runner import run
from verify.running.task import Task

JOB = Job(BUILT_IN["arz"], Shape(2, 2), PROFILES["quick"])
SMALL = Request(
    ids=("P2.tv_w",),
    models=(BUILT_IN["arz"], BUILT_IN["greenshields"]),
    engines=("interactions",),
    profile=replace(PROFILES["quick"], effort=0.05),
)


def task(function, *arguments, job=JOB):
    return Task(function.__name__, function, job, (), arguments)


def outcome(out):
    """All that a run found, without its timing."""
    witnesses = {path.relative_to(out): path.read_text() for path in out.glob("witnesses/*/*")}
    assert witnesses
    return json.loads((out / "results.json").read_text())["results"], witnesses


@pytest.fixture(scope="module")
def alone(tmp_path_factory):
    out = tmp_path_factory.mktemp("alone")
    run(replace(SMALL, out=out))
    return outcome(out)


@pytest.fixture(scope="module")
def cluster():
    distributed = pytest.importorskip("distributed")
    with distributed.LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    ) as local:
        yield local


def test_a_killed_worker_costs_one_retry_of_its_own_task(tmp_path):
    victim, bystander = tmp_path / "victim", tmp_path / "bystander"
    found = dict(execute({0: task(tasks.logged, victim, 1), 1: task(tasks.logged, bystander, 0)}, jobs=2))
    assert [found[key].evidence[0].note for key in (0, 1)] == ["done", "done"]
    assert (victim.read_text(), bystander.read_text()) == ("xx", "x")


def test_a_task_that_always_kills_its_worker_is_a_fault(tmp_path):
    ((_, findings),) = execute({0: task(tasks.logged, tmp_path / "log", 99)}, jobs=2)
    assert "lost 3 times" in findings.errors[0]


def test_a_task_that_raises_is_a_fault():
    ((_, findings),) = execute({0: task(tasks.raises)}, jobs=1)
    headline, _, details = findings.errors[0].partition("\n")
    assert "broken engine" in details and "RuntimeError" not in headline


def test_a_task_that_hangs_is_ended():
    hurried = replace(JOB, profile=replace(JOB.profile, seconds=0.1))
    ((_, findings),) = execute({0: task(tasks.hangs, job=hurried)}, jobs=2)
    assert "no answer within" in findings.errors[0]


@pytest.mark.afresh
def test_two_workers_find_what_one_does_with_ci_set(alone, tmp_path, monkeypatch):
    monkeypatch.setenv("CI", "true")
    run(replace(SMALL, out=tmp_path, jobs=2))
    assert outcome(tmp_path) == alone


def test_a_dask_cluster_finds_the_same(alone, cluster, tmp_path):
    run(replace(SMALL, out=tmp_path, scheduler=cluster.scheduler_address))
    assert outcome(tmp_path) == alone


def test_a_killed_process_on_a_cluster_is_retried(cluster, tmp_path):
    ((_, findings),) = execute({0: task(tasks.logged, tmp_path / "log", 1)}, 1, cluster.scheduler_address)
    assert (findings.errors, (tmp_path / "log").read_text()) == ([], "xx")


def test_an_address_that_is_none_is_bad_input():
    pytest.importorskip("distributed")
    with pytest.raises(InputError, match="--scheduler"):
        list(execute({0: task(tasks.note, "x")}, 1, "nonsense://127.0.0.1"))


@pytest.mark.parametrize(("jobs", "first"), [(1, "arz"), (2, "cgarz")])
def test_several_workers_start_with_the_longest_formula(jobs, first):
    models = [BUILT_IN["arz"], BUILT_IN["cgarz"]]
    waiting = {k: task(tasks.note, "x", job=replace(JOB, model=model)) for k, model in enumerate(models)}
    assert execution._next(waiting, jobs)[1].job.model.name == first


def interrupt(share, name):
    if share < 1:
        raise KeyboardInterrupt


def test_ctrl_c_keeps_the_finished_verdicts_and_resume_runs_only_the_rest(alone, tmp_path, monkeypatch):
    partial = run(replace(SMALL, out=tmp_path), interrupt)
    assert [result.verdict for result in partial.results] == ["refuted", "undecided"]
    assert not partial.passed
    started, attempt = [], execution.attempt
    monkeypatch.setattr(
        execution, "attempt", lambda task: started.append(task.job.model.name) or attempt(task)
    )
    run(replace(SMALL, out=tmp_path, resume=True))
    assert started == ["greenshields"]
    assert outcome(tmp_path) == alone
    assert not (tmp_path / ".journal").exists()


def test_resume_with_another_seed_reuses_nothing(tmp_path):
    run(replace(SMALL, out=tmp_path), interrupt)
    names = []
    run(replace(SMALL, out=tmp_path, resume=True, seed=1), lambda share, name: names.append(name))
    assert sum("search" in name for name in names) == 2


def test_an_earlier_report_survives_a_failure_while_rendering(tmp_path, monkeypatch):
    request = replace(SMALL, out=tmp_path, models=SMALL.models[:1])
    run(request)
    earlier = {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()}
    monkeypatch.setattr("reports.render.summary", lambda *_, **__: interrupt(0, ""))
    with pytest.raises(KeyboardInterrupt):
        run(replace(request, seed=1))
    assert {path: path.read_bytes() for path in earlier} == earlier


def test_a_new_report_removes_the_old_ones_files_and_keeps_the_users(tmp_path):
    run(replace(SMALL, out=tmp_path, models=SMALL.models[:1]))
    (tmp_path / "witnesses" / "mine.json").write_text("{}")
    run(replace(SMALL, out=tmp_path, models=SMALL.models[1:]))
    assert not list(tmp_path.glob("witnesses/arz/*"))
    assert (tmp_path / "witnesses" / "mine.json").exists()


def test_a_directory_with_someone_elses_index_is_refused(tmp_path):
    (tmp_path / "index.html").write_text("mine")
    with pytest.raises(InputError, match="not from a report"):
        run(replace(SMALL, out=tmp_path))
    assert Path(tmp_path / "index.html").read_text() == "mine"


def test_the_text_of_a_query_does_not_depend_on_earlier_ones():
    x, y = smt.Reals("x y")
    shared = x + y == 1
    alone = script_of([smt.And(x > 0, y > 0, shared)])
    for earlier in ([shared], [smt.Or(shared, x > y), shared], [smt.Not(shared)]):
        script_of(earlier)
        assert script_of([smt.And(x > 0, y > 0, shared)]) == alone


def test_a_worker_stuck_in_c_ends_by_itself_when_its_caller_is_killed(tmp_path):
    mark = tmp_path / "pid"
    script = (
        "import sys; from tests.verify.running import tasks; from verify.sandbox import Sandbox;"
        "box = Sandbox(); box.call(60, tasks.note, 0, 0, ''); box.call(2, tasks.holds_the_lock, sys.argv[1])"
    )
    caller = subprocess.Popen([sys.executable, "-c", script, mark], cwd=ROOT, stderr=subprocess.PIPE)
    while not mark.exists() and caller.poll() is None:
        time.sleep(0.02)
    caller.kill()
    caller.communicate(timeout=60)  # the worker shares this pipe, so it closes only when the worker has ended
    assert mark.exists()
