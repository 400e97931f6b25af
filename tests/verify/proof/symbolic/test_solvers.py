"""Right solvers are proved, and no slip is."""

import pytest

from tests.inputs import EXAMPLES
from tests.verify.proof.symbolic.support import FOUR, MERGES, decided, proved, symbolic
from tests.verify.runs import FAULTY, replayed
from tests.verify.solvers.test_faulty_solvers import SLIPS
from verify.judge.verdicts import REAL_AND_PURE
from verify.judge.witness import NotConfirmed

SOLVERS = EXAMPLES / "solvers"
DEFINITION_3_2 = [f"solver.{name}" for name in ("conservation_y", "waves_outgoing", "consistency", "answers")]


def test_daganzos_merge_is_proved_and_the_verdict_says_what_it_assumes():
    ids = [*FOUR, "node.priority", "node.symmetry", *DEFINITION_3_2]
    found = decided(ids, SOLVERS / "daganzo.py")
    assert {name: weighing.verdict for name, weighing in found.items()} == dict.fromkeys(ids, "proved")
    assert REAL_AND_PURE in found["node.invariance"].summary
    assert found["node.invariance"].proof.queries and found["node.no_holding"].proof.example


@pytest.mark.parametrize(
    ("solver", "shape", "on", "ids"),
    [
        (SOLVERS / "priority.py", "2x2", "lwr", FOUR),
        (SOLVERS / "own_supply.py", "2x1", "triangular", FOUR),
        (SOLVERS / "slowest_drivers.py", "2x1", "arz", ["node.demand", "node.supply"]),
        (SOLVERS / "slowest_drivers.py", "1x1", "newell-franklin", ["node.supply"]),
        (f"{MERGES}:from_infinity", "2x1", "lwr", FOUR),
        (f"{MERGES}:spare_in_list_order", "2x1", "lwr", ["node.symmetry", "node.priority"]),
        ("soft", "2x1", "lwr", FOUR),
        ("proportional", "2x1", "arz", ["node.supply"]),
        ("strict", "1x2", "lwr", ["node.invariance"]),
        ("strict", "2x1", "arz", ["node.invariance"]),
    ],
)
def test_a_right_solver_is_proved(solver, shape, on, ids):
    assert proved(ids, solver, shape, on) == dict.fromkeys(ids, True)


MUTANTS = [
    ("on_an_equality", "2x1", "node.supply"),
    ("at_an_irrational_density", "2x1", "node.no_holding"),
    ("at_one_priority", "2x1", "node.demand"),
    ("by_a_hair", "2x1", "node.supply"),
    ("keeps_the_spare", "2x1", "node.no_holding"),
    ("takes_the_most", "2x1", "node.demand"),
    ("shares_by_demand", "2x1", "node.invariance"),
    ("spare_in_list_order", "3x1", "node.symmetry"),
    ("spare_in_list_order", "3x1", "node.priority"),
]


@pytest.mark.parametrize(("name", "shape", "claim"), MUTANTS)
def test_a_mutant_is_refuted_by_z3_alone_and_the_witness_replays(name, shape, claim):
    found = decided([claim], f"{MERGES}:{name}", shape)[claim]
    assert (found.verdict, found.proof) == ("refuted", None)
    assert replayed(found.witness, f"{MERGES}:{name}").violated
    with pytest.raises(NotConfirmed):
        replayed(found.witness, "soft")


@pytest.mark.parametrize(
    ("name", "error"),
    [("divides_on_an_equality", "ZeroDivisionError"), ("raises_on_an_equality", "ValueError")],
)
def test_an_exception_on_a_thin_set_is_a_witness_and_bars_every_proof(name, error):
    found = decided(["node.demand", "solver.answers"], f"{MERGES}:{name}")
    assert found["solver.answers"].verdict == "refuted" and error in found["solver.answers"].summary
    assert replayed(found["solver.answers"].witness, f"{MERGES}:{name}").violated
    assert found["node.demand"].proof is None and "merges.py, line" in found["node.demand"].summary


@pytest.mark.parametrize(("name", "shape", "claim"), [slip for slip in SLIPS if slip[2] != "solver.agrees"])
def test_no_seeded_slip_is_proved(name, shape, claim):
    on = "lwr" if name in ("takes_the_flux_for_the_demand", "divides_by_a_priority_of_zero") else "arz"
    assert symbolic([claim], f"{FAULTY}:{name}", shape, on)[claim].proof is None


def test_a_first_order_solver_is_not_proved_on_a_model_with_w():
    found = decided(["node.supply"], SOLVERS / "daganzo.py", on="arz")["node.supply"]
    assert found.verdict == "refuted" and replayed(found.witness, SOLVERS / "daganzo.py").violated
