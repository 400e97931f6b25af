"""The manual must say what the baseline expects."""

import json
import re
from collections import Counter

import pytest

from model.shape import Shape
from tests.doc_commands import ROOT
from verify.claims.catalogue import catalogue, select
from verify.solvers.scope import is_put_to

EXPECTED = json.loads((ROOT / "verify" / "baseline.json").read_bytes())["expected"]
MODELS = ("arz", "greenshields", "cgarz")
CLAIMS = {claim.id: claim for claim in select(catalogue(Shape(2, 2)), []) if is_put_to(claim, "aprsom", [])}
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def rows(page):
    text = (ROOT / "docs" / page).read_text(encoding="utf-8")
    return {
        name: rest.split(" | ")
        for name, rest in re.findall(r"^\| `([\w.]+)` \| (.*) \|$", text, re.MULTILINE)
    }


def test_the_baseline_has_each_claim_on_each_built_in_model():
    assert {model: set(entries) for model, entries in EXPECTED.items()} == {m: set(CLAIMS) for m in MODELS}


def test_each_row_of_the_findings_has_the_baselines_verdicts():
    shown = {claim: cells[:3] for claim, cells in rows("findings.md").items()}
    assert shown == {claim: [EXPECTED[model][claim] for model in MODELS] for claim in shown}


def test_the_findings_leave_out_no_claim_that_is_not_proved():
    unproved = {
        claim for model in MODELS for claim, verdict in EXPECTED[model].items() if verdict != "proved"
    }
    elsewhere = {claim for claim in unproved if claim.startswith("appendix.")}
    assert unproved - elsewhere - set(rows("findings.md")) == set()


@pytest.mark.parametrize("model", MODELS)
def test_the_appendix_page_has_the_baselines_counts(model):
    lines = {claim: verdict for claim, verdict in EXPECTED[model].items() if claim.startswith("appendix.")}
    counts = Counter(lines.values())
    corrections = sum(bool(CLAIMS[claim].corrects) for claim, verdict in lines.items() if verdict == "proved")
    misprints = sum(CLAIMS[claim].misprint for claim, verdict in lines.items() if verdict == "refuted")
    omitted = sum(CLAIMS[claim].omitted for claim, verdict in lines.items() if verdict == "refuted")
    figures = [
        counts["proved"],
        corrections,
        counts["refuted"],
        omitted,
        misprints,
        counts["vacuous"],
        counts["undecided"],
    ]
    assert rows("appendix.md")[model] == list(map(str, figures))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_each_link_leads_to_a_file_and_a_heading(page):
    for target, anchor in re.findall(
        r"\]\((?!http)([\w./-]*)(?:#([\w-]+))?\)", page.read_text(encoding="utf-8")
    ):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]
