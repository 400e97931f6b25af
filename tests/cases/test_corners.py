"""Families toward a capacity on a kink."""

from dataclasses import replace
from fractions import Fraction

import pytest

from cases.corners import corner_families
from model.flux.spec import BUILT_IN
from model.shape import Shape
from verify.job import PROFILES
from verify.judge.replay import read_witness
from verify.running.request import Request
from verify.running.runner import weighed

CGARZ = BUILT_IN["cgarz"]
OTHER = replace(CGARZ, name="other", parameters=dict(CGARZ.parameters) | {"rho_f": Fraction(25), "v_max": 90})


def test_a_smooth_model_has_none():
    assert list(corner_families(BUILT_IN["arz"], Shape(2, 2))) == []


@pytest.mark.parametrize("model", [CGARZ, OTHER], ids=lambda model: model.name)
def test_a_collapsed_model_breaks_the_bound_on_hbar(model):
    request = Request(
        ("P4.single.hbar",), models=(model,), engines=("constructions",), profile=PROFILES["quick"]
    )
    witness = weighed(request)["P4.single.hbar"].witness
    lhs, rhs, _ = read_witness(witness).confirm()
    assert "family" in witness
    assert lhs > 1000 * rhs > 0
