import json
from pathlib import Path

import pytest
from msgspec.structs import replace

from cases.files import read_data
from reports.explain.jump import jump_picture
from reports.findings.brief import brief
from reports.findings.survey import Survey
from reports.html.pages import Pages
from verify.claims.properties import JUMP, LOW_FLUX
from verify.cli.terminal import show_verdicts


@pytest.fixture
def told(made_up):
    def tell(*lines, cause=None):
        document = made_up(*lines)
        document.results = [replace(result, cause=cause) for result in document.results]
        return {point.label: " ".join(point.texts) for point in brief(Survey(document))}

    return tell


def test_only_what_the_run_refuted_is_called_false(told):
    assert told("P1 arz proved", "P2.tv_q arz survived", "P3.gamma arz undecided") == {}
    false = told("P2.tv_q arz refuted", "P3.gamma arz survived")["What is false"]
    assert false == "Thm. 5.3 as stated: APRSOM lacks (P2). This takes (H1) to (H6) as given."
    assert told("abstract.max_flow arz refuted")["What is false"] == "The abstract's maximal flow."
    assert "Cor. 6.2" in told("existence.tv_bound arz refuted")["What is false"]


@pytest.mark.parametrize(
    "lines", [["P2.tv_q arz refuted strict"], ["H2 cgarz refuted", "P2.tv_q cgarz refuted"]]
)
def test_another_solver_or_a_model_outside_the_hypotheses_is_not_held_against_the_paper(told, lines):
    false = told(*lines)["What is false"]
    assert "P2.tv_q" in false and "Thm." not in false


def test_a_cause_is_given_only_if_it_was_tested_on_the_witness(told):
    assert "Why" not in told("P2.tv_q arz refuted")
    near_vacuum = told("P2.tv_w arz refuted", cause=LOW_FLUX)
    assert "zero flux" in near_vacuum["Why"] and "What to use" not in near_vacuum


def test_each_false_statement_gets_a_cause_before_any_gets_a_second(made_up):
    claims = ["P2.tv_q", "P2.tv_w", "P2.hbar", "P2.tv_q_profile", "existence.tv_bound"]
    document = made_up(*(f"{claim} arz refuted" for claim in claims))
    document.results = [replace(result, cause=f"the cause of {result.claim}") for result in document.results]
    *causes, more = brief(Survey(document))[1].texts
    assert "existence.tv_bound" in causes[-1] and "other causes" in more


def test_tilted_is_called_proved_only_where_the_run_proved_it(told):
    jump = "P2.tv_q arz refuted"
    advice = told(jump, cause=JUMP)["What to use"]
    assert "did not check" in advice and "proved" not in advice
    lines = jump, "node.continuity arz proved tilted", "node.continuity cgarz survived tilted"
    assert told(*lines, cause=JUMP)["What to use"] == "--solver tilted is proved Lipschitz continuous on arz."
    assert "What to use" not in told(jump, "node.continuity arz refuted tilted", cause=JUMP)


def test_a_repair_is_advised_only_where_all_of_it_is_proved(told):
    assert told("repaired.P2.tv_q arz proved", "repaired.P3.gamma arz survived") == {}
    assert "proved on arz" in told("repaired.P2.tv_q arz proved")["What to use"]


def test_a_repair_that_is_proved_on_a_narrower_range_is_advised_with_that_range(made_up):
    document = made_up("repaired.P2.tv_q arz proved", "repaired.P3.gamma arz proved")
    document.results[1].w_range = ("1", "1.49")
    assert brief(Survey(document))[0].texts[0].endswith("proved on arz for w in [1, 1.49].")


def test_the_terminal_still_ends_with_the_totals(made_up, capsys):
    show_verdicts(made_up("P2.tv_q arz refuted"), Path("out"))
    *before, last = capsys.readouterr().out.splitlines()
    assert "What is false:" in before
    assert last == f"refuted; 1 unexpected. Report: {Path('out', 'index.html')}"


def test_the_picture_is_drawn_from_a_witness_of_a_jump_and_from_no_other(made_up, tmp_path):
    case = read_data(Path(__file__).parents[2] / "examples" / "scenarios" / "jump-arz.toml")
    sides = {side: {"decimal": "1"} for side in ("lhs", "rhs")}
    (tmp_path / "w.json").write_text(json.dumps(case | {"sides": sides}, default=str))
    document = made_up("P3.gamma arz refuted")
    document.results[0].witness, document.results[0].cause = "w.json", LOW_FLUX
    assert jump_picture(Survey(document), tmp_path) is None
    document.results[0].cause = JUMP
    _, figure = jump_picture(Survey(document), tmp_path)
    ring, dot = (m.points[0] for k in ("before the wave", "solution") for m in figure.marks if m.label == k)
    assert sum(dot) - sum(ring) == pytest.approx(1 / 6, abs=0.01)


@pytest.mark.parametrize(("verdict", "is_told"), [("proved", False), ("refuted", True)])
def test_a_proved_claim_is_neither_amended_nor_said_to_use_the_appendix(made_up, verdict, is_told):
    survey = Survey(made_up(f"P2.hbar arz {verdict}", "repaired.P2.hbar arz proved"))
    page, repair = map(Pages(survey).claim, survey.entries)
    assert ("amended by" in page, "argument for it uses" in page, "It amends" in repair) == (is_told,) * 3
