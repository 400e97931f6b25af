import json
from dataclasses import replace
from fractions import Fraction

import pytest

from model.errors import InputError, Undecided
from model.flux.choice import diagram_of
from model.flux.spec import BUILT_IN, ModelSpec
from model.numbers.rounded import with_digits
from tests.verify.proof.support import NARROW, NEWELL, arz, claim_of, evidence, searched, weighed
from verify.judge.replay import read_witness
from verify.judge.witness import NotConfirmed
from verify.proof.constants.bounds import first_proved
from verify.proof.constants.kappa_range import transversality
from verify.proof.constants.supply_slopes import constant, constants, default_prover, kappa_bound
from verify.subjects import Setting
from verify.subjects.supply import observe

TWO_PHASE = ModelSpec("two-phase", (Fraction(3, 2), Fraction(4)), velocity="min(1 - rho/4, w*(1 - rho))")
CLAIMS = [claim_of("transversal"), claim_of("repaired.P2.tv_q")]


def decided(model):
    """A prover only has leads. The search makes a witness of one."""
    found = evidence("transversality", CLAIMS, model)
    return [*found, *searched("transversality", CLAIMS[:1], model, earlier=found)]


def verdicts(model):
    return weighed(decided(model))


def test_the_constants_of_narrow_arz_are_those_worked_out_from_its_supply():
    """s = w²/4 at capacity, so s_w/s peaks at 2/wL; and ρ†v = (w - v)v has slope v ≤ wR."""
    assert constants(NARROW) == {"kappa": "1/2", "mu": "2", "q_top": "25/64", "R": "33/20", "L": "5/4"}


@pytest.mark.parametrize(("top", "verdict"), [("1.4999", "proved"), ("3/2", "refuted"), ("2", "refuted")])
def test_arz_is_transversal_just_if_wr_is_below_three_halves_of_wl(top, verdict):
    found = verdicts(arz(top))
    assert found["transversal"] == verdict
    assert found.get("repaired.P2.tv_q") == (None if verdict == "proved" else "vacuous")


@pytest.mark.parametrize("model", [*BUILT_IN.values(), TWO_PHASE], ids=lambda model: model.name)
def test_the_range_named_for_a_model_that_fails_is_transversal_and_nearly_the_widest(model):
    found = transversality(model)
    assert 1 < found.kappa_low <= found.kappa_high < found.kappa_low * Fraction(102, 100)
    assert Fraction(9, 10) < constant(replace(model, w_range=found.w_range), "kappa") < 1


def test_the_witness_replays_and_stops_doing_so_near_wr():
    _, vacuous, own = decided(BUILT_IN["arz"])
    data = json.loads(json.dumps(own.witness))
    assert read_witness(data).confirm().lhs >= 1
    assert "[1, 1.49]" in vacuous.note
    with pytest.raises(NotConfirmed, match="holds here"):
        read_witness(data | {"point": {"w": "3.9", "v": "1"}}).confirm()


@pytest.mark.parametrize("v", ["1/10", "7/10", "2"])
@pytest.mark.parametrize("model", [arz(4), TWO_PHASE, arz(4, NEWELL)], ids=["arz", "two-phase", "newell"])
def test_the_derivative_of_the_supply_agrees_with_a_difference_quotient(model, v):
    numbers = with_digits(40)
    diagram, step = diagram_of(model, numbers), numbers.number(Fraction(1, 10**15))
    (at,) = observe({"point": {"w": "2", "v": v}}, Setting(model, numbers))
    slope = (diagram.supply(at["w"] + step, at["v"]) - at["s"]) / step
    assert float(at["s_w"]) == pytest.approx(float(slope), rel=1e-9)


@pytest.mark.parametrize(
    ("point", "field"), [({"w": "9", "v": "1"}, "point.w"), ({"w": "1", "v": "0"}, "point.v")]
)
def test_a_point_outside_the_domain_is_refused(point, field):
    with pytest.raises(InputError, match=field):
        observe({"point": point}, Setting(NARROW, with_digits(30)))


@pytest.mark.parametrize("velocity", ["w*(1 - rho)", NEWELL], ids=["z3", "balls"])
def test_no_bound_below_the_true_kappa_is_proved(velocity):
    """With V = w·f(ρ) the capacity is a multiple of w, so κ = wR/wL - 1."""
    model = arz("3/2", velocity)
    bound, prover = kappa_bound(model, Fraction(3, 2)), default_prover(model)
    assert first_proved(prover, bound, [Fraction(49, 100), Fraction(51, 100)])[0] == Fraction(51, 100)


def test_a_transcendental_model_is_refuted_in_interval_arithmetic():
    assert verdicts(arz(4, NEWELL)) == {
        "transversal": "refuted",
        "repaired.P2.tv_q": "vacuous",
    }


def test_a_speed_that_is_flat_in_the_vacuum_has_no_l():
    with pytest.raises(Undecided, match="no finite bound on L"):
        constant(arz("5/4", "w - rho**2"), "L")


def test_a_model_whose_speed_falls_with_w_is_not_called_transversal():
    assert set(verdicts(arz("5/4", "3 - w - rho")).values()) == {"undecided"}
