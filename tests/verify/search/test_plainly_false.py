"""What is plainly false does not survive a quick run, however rare or small its violations are."""

from fractions import Fraction

import pytest

from tests.verify.runs import AWKWARD, QUICK, replayed, verdicts
from verify.testing import claim

OWN = {
    "light": ("rho1 > 0.01", "rho1 > 0"),
    "lighter": ("rho1 > 1e-9", "rho1 > 0"),
    "near_the_jam": ("v3 > 1e-7", "v3 > 0"),
    "vac0": ("qh1 == 0", "rho1 == 0"),
    "cancel0": ("rho1*v1/rho1 == v1", "rho1 == 0"),
    "small_gap": ("1.000000000001 <= 1",),
    "smaller_gap": ("rho1 + 1e-40 <= rho1",),
}


def decided(name):
    """Each in a run of its own, so that no other claim's witness helps."""
    text, *given = OWN[name]
    return verdicts(
        [], own_claims=(claim(text, id=name, subject="junction", hypotheses=given),), profile=QUICK
    )[name]


@pytest.mark.parametrize("name", ["light", "lighter", "near_the_jam", "small_gap", "smaller_gap"])
def test_a_violation_near_a_landmark_or_below_rounding_is_found(name):
    weighing = decided(name)
    assert weighing.verdict == "refuted" and replayed(weighing.witness).violated


def test_a_claim_about_the_vacuum_has_cases():
    assert decided("vac0").verdict == "proved"


def test_a_claim_that_always_divides_by_zero_says_so():
    weighing = decided("cancel0")
    assert weighing.verdict == "undecided" and "divides by zero" in weighing.summary


@pytest.mark.parametrize(
    ("name", "shape", "broken"),
    [
        ("light_traffic", "1x1", "solver.waves_incoming"),
        ("jam_blind", "1x2", "solver.waves_outgoing"),
        ("fraction_bound", "1x1", "solver.waves_outgoing"),
    ],
)
def test_a_solver_that_is_wrong_only_in_a_corner_is_refuted_exactly(name, shape, broken):
    solver = f"{AWKWARD}:{name}"
    weighing = verdicts([broken], solver, shape=shape, profile=QUICK)[broken]
    assert weighing.verdict == "refuted" and "floats" not in weighing.witness
    assert replayed(weighing.witness, solver).violated
    assert name != "jam_blind" or "exceeds a supply of 0" in weighing.summary
    assert name != "light_traffic" or 0 < Fraction(weighing.witness["incoming"][0]["rho"]) < Fraction(1, 100)


def test_a_right_solver_in_single_precision_survives():
    found = verdicts(["solver"], f"{AWKWARD}:single", shape="1x1")
    assert len(found) == 7 and {weighing.verdict for weighing in found.values()} == {"survived"}
