"""Each requirement of node models catches a solver that breaks it, and spares one that does not."""

from dataclasses import replace

import pytest

from cases.model_file import find_model
from model.errors import InputError
from model.shape import Shape
from tests.command_line import verify
from tests.inputs import EXAMPLES
from tests.verify.runs import (
    BRIEF,
    FAULTY,
    SQUARE,
    claim_of,
    evidence,
    first_witness,
    replayed,
    verdicts,
    weighed,
)
from verify.job import Job
from verify.judge.witness import NotConfirmed
from verify.subjects.admission import admitted
from verify.testing import claim

NODES, LWR = FAULTY.with_name("faulty_nodes.py"), EXAMPLES / "lwr.model.toml"
FAULTS = [
    ("forgets_the_demand", "2x1", "node.demand"),
    ("overruns_only_the_capacity", "1x1", "node.demand"),
    ("sends_traffic_backward", "2x1", "node.demand"),
    ("gives_each_road_the_whole_supply", "2x1", "node.supply"),
    ("takes_a_free_exit_for_endless", "2x1", "node.supply"),
    ("skips_an_exit_with_a_closed_turn", "2x2", "node.supply"),
    ("lets_each_turn_pass_by_itself", "1x2", "node.fifo"),
    ("splits_its_states_evenly", "1x2", "node.fifo"),
    ("leaves_spare_supply_unused", "2x1", "node.no_holding"),
    ("stops_all_at_one_full_exit", "2x2", "node.no_holding.zeros"),
    ("shares_equally", "2x1", "node.priority"),
    ("hands_out_spare_supply_in_list_order", "3x1", "node.priority"),
    ("shares_by_demand", "2x1", "node.invariance"),
    ("lets_a_roomy_exit_favour_a_road", "2x2", "node.invariance"),
    ("hands_out_spare_supply_in_list_order", "3x1", "node.symmetry"),
    ("breaks_a_tie_of_priorities_by_order", "2x1", "node.symmetry"),
    ("looks_at_the_first_exit_alone", "1x2", "node.symmetry"),
    ("serves_the_larger_demand_first", "2x1", "node.continuity"),
    ("drops_its_capacity_in_a_queue", "1x1", "node.continuity"),
    ("overlooks_light_traffic", "1x1", "node.continuity"),
    ("loses_a_thousandth_past_a_threshold", "1x1", "node.continuity"),
]
WORDS = {
    "demand": "and its demand is",
    "supply": "and its supply is",
    "fifo": "turning share",
    "no_holding": "no exit that it feeds is full",
    "priority": "are both held",
    "invariance": "raising it to the capacity changes the flux",
    "symmetry": "before road",
}


@pytest.mark.parametrize(("name", "shape", "broken"), FAULTS)
def test_a_quick_search_catches_the_fault_and_the_witness_clears_a_sound_solver(name, shape, broken):
    witness = first_witness(broken, f"{NODES}:{name}", shape=shape, model=LWR)
    assert witness is not None and "floats" not in witness
    assert ("family" in witness) == (broken == "node.continuity")
    assert WORDS.get(broken.split(".")[1], "") in witness["answer"].get("breach", "")
    replayed(witness, f"{NODES}:{name}")
    with pytest.raises(NotConfirmed):
        replayed(witness, "soft")


def continuity_of(name, model):
    """At 1 × 1, and without the search of `solver.answers` that a run adds."""
    job = Job(find_model(model), Shape(1, 1), BRIEF, solver=f"{NODES}:{name}")
    return weighed(evidence(job, [claim_of("node.continuity", job.shape)], "jumps"))["node.continuity"]


def test_a_jump_in_w_alone_is_found_where_it_is():
    witness = first_witness("node.continuity", f"{NODES}:slows_fast_drivers", shape="1x1")
    assert witness["family"]["limit"] == {"incoming.1.w": "17/7", "other.incoming.1.w": "17/7"}


def test_a_large_ratio_does_not_refute_continuity():
    found = continuity_of("is_steep_but_continuous", LWR)
    assert found.verdict == "survived"
    assert float(found.summary.rpartition(" ")[2]) > 1000


def test_the_steps_of_a_solvers_rounding_are_no_jumps():
    assert continuity_of("rounds_to_three_decimals", EXAMPLES / "triangular.model.toml").verdict == "survived"


def test_two_sets_of_data_across_a_jump_refute_nothing_without_their_family():
    solver = f"{NODES}:drops_its_capacity_in_a_queue"
    witness = first_witness("node.continuity", solver, shape="1x1", model=LWR)
    with pytest.raises(NotConfirmed):
        replayed({key: value for key, value in witness.items() if key != "family"}, solver)


def test_a_jump_that_cannot_be_located_exactly_leaves_continuity_open():
    found = continuity_of("overlooks_light_traffic", EXAMPLES / "newell-franklin.model.toml")
    assert found.verdict == "undecided"


def test_a_solver_in_floats_is_not_accused_of_its_rounding():
    """It keeps to strict priority, so it does hold roads back."""
    found = verdicts(["node"], EXAMPLES / "solvers/bisection.py", shape="2x1", model=LWR)
    assert len(found) == 9
    assert [name for name, weighing in found.items() if weighing.verdict != "survived"] == ["node.no_holding"]


def test_aprsom_jumps_and_holds_back_a_road_that_feeds_no_full_exit():
    assert replayed(first_witness("node.continuity", shape="2x1"))
    assert replayed(first_witness("node.no_holding.zeros", model=LWR)).violated


def test_compare_sets_all_built_in_solvers_side_by_side_and_a_refutation_fails_the_run(tmp_path):
    words = (
        "node.no_holding",
        "--model",
        LWR,
        "--shape",
        "2x1",
        "--profile",
        "quick",
        "--engine",
        "junctions",
    )
    done = verify("compare", *words, cwd=tmp_path)
    heading, row = (line.split() for line in done.stdout.splitlines()[:2])
    assert heading[-6:] == ["aprsom", "strict", "proportional", "soft", "max-flux", "tilted"]
    assert (row[:3], row.count("refuted")) == (["node.no_holding", "survived", "refuted"], 1)
    assert done.returncode == 1
    assert "the requirements of node models" in (tmp_path / "verify-report/index.html").read_text("utf-8")


def test_a_users_claim_keeps_an_id_and_a_definition_that_the_requirements_now_resemble():
    older = claim("f1 <= 0", id="node.mine", subject="junction", definitions={"f1": "qh1 - d1"})
    assert admitted(older, SQUARE).expand("f1").names() == {"qh1", "d1"}
    with pytest.raises(InputError, match="clashes"):
        admitted(replace(older, id="node.fifo"), SQUARE)


@pytest.mark.parametrize("subject", ["junction", "interaction"])
@pytest.mark.parametrize(("statement", "holds"), [("qh3 <= qmaxh3", True), ("qh3 <= qmax3", False)])
def test_a_claim_can_speak_of_capacities(subject, statement, holds):
    own = (claim(statement, id="mine", subject=subject),)
    assert (verdicts([], shape="2x1", own_claims=own)["mine"].witness is None) == holds
