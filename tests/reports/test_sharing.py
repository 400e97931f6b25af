"""What pages share: lemmas, proofs, pictures and the style sheet. Sharing must lose nothing."""

import json
import math
import os
import re
import shutil
import sys
import threading
from functools import partial
from select import select

import numpy as np
import pytest
from msgspec.structs import replace

from model.errors import InputError
from reports import forks as forking
from reports.blocks import Formula
from reports.document import ProofStep, Query, encode, load_document
from reports.explain.evidence import lemma_link
from reports.explain.example import example_blocks
from reports.figures.outline import outline
from reports.findings.survey import Survey
from reports.html.blocks import Html
from reports.render import render
from reports.writing import fill
from verify.running.output import publish, republish


def html_of(path):
    return path.read_text(encoding="utf-8")


def contents(folder):
    return {p.relative_to(folder).as_posix(): p.read_bytes() for p in folder.rglob("*") if p.is_file()}


@pytest.fixture
def copy(report, tmp_path):
    return shutil.copytree(report, tmp_path / "copy")


def test_a_proof_links_to_its_lemma_which_has_the_queries_and_the_steps(report, hostile):
    target = lemma_link(hostile).target
    proof, lemma = html_of(report / "pages/arz/P2.tv_q.html"), html_of(report / target)
    for part in (f"href=../../{target}>", "1 SMT-LIB file (cvc5 agrees on 1 of 1 file)", "The 1 step that"):
        assert part in proof
    for part in ("href=../smt/b.smt2>", "Induction over the steps", "1 claim on arz", "<td>agrees"):
        assert part in lemma


def test_a_lemma_that_the_report_lacks_is_named_as_missing_and_hides_no_step(copy):
    render(replace(load_document(copy), lemmas={}), copy)
    page = html_of(copy / "pages/arz/P2.tv_q.html")
    assert "(not in this report)" in page and "Induction over the steps" in page


def test_only_a_proof_with_lemmas_says_that_z3_checks_the_hypotheses_of_its_theorems(report):
    assert "z3 checks the hypotheses" in html_of(report / "pages/arz/P2.tv_q.html")
    older = html_of(report / "pages/arz/P2.hbar.html")
    assert "z3 checks" not in older and "No machine has checked these" in older


def test_a_proof_for_all_models_is_written_out_once_but_one_that_differs_is_not_left_out(copy):
    document = load_document(copy)
    _, second = Survey(document).rows["P2.tv_q"]
    page = html_of(copy / second.page)
    assert "href=../arz/P2.tv_q.html>the proof on arz" in page and "smt/c.smt2" not in page
    second.result.proof.pen_and_paper.append("one more")
    render(document, copy)
    assert "One more" in (page := html_of(copy / second.page)) and "smt/c.smt2" in page


def test_a_proof_that_differs_in_a_few_files_names_those_that_it_adds_and_those_that_it_drops(copy):
    document = load_document(copy)
    first, second = Survey(document).rows["P2.tv_q"]
    for entry, own in ((first, "theirs"), (second, "ours")):
        names = (*"abcdef", own)
        entry.result.proof.queries = [Query(name=x, answer="unsat", file=f"smt/{x}.smt2") for x in names]
        entry.result.proof.steps = [ProofStep(name="the last", file="smt/a.smt2", statement="q1 > 0")]
    render(document, copy)
    assert re.findall(r"smt/(\w+)", html_of(copy / first.page)) == [*"abcdef", "theirs"]
    assert re.findall(r"smt/(\w+)", page := html_of(copy / second.page)) == ["ours"]
    assert "does not use these of them: theirs." in page and "the proof on arz" in page


@pytest.mark.parametrize(("variant", "is_repeated"), [("", False), ("zeros", True)])
def test_a_proof_lists_only_the_assumptions_that_the_claim_does_not_state(copy, variant, is_repeated):
    document = load_document(copy)
    entry = Survey(document).rows["P2.hbar"][0]
    entry.statement.variant = variant
    positive = "All priorities and all entries of A are positive (reading 7)."
    entry.result.proof.hypotheses = [positive, "All priorities are equal."]
    render(document, copy)
    page = html_of(copy / entry.page)
    assert page.count("all entries of A are positive") == 1 and (positive in page) == is_repeated
    assert "It also assumes" in page and "All priorities are equal." in page


