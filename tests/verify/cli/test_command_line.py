import json
from xml.etree import ElementTree

import pytest

from tests.command_line import PROGRAM, afresh, verify
from tests.inputs import ROOT, SCENARIOS

CHECK = ("check", "P2.tv_w", "--model", "arz", "--profile", "quick", "--engine", "interactions")


@pytest.fixture(scope="module")
def desk(tmp_path_factory):
    """A run in a directory that has a `model.py` and a `reports/` of its own, with an empty home."""
    folder = tmp_path_factory.mktemp("desk")
    for name in ("home", "reports"):
        (folder / name).mkdir()
    for name in ("model.py", "cases.py", "reports/__init__.py"):
        (folder / name).write_text("raise SystemExit('the wrong module')")
    home = str(folder / "home")
    done = afresh(
        [*PROGRAM, *CHECK, "--jobs", 2], folder, HOME=home, TMPDIR=home, PYTHONDONTWRITEBYTECODE="1"
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return folder


def test_a_run_writes_its_report_and_nothing_else(desk):
    outside = {p.relative_to(desk).as_posix() for p in desk.rglob("*") if "verify-report" not in p.parts}
    assert outside == {"home", "reports", "model.py", "cases.py", "reports/__init__.py"}
    assert (desk / "verify-report" / "index.html").exists()
    assert ElementTree.parse(desk / "verify-report" / "junit.xml").find("testsuite").get("failures") == "0"


def test_a_witness_replays_and_is_a_scenario_until_it_is_altered(desk, tmp_path):
    (result,) = json.loads((desk / "verify-report" / "results.json").read_text())["results"]
    path = desk / "verify-report" / result["witness"]
    assert verify("replay", path).returncode == 0
    witness, shown = json.loads(path.read_text()), json.loads(verify("interact", path, "--json").stdout)
    assert shown["d_tv_w"] == witness["sides"]["lhs"]
    for road in witness["incoming"] + witness["outgoing"]:
        road["w"] = witness["incoming"][0]["w"]
    (tmp_path / "altered.json").write_text(json.dumps(witness))
    assert verify("replay", tmp_path / "altered.json").returncode == 1


def test_a_baseline_changes_the_exit_status_and_not_the_verdict(tmp_path):
    (tmp_path / "b.json").write_text('{"format": 1, "expected": {"arz": {"P2.tv_w": "proved"}}}')
    assert verify(*CHECK, "--baseline", "b.json", cwd=tmp_path).returncode == 1
    (result,) = json.loads((tmp_path / "verify-report" / "results.json").read_text())["results"]
    assert (result["verdict"], result["expected"]) == ("refuted", "proved")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["check", "P2.tvq"], "did you mean P2.tv_q?"),
        (["check"], "name at least one claim"),
        (["all", "--model", "nowhere.toml"], "nowhere.toml"),
        (["all", "--shape", "2by2"], "like 2x2"),
        (["all", "--baseline", "nowhere.json"], "nowhere.json"),
        (["solve", SCENARIOS / "merge.toml", "--exact", "--digits", 40], "choose one"),
        (["interact", SCENARIOS / "merge.toml"], "merge.toml: wave"),
        (["report", "nowhere"], "results.json"),
    ],
)
def test_bad_usage_exits_with_2_and_says_why(words, message, tmp_path):
    done = verify(*words, cwd=tmp_path)
    assert (done.returncode, message in done.stderr, "Traceback" in done.stderr) == (2, True, False)
    assert not list(tmp_path.iterdir())


def test_digits_gives_that_many_and_no_exact_form():
    number = json.loads(verify("solve", SCENARIOS / "merge.toml", "--digits", 100, "--json").stdout)["gamma"]
    assert (list(number), len(number["decimal"])) == (["decimal"], 102)


def test_cases_shows_an_example_or_that_no_wave_arrives():
    lines = {line.split()[0]: line for line in verify("cases").stdout.splitlines() if line}
    assert "no wave reaches the junction" in lines["C:3/1/rho-up"]
    assert "flux" in lines["C:3/1/rho-down"]


def test_listing_loads_no_heavy_library():
    done = afresh([*PROGRAM, "list"], ROOT, PYTHONPROFILEIMPORTTIME="1")
    loaded = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "P2.tv_q" in done.stdout
    assert "typer" in loaded
    assert not loaded & {"sympy", "numpy", "z3", "hypothesis", "flint"}
