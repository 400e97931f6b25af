from cases.scenario import load_scenario
from model.flux.choice import diagram_of
from model.numbers.exact import EXACT
from model.shape import Shape
from tests.inputs import ROOT
from verify.claims.appendix import claims
from verify.claims.appendix.passage import Cell, Passage, misprint
from verify.judge.outcome import judge_of
from verify.subjects.interaction import quantities, recipes

SHAPE = Shape(2, 2)
LINES = {claim.id.removeprefix("appendix."): claim for claim in claims(SHAPE)}


def test_the_appendix_speaks_of_two_by_two_junctions_only():
    assert claims(Shape(3, 2)) == []


def test_each_line_has_an_id_of_its_own():
    assert len(LINES) == len(claims(SHAPE))


def test_both_items_of_all_nine_cases_and_all_numbered_estimates_are_there():
    passages = {tuple(name.split(".")[:2]) for name in LINES}
    assert {(case + road, item) for case in "ABC" for road in "123" for item in ("i", "ii")} <= passages
    sources = " ".join(claim.source for claim in LINES.values())
    assert [k for k in range(4, 19) if f"(A.{k})" not in sources] == []


def test_formulas_speak_only_of_the_quantities_of_an_interaction():
    known = set(recipes(SHAPE))
    for claim in LINES.values():
        for formula in (claim.lhs, claim.rhs, *claim.hypotheses):
            assert claim.expand(formula).names() <= known, claim.id


def test_a_correction_mends_a_printed_line_that_has_a_cause_and_keeps_its_cell():
    corrections = [claim for claim in LINES.values() if claim.title.endswith("corrected")]
    assert corrections
    for claim in corrections:
        printed = LINES[claim.corrects.removeprefix("appendix.")]
        assert printed.cause and not claim.cause
        assert set(printed.hypotheses) <= set(claim.hypotheses)


def test_a_chain_becomes_one_claim_for_each_link():
    lines = {"q1": "q1 <= qh1 == qt given w1 == w2", "gamma": misprint("gh <= C*dq", "gh < dq", "a slip")}
    found = Passage("X", "Case X", Cell(("road == 1",)), lines).claims()
    assert [(c.id, c.text, c.hypotheses, c.corrects, c.misprint) for c in found] == [
        ("appendix.X.q1.1", "q1 <= qh1", ("road == 1", "w1 == w2"), "", False),
        ("appendix.X.q1.2", "qh1 == qt", ("road == 1", "w1 == w2"), "", False),
        ("appendix.X.gamma", "gh <= C * (dq)", ("road == 1",), "", True),
        ("appendix.X.gamma.corrected", "gh < dq", ("road == 1",), "appendix.X.gamma", False),
    ]


def test_the_reference_case_is_the_sub_case_that_c2_omits_and_no_later_line_is_held_to_it():
    scenario = load_scenario(ROOT / "examples/scenarios/case-c2.toml")
    diagram = diagram_of(scenario.model, EXACT)
    table = quantities(diagram, scenario.junction, scenario.interact(diagram))
    assert judge_of(LINES["C2.ii.rho.q1"], EXACT)(table).violated
    assert table["d_gamma"] > 0 and judge_of(LINES["C2.ii.rho.gamma.2"], EXACT)(table) is None
    for name in ("C2.ii.rho.q1", "C2.ii.rho.gamma.2"):
        assert not judge_of(LINES[f"{name}.corrected"], EXACT)(table).violated