def test_a_name_in_backticks_is_code_and_markup_in_them_is_text():
    assert Html(None).line("`step` and `<b>`") == "<code>step</code> and `&lt;b&gt;`"


def test_an_example_gives_all_of_its_numbers(report):
    assert (
        "(ρ, w) = (1/4, 1), (1, 2), (9/4, 5/2), (1/3, 1) on roads 1 to 4; p = (1/3, 2/3); "
        "A with rows (1/2, 1/2), (1/7, 6/7); once at equilibrium, a wave with ρ = 1/10 on road 2."
    ) in html_of(report / "pages/arz/P2.tv_q.html")


ONE = {"priority": ["1"], "distribution": [["1"]], "mode": "strict"}


@pytest.mark.parametrize(
    ("case", "shown"),
    [
        ({"point": {"rho": "3", "w": "2"}}, "<i>ρ</i> = 3</var>, <var><i>w</i> = 2"),
        ({"incoming": [{"rho": "1", "v": "2"}], "outgoing": [], "junction": ONE}, "ρ₁ = 1, v₁ = 2; p = (1)"),
        ({"incoming": [], "outgoing": [], "junction": ONE}, "strict priorities"),
        ({"incoming": [], "outgoing": [], "junction": ONE, "track": {"until": "7"}}, '"until": "7"'),
        ({"incoming": "<b>"}, '"incoming": "&lt;b&gt;"'),
    ],
)
def test_an_example_of_any_kind_is_shown(case, shown):
    assert shown in re.sub(r"\s", " ", Html(None).blocks(example_blocks(case)))


def test_the_notes_of_a_refuted_claim_do_not_lead_with_the_want_of_a_proof(copy):
    document = load_document(copy)
    for result in document.results:
        result.notes = ["no proof: it has a counter-model", "seen twice"]
    render(document, copy)
    refuted, survived = (html_of(copy / f"pages/arz/{name}.html") for name in ("P4.flux", "P3.hbar"))
    assert refuted.index("Seen twice") < refuted.index("Where the prover stopped") < refuted.index("It has a")
    assert "No proof: it has" in survived and "Where the prover" not in survived


def test_a_line_of_the_appendix_links_to_the_pictures_of_its_case_and_keeps_its_steps(copy):
    document = load_document(copy)
    (line,) = (r for r in document.results if r.claim.startswith("appendix"))
    (statement,) = (s for s in document.claims if s.id == line.claim)
    document.claims.append(replace(statement, id="appendix.again"))
    document.results.append(replace(line, claim="appendix.again"))
    render(document, copy)
    again = html_of(copy / "pages/arz/appendix.again.html")
    assert "<svg" in html_of(copy / f"pages/arz/{line.claim}.html")
    assert "<svg" not in again and f"{line.claim}.html" in again and "supply binds" in again


def test_results_json_has_a_result_a_line_and_every_key(report):
    document, text = load_document(report), (report / "results.json").read_text(encoding="utf-8")
    assert json.loads(text) == json.loads(encode(document))
    lines = [json.loads(line.rstrip(",")) for line in text.split("\n") if line.startswith('{"claim"')]
    assert lines == json.loads(text)["results"]


@pytest.mark.parametrize("listed", [True, False])
def test_shared_files_are_ours_until_they_are_edited(copy, hostile, made_up, listed):
    def forget():
        if not listed:
            (copy / ".report-files").unlink()

    (mine := copy / "shared/mine.html").write_text("mine")
    forget()
    republish(copy)
    forget()
    publish(made_up("H1 arz proved"), {}, copy)
    assert mine.exists() and not (copy / lemma_link(hostile).target).exists()
    (copy / "shared/style.css").write_text("mine")
    forget()
    with pytest.raises(InputError, match=r"style\.css"):
        republish(copy)


@pytest.fixture
def forks(monkeypatch):
    """The test runner may have threads, and the report has few counterexamples."""
    if sys.platform != "linux":
        pytest.skip("only Linux forks")
    made, fork = [], os.fork
    monkeypatch.setattr(forking, "_WORTH_A_FORK", 1)
    monkeypatch.setattr(threading, "active_count", lambda: 1)
    monkeypatch.setattr(os, "fork", lambda: made.append(fork()) or made[-1])
    return made


def inputs(report):
    return {name: data for name, data in contents(report).items() if name.startswith(("smt", "witnesses"))}


