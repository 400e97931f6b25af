from dataclasses import replace
from fractions import Fraction

import pytest

from cases.model_file import find_model
from model.flux.spec import BUILT_IN
from model.shape import Shape, read_shape
from tests.inputs import EXAMPLES
from tests.verify.proof.support import claim_of, evidence, new_prover, shared_prover
from tests.verify.runs import verdicts
from verify.claims.node import claims
from verify.proof import continuity
from verify.proof.smt.prover import Unproved
from verify.proof.solver import requirements, roads


@pytest.mark.parametrize("shape", ["1x1", "2x2", "3x2"])
def test_all_is_proved_for_aprsom_but_no_holding_with_zeros_or_in_strict_mode(shape):
    size = read_shape(shape)
    chosen = [c for c in claims(size) if "requirement_proofs" in c.engines and c.variant != "lanes"]
    found = evidence("requirement_proofs", chosen, BUILT_IN["arz"], size)
    assert len(found) >= 14
    unproved = [piece.claim for piece in found if not piece.proof]
    assert unproved == ["node.no_holding.strict", "node.no_holding.zeros"] * (size.n > 1)


@pytest.mark.parametrize(
    ("name", "lhs"),
    [
        ("node.demand", "d1 - f1"),
        ("node.fifo", "abs(f31 - a41*f1)"),
        ("node.priority", "abs(p2*f1 - p1*f2)"),
        ("node.invariance", "raise_change1"),
        ("node.invariance", "raise_change3"),
    ],
)
def test_a_stronger_claim_that_is_false_is_not_proved(name, lhs):
    with pytest.raises(Unproved, match="counter-model"):
        requirements.derive(shared_prover(), replace(claim_of(name), lhs=lhs))


def test_invariance_needs_an_empty_road_to_supply_the_capacity(monkeypatch):
    shape = Shape(1, 1)
    monkeypatch.setattr(roads, "CAPACITY", roads.CAPACITY._replace(goal="True"))
    with pytest.raises(Unproved, match="counter-model"):
        requirements.derive(new_prover(shape=shape), claim_of("node.invariance", shape))


@pytest.mark.parametrize(("shape", "verdict"), [("3x1", "proved"), ("3x2", "refuted")])
def test_first_order_p3_with_three_incoming_roads_needs_a_single_exit(shape, verdict):
    found = verdicts(["P3.gamma"], shape=shape, model=EXAMPLES / "lwr.model.toml")
    assert found["P3.gamma"].verdict == verdict


def continuity_on(model, shape="2x2"):
    size = read_shape(shape)
    return evidence("continuity", [claim_of("node.continuity", size)], find_model(model), size)[0]


@pytest.mark.parametrize(("model", "shape", "factor"), [("lwr", "3x2", "4/"), ("triangular", "2x2", "256/")])
def test_aprsom_is_proved_continuous_in_first_order(model, shape, factor):
    assert continuity_on(EXAMPLES / f"{model}.model.toml", shape).proof.constants["C"].startswith(factor)


def test_a_slope_that_is_guessed_too_low_proves_nothing(monkeypatch):
    monkeypatch.setattr(continuity, "_slope", lambda model: Fraction(9, 10))
    assert "counter-model" in continuity_on(EXAMPLES / "lwr.model.toml").note


def test_the_bound_on_the_fluxes_does_not_follow_in_strict_mode():
    with pytest.raises(Unproved, match="counter-model"):
        continuity.derive(shared_prover(), claim_of("node.continuity.strict"))
