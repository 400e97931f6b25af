from fractions import Fraction as F
from functools import cache

import pytest

from model.flux.spec import BUILT_IN, ModelSpec
from verify.judge.replay import read_witness
from verify.judge.witness import NotConfirmed
from verify.running.request import Request
from verify.running.runner import weighed


def model(**formulas):
    return ModelSpec("mine", (F(1), F(4)), **formulas)


@cache
def decide_hypotheses(spec):
    """As the command `model` does."""
    return weighed(Request(ids=("H",), models=(spec,)))


def not_proved(found):
    return {name: weighing.verdict for name, weighing in found.items() if weighing.verdict != "proved"}


@pytest.mark.parametrize(
    "velocity",
    ["w - rho", "w - rho**2", "w - sqrt(rho)", "w*(1 - exp((1 - 1/rho)/2))", "w + 1 - exp(rho)"],
)
def test_a_sound_model_has_all_six_proved(velocity):
    assert not_proved(decide_hypotheses(model(velocity=velocity))) == {}


def test_cgarz_breaks_h2_at_the_lowest_w_and_nothing_else():
    found = decide_hypotheses(BUILT_IN["cgarz"])
    assert not_proved(found) == {"H2": "refuted"}
    assert found["H2"].witness["point"]["w"] == "1140"


@pytest.mark.parametrize(
    ("formulas", "broken"),
    [
        ({"velocity": "w/(1 + rho)"}, "H1"),
        ({"velocity": "w - rho", "rho_max": "w/2"}, "H1"),
        ({"velocity": "w - rho", "rho_max": "2*w"}, "H1 H4"),
        ({"velocity": "w*(1 - rho)**2"}, "H2"),
        ({"velocity": "min(w, 2*w*(1 - rho))"}, "H2 H5"),
        ({"velocity": "(5 - w)*(1 - rho)"}, "H3 H6"),
    ],
)
def test_a_broken_hypothesis_gets_a_point_that_replays(formulas, broken):
    found = decide_hypotheses(model(**formulas))
    assert not_proved(found) == dict.fromkeys(broken.split(), "refuted")
    for name in broken.split():
        assert read_witness(found[name].witness).confirm().violated


def test_a_transcendental_model_that_is_not_concave_is_refuted_in_intervals():
    found = decide_hypotheses(model(velocity="w*(exp(-rho) - 1/100)"))
    assert not_proved(found) == {"H2": "refuted"}
    assert read_witness(found["H2"].witness).confirm().violated


def test_a_witness_moved_off_the_edge_is_rejected():
    witness = decide_hypotheses(BUILT_IN["cgarz"])["H2"].witness
    with pytest.raises(NotConfirmed, match="holds here"):
        read_witness(witness | {"point": witness["point"] | {"w": "1141"}}).confirm()
    with pytest.raises(NotConfirmed, match="hypotheses"):
        read_witness(witness | {"point": witness["point"] | {"w": "1139"}}).confirm()
    with pytest.raises(NotConfirmed, match="missing"):
        read_witness(witness | {"point": {"w": "1140"}}).confirm()
