"""The abstract's "the flow is maximized"."""

from fractions import Fraction

import pytest

from model.flux.spec import BUILT_IN, ModelSpec
from verify.job import PROFILES
from verify.judge.replay import read_witness
from verify.judge.witness import NotConfirmed
from verify.running.request import Request
from verify.running.runner import weighed

CLAIM = "abstract.max_flow"
BARELY = ModelSpec("barely", (Fraction(1), Fraction(8, 5)), velocity="w - rho")


def verdict(model, *engines):
    return weighed(Request((CLAIM,), models=(model,), engines=engines, profile=PROFILES["quick"]))[CLAIM]


@pytest.mark.parametrize("model", [*BUILT_IN.values(), BARELY], ids=lambda model: model.name)
def test_it_fails_beside_a_jump(model):
    lhs, rhs, _ = read_witness(verdict(model, "overflows").witness).confirm()
    assert lhs > rhs


def test_demands_that_do_not_fit_are_no_witness():
    witness = verdict(BUILT_IN["arz"], "overflows").witness
    witness["outgoing"][0] = {"rho": "0.999", "w": "1"}
    with pytest.raises(NotConfirmed, match="hypotheses"):
        read_witness(witness).confirm()


def test_it_is_proved_in_first_order():
    assert verdict(ModelSpec("lwr", velocity="1 - rho"), "symbolic").verdict == "proved"