def test_two_jobs_write_the_same_report(report, tmp_path, forks):
    publish(load_document(report), inputs(report), tmp_path, jobs=2)
    assert len(forks) == 1 and contents(tmp_path) == contents(report)


def test_a_broken_witness_is_reported_and_leaves_nothing(report, tmp_path):
    document = load_document(report)
    with pytest.raises(InputError, match="is no witness"):
        publish(document, inputs(report) | {document.results[0].witness: b"{}"}, tmp_path, jobs=2)
    assert contents(tmp_path) == {}


BATCHES = [partial(dict, {f"pages/{k}": b"%d" % k}) for k in range(12)]


@pytest.mark.parametrize("jobs", [2, 3, 5])
def test_what_a_copy_takes_on_and_dies_over_is_still_written(tmp_path, forks, jobs):
    parent, (signal, sent) = os.getpid(), os.pipe()

    def fatal(batch):
        if os.getpid() != parent:
            os.write(sent, b"!")
            os._exit(1)
        select([signal], [], [])  # until a copy has taken a batch
        return batch()

    digests = forking.fill_together(tmp_path / "new", [partial(fatal, batch) for batch in BATCHES], jobs)
    files = {name: content for batch in BATCHES for name, content in batch().items()}
    assert len(forks) == jobs - 1 and contents(tmp_path / "new") == files
    assert digests == fill(tmp_path / "again", files)


@pytest.mark.parametrize("place", [0, 12])
def test_a_failure_in_either_process_is_raised_and_leaves_no_copy(tmp_path, forks, place):
    with pytest.raises(ZeroDivisionError):
        forking.fill_together(tmp_path / "new", [*BATCHES[:place], lambda: 1 / 0, *BATCHES[place:]], 2)
    with pytest.raises(ChildProcessError):
        os.waitpid(forks[0], os.WNOHANG)


@pytest.mark.parametrize(
    ("formula", "text"),
    [
        ("qh1 - (qt - a31) < 2", "q̂₁ − (q̃ − α₃₁) &lt; 2"),
        ("(-x)**2*abs(d_hbar)", "(−x)^2 |Δh̄|"),
        ("rho_plus <= min(wL, 1)", "ρ^+ ≤ min(w_L, 1)"),
    ],
)
def test_a_formula_with_nothing_stacked_is_running_text(formula, text):
    html = str(Html(None).line(Formula(formula))).replace("<sup>", "^").replace("<sub>", "_")
    assert re.sub(r"\s", " ", re.sub("<[^>]*>|\u2060", "", html)) == text


@pytest.mark.parametrize("formula", ["a/b + 1", "sqrt(a + b)", "a if b < 1 else 2"])
def test_what_is_stacked_is_mathml(formula):
    assert re.match('<var>(<span class="n">)?<math>', Html(None).line(Formula(formula)))


@pytest.mark.parametrize(
    "points",
    [
        [(k, 200 * math.sin(k / 90)) for k in range(400)],
        [(k, k * k / 40_000) for k in range(400)],
        [(k, min(k * (300 - k) / 99, 400 - k)) for k in range(0, 400, 10)],
        [(0, 0), (300, 0), (100, 0), (100, 0), (100, 3), (400, 3)],
    ],
)
def test_a_path_that_leaves_points_out_still_passes_through_them(points):
    drawn, count = [0j], 0
    for sign, text in re.findall(r"([Mlhvq])([^Mlhvq]+)", outline(points)):
        numbers = [float(x) for x in re.findall(r"-?[\d.]+", text)]
        if sign in "hv":
            steps = [x * (1 if sign == "h" else 1j) for x in numbers]
        else:
            steps = list(map(complex, numbers[::2], numbers[1::2]))
        count += len(steps)
        for control, end in (
            zip(steps[::2], steps[1::2], strict=True) if sign == "q" else ((x / 2, x) for x in steps)
        ):
            drawn += [
                drawn[-1] + 2 * k * (50 - k) / 2500 * control + (k / 50) ** 2 * end for k in range(1, 51)
            ]
    del drawn[:50]
    starts, spans = np.array(drawn[:-1]), np.diff(drawn)
    offsets = np.array([[complex(*point)] for point in points]) - starts
    along = (offsets / np.where(spans == 0, 1, spans)).real.clip(0, 1)
    assert count < len(points)
    assert abs(offsets - along * spans).min(axis=1).max() < 0.3
