"""A run ends, keeps what it has, and says what to try."""

import json
import subprocess
import sys
import time
from dataclasses import replace
from fractions import Fraction

import pytest

from model.errors import InputError
from model.flux.spec import BUILT_IN
from tests.command_line import ENVIRONMENT, PROGRAM, afresh, verify
from tests.inputs import ROOT, SCENARIOS
from tests.verify.running import tasks
from tests.verify.runs import BRIEF, job_on
from verify import api
from verify.cli import pulse
from verify.running import engines, execution
from verify.running.execution import execute
from verify.running.request import Request
from verify.running.runner import run
from verify.running.task import Task
from verify.search.hunt import Hunt

HURRIED, AMPLE = replace(BRIEF, budget=0.3), replace(BRIEF, budget=10)


def request(out, *ids, **options):
    return Request(ids, models=(BUILT_IN["arz"],), out=out, **{"profile": BRIEF} | options)


def with_engine(monkeypatch, name, **parts):
    monkeypatch.setitem(engines.ENGINES, name, engines.ENGINES[name]._replace(**parts))


@pytest.fixture
def endless(monkeypatch):
    """Work that only a budget ends. The clock runs fast meanwhile, so that a budget can be ample."""
    clock, gained = time.thread_time, [0.0]
    monkeypatch.setattr(time, "thread_time", lambda: clock() + gained[0])

    def work(*_):
        start, earlier = clock(), gained[0]
        while True:
            gained[0] = earlier + 20 * (clock() - start)

    return work


@pytest.mark.parametrize(("function", "jobs"), [(tasks.spins, 1), (tasks.is_stuck_in_c, 2)])
def test_a_task_is_ended_when_its_budget_is_spent(function, jobs, monkeypatch):
    monkeypatch.setattr(execution, "TO_WIND_UP", 1)
    ((_, findings),) = execute({0: Task("t", function, job_on("arz", HURRIED), ())}, jobs)
    assert "ran out of time" in findings.errors[0] and "CPU time" in findings.errors[0]


def test_a_proof_is_announced_before_an_endless_search_starts(tmp_path, monkeypatch, endless):
    ids, events = ("P3.hbar", "P2.tv_w"), []

    def search(*_):
        events.append("search")
        endless()

    with_engine(monkeypatch, "batch", first=search, further=None)
    document = run(
        request(tmp_path, *ids, engines=("junction_lemma", "batch"), profile=AMPLE),
        announce=lambda results: events.extend((result.claim, result.verdict) for result in results),
    )
    assert events == [("P3.hbar", "proved"), "search", ("P2.tv_w", "undecided")]
    left_open, proved = document.results
    assert (proved.verdict, left_open.verdict, document.passed) == ("proved", "undecided", False)
    assert "Try a larger --budget" in left_open.summary


def test_an_endless_proof_leaves_time_for_the_next(tmp_path, monkeypatch, endless):
    decide = engines.ENGINES["pointwise"].decide

    def slow(prover, claim, known):
        return endless() if claim.id == "H1" else decide(prover, claim, known)

    with_engine(monkeypatch, "pointwise", decide=slow)
    document = run(request(tmp_path, "H1", "H4", profile=AMPLE))
    assert [result.verdict for result in document.results] == ["undecided", "proved"]  # H1 has not survived


def test_a_search_that_is_cut_short_keeps_its_witness(tmp_path, monkeypatch):
    monkeypatch.setattr(Hunt, "look_closely", lambda hunt: Fraction(1, 0))
    (result,) = run(request(tmp_path, "P2.tv_w", engines=("interactions",))).results
    assert result.verdict == "refuted" and api.replay(tmp_path / result.witness)


@pytest.mark.parametrize(
    ("fault", "words"),
    [(lambda hunt: Fraction(1, 0), "divides by zero"), (lambda hunt: 10.0**400, "too large for floats")],
)
def test_no_error_of_python_is_the_message(fault, words, tmp_path, monkeypatch):
    with_engine(monkeypatch, "interactions", further=fault)
    (result,) = run(request(tmp_path, "P2.tv_w", engines=("interactions",))).results
    assert result.verdict == "undecided" and words in result.summary and ". Try " in result.summary
    assert "Error" not in (tmp_path / "results.json").read_text()


