"""`--variant lanes`: unequal roads are searched, and no proof about equal ones is credited."""

import sys
from copy import deepcopy

import pytest

from tests.command_line import afresh, verify
from tests.verify.runs import first_witness, planned, replayed, verdicts
from verify.judge.witness import NotConfirmed

LANES = {"variants": ("lanes",)}
ONE_LANE_SUPPLY = """
def solve(problem):
    share = 1
    for j, road in enumerate(problem.outgoing):
        q, w = problem.inflow(j, problem.demands)
        if q > 0:
            share = min(share, problem.diagram.supply(w, road.v) / q)
    return [share * demand for demand in problem.demands]
"""


def lanes_in(witness):
    return [road.get("lanes", 1) for road in witness["incoming"] + witness["outgoing"]]


@pytest.mark.parametrize("solver", ["aprsom", "proportional"])
def test_no_prover_is_asked_but_for_the_one_about_the_model(solver):
    tasks = [stage.task for stage in planned(["solver", "P", "node"], solver, **LANES).stages]
    assert tasks and {task.function.__name__ for task in tasks}.isdisjoint({"derive", "decide"})


def test_what_is_proved_on_equal_roads_has_only_survived_on_others():
    found = verdicts(["P3.hbar.lanes", "solver.conservation_y.lanes", "repaired.P2.hbar.lanes"])
    assert [piece.verdict for _, piece in sorted(found.items())] == ["survived", "vacuous", "survived"]


def test_a_lane_drop_is_searched_too():
    """A 1 × 1 junction has fewer cells than there are limits to approach."""
    found = verdicts(["P2.hbar.lanes", "P3.hbar.lanes"], shape="1x1")
    assert [piece.verdict for piece in found.values()] == ["survived"] * 2


def test_a_solver_that_forgets_the_lanes_is_caught_only_under_the_variant(tmp_path):
    (solver := tmp_path / "narrow.py").write_text(ONE_LANE_SUPPLY)
    assert first_witness("node.no_holding", solver) is None
    witness = first_witness("node.no_holding.lanes", solver)
    assert len(set(lanes_in(witness))) > 1 and replayed(witness, solver).violated
    with pytest.raises(NotConfirmed, match="roads of one lane"):
        replayed(witness | {"claim": "node.no_holding"}, solver)


def test_a_failure_on_unequal_roads_goes_to_a_claim_of_its_own(tmp_path):
    body = "def solve(problem):\n    assert max(problem.lanes) == 1\n    return [0, 0]\n"
    (solver := tmp_path / "fussy.py").write_text(body)
    found = verdicts(["node.demand"], solver, **LANES)
    assert found["solver.answers.lanes"].verdict == "refuted" != found["solver.answers"].verdict
    assert replayed(found["solver.answers.lanes"].witness, solver).violated


def test_the_lanes_of_a_witness_cannot_change_along_a_family_or_between_its_two_data():
    family = deepcopy(first_witness("P3.gamma.lanes"))
    family["family"]["limit"]["incoming.1.lanes"] = 5
    with pytest.raises(NotConfirmed, match="keeps the lanes"):
        replayed(family)
    pair = deepcopy(first_witness("P1_own_w.lanes"))
    pair["other"]["outgoing"][0]["lanes"] = 100
    with pytest.raises(NotConfirmed, match="same lanes"):
        replayed(pair | {"claim": "P1.lanes"})


def test_the_report_shows_the_lanes_and_its_scripts_confirm(tmp_path):
    claims = ("P2.tv_q_profile.lanes", "P1_own_w.lanes")
    verify("check", *claims, "--variant", "lanes", "--model", "arz", "--profile", "quick", cwd=tmp_path)
    for claim in claims:
        for name in ("page.html", "script.py"):
            verify("export", "verify-report", "--claim", claim, "--out", name, cwd=tmp_path)
        page = (tmp_path / "page.html").read_text("utf-8")
        assert "<th>lanes<" in page and "could not be drawn" not in page
        assert "confirmed: the" in afresh([sys.executable, "script.py"], tmp_path).stdout
