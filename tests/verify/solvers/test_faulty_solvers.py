"""The checker itself under test: it must catch each slip, and must not accuse a solver that has none."""

import pytest

from tests.inputs import EXAMPLES
from tests.verify.runs import FAULTY, first_witness, replayed, verdicts
from verify.judge.witness import NotConfirmed
from verify.solvers.registry import tolerance_of

SLIPS = [
    ("ignores_the_third_incoming_road", "3x1", "solver.agrees"),
    ("depends_on_road_order", "2x1", "solver.agrees"),
    ("takes_the_wrong_root", "2x1", "solver.agrees"),
    ("keeps_the_first_mixture", "2x1", "solver.agrees"),
    ("never_adapts", "2x1", "solver.agrees"),
    ("takes_the_supply_at_its_own_w", "2x1", "solver.waves_outgoing"),
    ("looks_at_one_outgoing_road", "1x2", "solver.waves_outgoing"),
    ("takes_the_flux_for_the_demand", "1x1", "P1"),
    ("averages_w_without_weights", "2x1", "solver.conservation_y"),
    ("keeps_the_outgoing_w", "1x1", "solver.conservation_y"),
    ("transposes_a", "2x2", "solver.distribution"),
    ("picks_the_free_branch_on_incoming_roads", "1x1", "solver.waves_incoming"),
    ("picks_the_congested_branch_on_outgoing_roads", "1x1", "solver.waves_outgoing"),
    ("divides_by_a_priority_of_zero", "2x1", "solver.answers"),
]


@pytest.mark.parametrize(("name", "shape", "claim"), SLIPS)
def test_a_quick_run_catches_the_slip_and_the_witness_clears_a_faithful_solver(name, shape, claim):
    witness = first_witness(claim, f"{FAULTY}:{name}", shape=shape)
    assert witness is not None and "floats" not in witness
    assert replayed(witness, f"{FAULTY}:{name}").violated
    with pytest.raises(NotConfirmed):
        replayed(witness, f"{FAULTY}:stepwise")


@pytest.mark.parametrize("name", ["stepwise", "faithful_states_in_floats"])
def test_a_faithful_solver_survives_and_is_not_credited_with_aprsoms_proofs(name):
    engines = ("answers", "junctions", "solver_proofs")
    found = verdicts(["solver", "solver.agrees", "P1"], f"{FAULTY}:{name}", shape="2x1", engines=engines)
    assert len(found) == 9
    assert {weighing.verdict for weighing in found.values()} == {"survived"}


def test_a_priority_that_floats_cannot_tell_from_zero_is_not_held_against_a_right_solver():
    """Road 2's demand ties with the supply, and only road 1's trace of faster drivers breaks the tie."""
    case = {
        "incoming": [{"rho": 2, "w": 3}, {"rho": 1, "w": 1}],
        "outgoing": [{"rho": 0, "w": 2}],
        "junction": {"priority": ["1e-20", "1 - 1e-20"], "distribution": [[1], [1]]},
    }
    witness = case | {"format": 1, "claim": "solver.agrees", "shape": "2x1", "model": "arz"}
    with pytest.raises(NotConfirmed, match="tie"):
        replayed(witness, f"{FAULTY}:faithful_in_floats")


def test_a_leak_of_one_in_a_thousand_is_caught_in_floats_and_marked_so():
    solver = f"{FAULTY}:leaks_in_floats"
    witness = first_witness("solver.conservation_rho", solver, shape="1x1")
    assert witness["floats"]["tolerance"] == 1e-9
    assert "exact" not in witness["sides"]["lhs"]
    assert replayed(witness, solver).violated


def test_a_solver_is_held_only_to_the_tolerance_that_it_states(tmp_path):
    rule = "def solve(p): return [(1 - 1e-7) * min(p.demands[0], p.supply(0, p.incoming[0].w))]"
    (tmp_path / "stated.py").write_text(f"TOLERANCE = 1e-6\n{rule}")
    (tmp_path / "unstated.py").write_text(rule)
    assert tolerance_of(str(tmp_path / "stated.py")) == 1e-6
    assert first_witness("solver.agrees", tmp_path / "stated.py", shape="1x1") is None
    assert first_witness("solver.agrees", tmp_path / "unstated.py", shape="1x1") is not None


def test_demand_proportional_priorities_are_not_consistent():
    assert replayed(first_witness("solver.consistency", "proportional", shape="2x1")).violated


def test_a_solver_is_checked_on_a_transcendental_model_too():
    solver, model = EXAMPLES / "solvers/own_supply.py", EXAMPLES / "newell-franklin.model.toml"
    witness = first_witness("solver.waves_outgoing", solver, shape="1x1", model=model)
    assert replayed(witness, solver).violated
