import pytest

from model.shape import Shape
from reports.document import Run, load_document
from reports.explain.comparison import solver_tables
from reports.figures.layers import NODE_WIDTH, layers
from reports.findings.causes import findings
from reports.findings.coverage import coverage
from reports.findings.dependencies import dependencies
from reports.findings.groups import OWN, group_of
from reports.findings.standing import standings
from reports.findings.survey import Survey
from reports.render import render
from reports.summary import summary
from verify.claims.catalogue import catalogue


@pytest.fixture
def headlines(made_up):
    return lambda *lines: [standing.headline for standing in standings(Survey(made_up(*lines)))]


def test_a_refuted_property_makes_thm_5_3_false_and_never_thm_6_1(headlines):
    assert headlines("P2.tv_q arz refuted", "returning.outgoing arz refuted")[:2] == [
        "Thm. 5.3 is false as stated",
        "Thm. 6.1 is not refuted, but its proof has a gap",
    ]


@pytest.mark.parametrize(
    "lines",
    [
        ["P2.tv_q arz survived"],
        ["P2.tv_q arz undecided"],
        ["P2.tv_q arz survived", "P2.tv_q arz refuted strict"],
        ["P2.tv_q arz survived", "P2.tv_q.zeros arz refuted"],
        ["P1 arz proved", "P1_own_w arz refuted"],
    ],
)
def test_other_solvers_variants_and_readings_say_nothing_against_the_paper(headlines, made_up, lines):
    assert headlines(*lines)[:2] == ["Thm. 5.3 is not refuted by this run", "Thm. 6.1 is not refuted"]
    assert findings(Survey(made_up(*lines))) == []


def test_a_model_that_breaks_a_hypothesis_does_not_refute_the_theorem(headlines, made_up):
    broken = ["H2 cgarz refuted", "P2.tv_q cgarz refuted"]
    assert "does not carry over" in headlines(*broken)[0]
    assert "cgarz breaks a hypothesis of the paper" in headlines(*broken)
    assert "only on a model that breaks" in findings(Survey(made_up(*broken)))[0].title
    assert headlines(*broken, "P2.tv_q arz refuted")[0] == "Thm. 5.3 is false as stated"


def test_a_run_says_nothing_of_what_it_did_not_check(headlines, made_up):
    assert not any("Thm." in line for line in headlines("H1 arz proved", "P2.tv_q arz refuted strict"))
    assert "(P3) was not checked" in summary(Survey(made_up("P2.tv_q arz refuted")))


def test_a_claim_that_only_survived_somewhere_is_not_counted_as_proved(made_up):
    lines = ["P1 arz proved", "P1 cgarz survived", "P3.hbar arz proved", "P3.hbar cgarz proved"]
    assert "over the models: 1 proved, 1 survived" in summary(Survey(made_up(*lines)))


@pytest.mark.parametrize(
    ("verdict", "words"),
    [
        ("proved", "is proved on arz"),
        ("survived", "is unproved"),
        ("vacuous", "says nothing"),
        ("refuted", "fails"),
    ],
)
def test_the_repair_is_reported_as_its_verdicts_have_it(made_up, verdict, words):
    text = summary(Survey(made_up(f"repaired.P2.tv_q arz {verdict}")))
    assert words in text
    assert ("is proved" in text) == (verdict == "proved")


def test_findings_share_their_cause_and_errors_stand_above_misprints(made_up):
    ids = ("lemma.f_slope", "lemma.outgoing.congested", "P2.tv_q", "P3.gamma")
    found = findings(Survey(made_up(*(f"{claim} arz refuted" for claim in ids))))
    assert [(f.places, f.misprint) for f in found] == [
        ("(P2) and (P3)", False),
        ("Prop. 3.7", False),
        ("§2, after (H6)", True),
    ]


def test_an_interrupted_run_and_a_fault_are_said_first(made_up, tmp_path):
    render(made_up("P1 arz undecided", run=Run(complete=False, errors=["a task crashed"])), tmp_path)
    for name in ("index.html", "summary.md"):
        text = (tmp_path / name).read_text(encoding="utf-8")
        assert max(text.index("was interrupted"), text.index("a task crashed")) < text.index("Thm. 5.3")


def test_a_run_with_no_results_still_has_a_report(made_up, tmp_path):
    render(made_up(), tmp_path)
    assert "0 claims" in (tmp_path / "index.html").read_text(encoding="utf-8")


def test_solvers_are_compared_on_the_claims_that_only_some_break(made_up):
    lines = ["P1 arz proved", "P1 arz refuted strict", "P3.hbar arz proved", "P3.hbar arz survived strict"]
    (table,) = solver_tables(Survey(made_up(*lines)))
    assert table.columns == ["claim", "aprsom", "strict"]
    assert [row[0] for row in table.rows] == ["P1", "all shared claims"]
    assert table.rows[1][1:] == ["2 proved", "1 refuted, 1 survived"]


def test_the_summary_lists_what_changed_against_the_baseline(made_up):
    document = made_up("P1 arz survived", "P3.hbar arz proved", "P2.tv_q arz refuted")
    document.results[0].expected = document.results[1].expected = "proved"
    changes = summary(Survey(document)).split("## ")[1]
    assert "| P1 | arz | proved | survived |" in changes
    assert "| arz | no entry | refuted |" in changes
    assert "P3.hbar" not in changes


def test_names_stay_text_in_the_summary(report):
    text = (report / "summary.md").read_text(encoding="utf-8")
    assert r"\<script\>alert(1)\</script\> \\input{x} \$\|\&" in text
    assert "<script>" not in text


def test_coverage_tells_searched_from_unsearched_and_impossible_cells(report):
    grids = coverage(Survey(load_document(report)).entries)
    assert grids["B"][1][0] == (7, "")  # two claims share these cases
    assert grids["B"][1][1] == (0, "")
    assert "move away" in grids["B"][3][2].obstacle


def test_the_graph_of_all_claims_runs_downward_and_no_nodes_overlap(made_up):
    survey = Survey(made_up(*(f"{claim.id} arz proved" for claim in catalogue(Shape(2, 2)))))
    assert OWN not in {group_of(statement) for statement in survey.document.claims}
    needs = dependencies(survey)
    assert "Prop. 5.13" in needs["Thm. 6.1"] and "Case C" in needs["P2"]
    centres = layers(needs).centres
    assert all(centres[used][1] < centres[name][1] for name in needs for used in needs[name])
    for a, (x, y) in centres.items():
        assert all(abs(x - u) > NODE_WIDTH for b, (u, v) in centres.items() if v == y and a != b)