@pytest.mark.parametrize("budget", [0, -1, float("nan"), float("inf")])
def test_a_budget_must_be_some_seconds(budget, tmp_path):
    with pytest.raises(InputError, match="budget"):
        api.check("H1", budget=budget, out=tmp_path)


def test_a_pipe_gets_verdicts_before_the_run_ends_and_only_the_table_on_standard_output(tmp_path):
    words = ["check", "H1", "P2.tv_w", "--model", "arz", "--profile", "quick", "--jobs", "1"]
    with subprocess.Popen(
        [*PROGRAM, *words], cwd=tmp_path, env=ENVIRONMENT, stdout=-1, stderr=-1, encoding="utf-8"
    ) as process:
        assert any("H1 on arz: proved" in line for line in process.stderr)
        assert not (tmp_path / "verify-report" / "results.json").exists()
        out, _ = process.communicate()
    assert out.split()[:2] == ["claim", "arz"] and " on arz" not in out


def test_a_silent_command_shows_life(monkeypatch, capsys):
    monkeypatch.setattr(pulse, "_PROMPT", 0)
    monkeypatch.setattr(pulse, "_BRIEF", float("inf"))
    monkeypatch.setattr(pulse, "_QUIET", 0.2)
    said = ""
    with pulse.PULSE.beating():
        pulse.PULSE.doing("starting")
        for _ in range(200):
            time.sleep(0.05)
            if "still working" in (said := said + capsys.readouterr().err):
                break
    assert said.startswith("starting\nstill working")


def test_solve_gives_up_with_a_next_step_and_keeps_its_json_clean(tmp_path):
    words = ["interact", SCENARIOS / "case-c2.toml", "--json"]
    newell = {"model": str(ROOT / "examples" / "newell-franklin.model.toml")}
    roads = [{"rho": k / 50, "w": 1 + k / 20} for k in range(1, 41)]
    junction = {"priority": ["1/20"] * 20, "distribution": [["1/20"] * 20] * 20}
    large = newell | {"incoming": roads[:20], "outgoing": roads[20:], "junction": junction}
    (tmp_path / "large.json").write_text(json.dumps(large))
    done = verify("solve", "large.json", "--budget", 0.01, cwd=tmp_path)
    assert (done.returncode, done.stdout, "Try a larger --budget" in done.stderr) == (1, "", True)
    assert verify(*words, "--budget", 0).returncode == 2
    talkative = "from verify.cli import app, pulse; pulse._BRIEF = 0; app.run()"
    assert "working" in afresh([sys.executable, "-c", talkative, *words], ROOT).stderr
    assert json.loads(afresh([sys.executable, "-c", talkative, *words], ROOT, merged=True).stdout)


def test_resume_with_a_larger_budget_runs_only_what_was_cut_short(tmp_path, monkeypatch, endless):
    asked = request(tmp_path, "H1", "P2.tv_w", engines=("pointwise", "interactions"))
    with monkeypatch.context() as patch:
        with_engine(patch, "interactions", further=endless)
        assert not run(replace(asked, profile=AMPLE)).passed
    ran = []
    document = run(replace(asked, resume=True), lambda share, name: ran.append(name))
    assert [result.verdict for result in document.results] == ["proved", "refuted"]
    assert ran == ["arz: search: interaction", "writing the report"]


def test_the_api_hands_on_each_verdict_as_it_arrives(tmp_path):
    arrived = []
    document = api.check("H1", "H2", models="arz", out=tmp_path, on_verdict=arrived.append)
    assert list(map(repr, arrived)) == list(map(repr, document.results))


def test_a_claim_that_a_narrower_range_may_still_prove_is_not_announced_as_vacuous(tmp_path):
    told = []
    (result,) = run(request(tmp_path, "repaired.P3.hbar"), announce=told.extend).results
    assert [news.verdict for news in told] == [result.verdict] == ["proved"] and result.w_range
