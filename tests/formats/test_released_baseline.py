"""A baseline that release 0.1 stored is held to all that it knew, and to nothing else."""

import json
from pathlib import Path

import pytest

from reports.document import Document, Result
from tests.command_line import verify
from verify.claims.editions import EDITION
from verify.running.baseline import BUILT_IN_BASELINE, BaselineFile, load_baseline

RELEASED = Path(__file__).parent / "release_0_1" / "baseline.json"
RESTATED = "appendix.B3.ii.qh1"


def compared(path, claim, verdict, model="arz"):
    load_baseline(path, ()).compare(result := Result(claim=claim, model=model, verdict=verdict, witness=None))
    return result


def stored(folder, expected, **more):
    (path := folder / "baseline.json").write_text(json.dumps({"format": 1, "expected": expected, **more}))
    return path


def test_a_refuted_claim_that_is_newer_is_shown_as_new_and_passes(tmp_path):
    words = ("P2.tv_w", "P4.single.tv_w", "--model", "arz", "--profile", "quick", "--engine", "batch")
    done = verify("check", *words, "--baseline", RELEASED, cwd=tmp_path)
    rows = {line.split()[0]: line.split()[1:] for line in done.stdout.splitlines() if line}
    assert (done.returncode, rows["P2.tv_w"], rows["P4.single.tv_w"]) == (
        0,
        ["refuted"],
        ["refuted", "(new)"],
    )
    assert "1 newer than the baseline" in done.stdout
    results = json.loads((tmp_path / "verify-report" / "results.json").read_bytes())["results"]
    assert [(result["new"], result["expected"]) for result in results] == [(False, "refuted"), (True, None)]


def test_it_passes_with_all_the_verdicts_that_are_expected_today():
    released, results = load_baseline(RELEASED, ()), []
    for model, entries in json.loads(BUILT_IN_BASELINE.read_bytes())["expected"].items():
        results += [Result(claim=c, model=model, verdict=v, witness=None) for c, v in entries.items()]
    for result in results:
        if result.claim.startswith("repaired.") and not result.claim.startswith("repaired.returning"):
            result.w_range = ("1", "1")  # no built-in model is transversal, so a run proves these on a part
        released.compare(result)
    assert [(result.claim, result.model) for result in results if not result.as_expected] == []
    assert sum(not result.new for result in results) >= 1700


def test_a_line_that_was_restated_since_is_new():
    assert json.loads(RELEASED.read_bytes())["expected"]["arz"][RESTATED] == "refuted"
    result = compared(RELEASED, RESTATED, "proved")
    assert result.new and result.as_expected


@pytest.mark.parametrize(
    ("expected", "verdict", "passes"),
    [
        ("proved", "refuted", False),
        ("proved", "survived", False),
        ("refuted", "proved", False),
        ("survived", "refuted", False),
        ("survived", "undecided", False),
        ("survived", "proved", True),
        ("undecided", "refuted", True),
    ],
)
def test_a_changed_verdict_fails_unless_it_settles_what_was_open(tmp_path, expected, verdict, passes):
    old = stored(tmp_path, {"arz": {"P1": expected}})
    assert compared(old, "P1", verdict).as_expected == passes
    assert not compared(
        stored(tmp_path, {"arz": {"P1": expected}}, edition=EDITION), "P1", verdict
    ).as_expected


@pytest.mark.parametrize(
    ("claim", "more"), [("P2.tv_w", {}), ("mine", {}), ("P4.single.tv_w", {"edition": EDITION})]
)
def test_a_claim_that_the_baseline_should_have_had_still_fails(tmp_path, claim, more):
    result = compared(stored(tmp_path, {"arz": {"P1": "proved"}}, **more), claim, "refuted")
    assert not result.new and not result.as_expected


def test_recording_one_claim_holds_the_run_to_it_and_leaves_the_others_new(tmp_path):
    (path := tmp_path / "baseline.json").write_bytes(RELEASED.read_bytes())
    recorded = Result(claim="P4.single.tv_w", model="arz", verdict="refuted", witness=None)
    BaselineFile(path).record(Document(results=[recorded]))
    assert not compared(path, "P4.single.tv_w", "proved").as_expected
    assert compared(path, "P4.single.flux", "refuted").new and compared(path, RESTATED, "proved").new
