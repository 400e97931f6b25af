"""Proofs and witnesses on the kinds of model that people publish, and none where they would be false."""

from fractions import Fraction as F

import pytest
import sympy

from cases.jumps import jump_cases
from model.errors import Undecided
from model.flux.boxes import holds_on_boxes
from model.flux.spec import BUILT_IN, ModelSpec
from model.flux.supply_growth import supply_rate
from model.flux.variables import RHO, W
from model.shape import Shape
from tests.inputs import arz, published
from tests.verify.runs import claim_of, evidence, job_on, replayed, verdicts
from verify.proof.constants.kappa_range import transversality
from verify.proof.constants.supply_slopes import default_prover
from verify.proof.model.hypotheses_by_signs import NEEDS, by_signs
from verify.proof.model.premises import premises
from verify.proof.model.sign_reasoning import Signs

CAPPED = ModelSpec("capped", (20, 35), velocity="min(110, w*log(150/rho))")
TRAPEZOID = ModelSpec("trapezoid", (1800, 2200), flux="min(90*rho, w, 15*(210 - rho))")


@pytest.mark.parametrize(
    ("spec", "kappa"),
    [
        (published("bilinear"), 10 * 100 / (15 * 115)),  # Δw·V/(w(V + w))
        (published("arz-gamma-1_27"), 40 * 2.27 / 127),  # Δw(γ + 1)/(γw)
        (published("arz-gamma-3"), 15 * 4 / 75),
        (published("garz"), 1 / 2),  # Δw/w, for a product
        (TRAPEZOID, 400 / 1800),
    ],
    ids=lambda x: getattr(x, "name", ""),
)
def test_kappa_is_enclosed_closely(spec, kappa):
    found = transversality(spec)
    assert 0.99 * kappa <= found.kappa_low <= kappa * (1 + 1e-12) and kappa * (1 - 1e-12) <= found.kappa_high
    assert found.kappa_high <= 1.03 * kappa


def test_boxes_bound_a_rate_on_a_kink_and_refuse_a_bound_that_is_too_low():
    *_, corner = supply_rate(published("bilinear"))

    def holds(bound):
        margin = sympy.Rational(bound) * corner.below - corner.above
        return holds_on_boxes(published("bilinear"), corner, margin, F(25))

    assert holds(F(59, 1000)) and not holds(F(57, 1000))  # it is 100/(15·115)


@pytest.mark.parametrize("spec", [published("two-phase"), TRAPEZOID, CAPPED], ids=lambda spec: spec.name)
def test_a_flat_speed_gets_the_proofs_that_need_no_more_than_a_concave_flux(spec):
    assert premises(default_prover(spec)).lemmas
    with pytest.raises(Undecided, match="not established"):
        premises(default_prover(spec), strict=True)


def test_an_estimate_that_follows_a_wave_in_w_is_not_credited_to_a_triangle():
    claims = [claim_of(name) for name in ("P2.tv_q", "repaired.P2.tv_q_profile")]
    found = evidence(job_on(published("bilinear")), claims, "junction_lemma")
    assert {piece.claim: bool(piece.proof) for piece in found} == {"P2.tv_q": True, claims[1].id: False}


@pytest.mark.parametrize(
    ("formula", "false"),
    [
        ({"velocity": "w - rho + 1e-9*exp(-1e14*(rho - 0.31234)^2)"}, "H2"),
        ({"velocity": "w - rho + 1e-5*exp(-1e14*(rho - 0.31234)^2)"}, "H5"),
        ({"velocity": "min(2, w*log(3/rho))"}, "H5"),
        ({"velocity": "max(w - rho^1.27, (w - rho^1.27)/2 + 1/10)"}, "H2"),
        ({"velocity": "w - min(rho^1.27, 2*rho^2.27)"}, "H2"),
        ({"velocity": "(1 - rho^1.27)*(1 + (w - 2)^2)"}, "H6"),
        ({"velocity": "w*exp(-rho^1.867)", "rho_max": "5"}, "H1"),
    ],
)
def test_signs_prove_no_hypothesis_that_is_false(formula, false):
    with pytest.raises(Undecided):
        by_signs(ModelSpec("false", (1, 4), **formula), *NEEDS[false])


def test_signs_follow_a_difference_that_vanishes_to_second_order():
    signs, y = Signs((F(1), F(2))), (1 / RHO - 1) / W
    gap = 1 - sympy.exp(1 - sympy.exp(y)) * (1 + y * sympy.exp(y))
    assert signs.positive(gap, strict=False)
    assert not signs.positive(gap - sympy.Rational(1, 10**40), strict=False)
    assert not signs.positive((RHO - sympy.Rational(1, 3)) ** 2)


@pytest.mark.parametrize("name", ["garz", "del-castillo-double"])
def test_a_family_that_tends_to_the_vacuum_is_confirmed(name):
    (found,) = verdicts(["P2.tv_w"], model=published(name)).values()
    assert found.verdict == "refuted" and replayed(found.witness).ratio > 1000


def test_a_jump_is_built_where_kappa_is_barely_above_1():
    job = job_on(arz(F(100), F(152)))
    (found, *_) = (p for p in evidence(job, [claim_of("P3.gamma")], "constructions") if p.witness)
    assert replayed(found.witness).ratio > 1000
    assert list(jump_cases(published("singular-pressure"), Shape(3, 1)))
    assert not [*jump_cases(arz(100, 149), Shape(2, 2)), *jump_cases(BUILT_IN["arz"], Shape(1, 2))]
