"""The repaired theorem on the transversal range of a model that is not transversal."""

import json
from fractions import Fraction

import pytest

from model.flux.spec import BUILT_IN, ModelSpec
from reports.document import Proof, load_document
from tests.doc_commands import ROOT
from verify.cli.terminal import show_verdicts
from verify.job import PROFILES
from verify.judge.evidence import Evidence, Narrowing
from verify.judge.verdicts import weigh
from verify.running.request import Request
from verify.running.runner import run, weighed

RELEASED = ROOT / "tests" / "formats" / "release_0_1" / "baseline.json"
SCOPE = "for w in [1, 1.49]"
QUICK = PROFILES["quick"]


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    folder, ids = tmp_path_factory.mktemp("narrowed") / "report", ("repaired.P1", "repaired.P2.tv_q")
    run(Request(ids, models=(BUILT_IN["arz"],), profile=QUICK, baseline=RELEASED, out=folder))
    return folder


def test_the_proof_has_the_constants_of_the_narrower_range(out):
    """κ = 2(wR - wL)/wL for ARZ."""
    for result in load_document(out).results:
        assert (result.verdict, result.w_range) == ("proved", ("1", "1.49"))
        assert Fraction(dict(result.derived)["kappa"]) == Fraction(49, 50)


def test_the_range_goes_with_each_verdict(out, capsys):
    show_verdicts(load_document(out), out)
    assert " ".join(capsys.readouterr().out.split()).count(f"proved {SCOPE}") == 2
    assert all(SCOPE in r["summary"] for r in json.loads((out / "results.json").read_bytes())["results"])
    for page in ("index.html", "pages/arz/repaired.P1.html", "summary.md", "junit.xml"):
        assert "1.49" in (out / page).read_text(encoding="utf-8")


def test_the_released_baseline_still_passes(out):
    assert json.loads(RELEASED.read_bytes())["expected"]["arz"]["repaired.P1"] == "vacuous"
    assert load_document(out).passed


def test_a_model_that_is_transversal_keeps_its_whole_range():
    model = ModelSpec("narrow", (Fraction(1), Fraction(5, 4)), velocity="w - rho")
    found = weighed(Request(("repaired.P1",), models=(model,), profile=QUICK))["repaired.P1"]
    assert (found.verdict, found.narrowing) == ("proved", None)


def test_a_narrower_proof_alone_decides_nothing():
    proof = Proof(engine="z3", method="", lemmas=["a lemma"])
    piece = Evidence(claim="c", engine="z3", proof=proof, narrowing=Narrowing(("1", "2"), []))
    assert weigh([piece]).verdict == "undecided"
