"""A cause is read from the witness, and a (P4) witness changes w."""

from dataclasses import replace
from fractions import Fraction

import pytest

from model.flux.choice import rigorous_numbers
from model.flux.spec import BUILT_IN, ModelSpec
from model.numbers.reading import read_number
from model.shape import Shape
from verify.claims import properties
from verify.claims.catalogue import catalogue, select
from verify.job import PROFILES, Job
from verify.judge.causes import cause_of
from verify.judge.replay import read_witness
from verify.judge.witness import Counterexample, NotConfirmed, certify
from verify.search.pursuit import Pursuit
from verify.subjects import Setting, subject

SHAPE = Shape(2, 2)
CLAIMS = {claim.id: claim for claim in select(catalogue(SHAPE), [])}
ARZ = BUILT_IN["arz"]


def numbers(data):
    return {key: x if key == "road" else read_number(x) for key, x in data.items()}


def case(states, wave, p="1/2", a="1/2"):
    p, a = Fraction(p), Fraction(a)
    roads = [numbers({"rho": rho, "w": w}) for rho, w in states]
    junction = {"priority": [p, 1 - p], "distribution": [[a, 1 - a]] * 2, "mode": "adaptive"}
    return {"incoming": roads[:2], "outgoing": roads[2:], "junction": junction, "wave": numbers(wave)}


def at_the_jump(wave):
    return case([("1/2", 1), (2, 4), ("6/5", "13/10"), ("1/100", "13/10")], wave, "9/10", "9/10")


JUMP = Counterexample(at_the_jump({"road": 1, "rho": "0.1394"}), numbers({"wave.rho": "(1 - sqrt(13/25))/2"}))
LOW_FLUX = Counterexample(
    case([("1e-5", 1), ("1e-5", 4), (0, 1), (0, 1)], {"road": 1, "rho": "2e-5"}),
    numbers({"incoming.1.rho": 0, "incoming.2.rho": 0, "wave.rho": 0}),
)
PAIR = Counterexample(
    case([("1/4", 1), (1, 1), ("9/4", "5/2"), ("1/3", 1)], {"road": 1, "rho": "7/71", "w": 2}),
    numbers({"wave.rho": "(4 - sqrt(13))/4"}),
)
W_WAVE = Counterexample(
    case([(5, 1500), (80, 1500), (80, 1500), (5, 1500)], {"road": 1, "w": 2000}, a="9/10")
)


def witness(claim, example, model=ARZ):
    return certify(claim, example, Setting(model, rigorous_numbers(model)), SHAPE)


@pytest.mark.parametrize(
    ("claim", "example", "model", "cause"),
    [
        ("P2.tv_w", JUMP, "arz", properties.JUMP),
        ("P2.tv_w", LOW_FLUX, "arz", properties.LOW_FLUX),
        ("P4.flux", PAIR, "arz", properties.PAIR),
        ("P4.flux", W_WAVE, "cgarz", properties.W_WAVE),
    ],
)
def test_one_claim_gets_the_cause_of_each_witness(claim, example, model, cause):
    assert witness(CLAIMS[claim], example, BUILT_IN[model])["sides"]["cause"] == cause


def test_a_witness_that_shows_no_known_cause_gets_none():
    too_strong = replace(CLAIMS["P2.tv_q"], lhs="dq", rhs="0", constant=False)
    assert "cause" not in witness(too_strong, Counterexample(LOW_FLUX.case))["sides"]


@pytest.mark.parametrize(("velocity", "named"), [("w*(1 - rho)", True), ("5 - w - rho", False)])
def test_a_lemmas_cause_is_not_named_if_its_correction_fails_there_too(velocity, named):
    model = ModelSpec("model", (Fraction(1), Fraction(4)), velocity=velocity)
    setting, claim = Setting(model, rigorous_numbers(model)), CLAIMS["lemma.contact_lower"]
    point = {"point": numbers({"rho_plus": 1, "w_plus": 2, "w_star": 1})}
    (table,) = subject("point").observe(point, setting)
    assert cause_of(claim, point, None, table, setting) == claim.cause * named


def test_a_shock_and_a_contact_are_no_single_front():
    with pytest.raises(NotConfirmed, match="hypotheses"):
        witness(CLAIMS["P4.single.flux"], PAIR)


def test_a_run_takes_no_rho_wave_for_p4_but_a_stored_one_replays():
    with pytest.raises(NotConfirmed, match="hypotheses"):
        witness(CLAIMS["P4.tv_w"], LOW_FLUX)
    stored = witness(CLAIMS["P2.tv_w"], LOW_FLUX) | {"claim": "P4.tv_w"}
    assert read_witness(stored).confirm().ratio > 1000


@pytest.mark.parametrize(
    ("claim", "lead", "cause"),
    [
        ("P4.single.flux", at_the_jump({"road": 1, "w": "99/100"}), properties.JUMP),
        (
            "P4.single.tv_w",
            LOW_FLUX.case | {"wave": numbers({"road": 1, "w": "1.00001"})},
            properties.LOW_FLUX,
        ),
    ],
)
def test_a_w_wave_alone_is_followed_to_a_family(claim, lead, cause):
    wider = replace(ARZ, name="wider", w_range=(Fraction(9, 10), Fraction(4)))
    (pursuit := Pursuit(CLAIMS[claim], Job(wider, SHAPE, PROFILES["quick"]))).refute([lead])
    found = pursuit.witness
    assert set(found["wave"]) == {"road", "w"} and "wave.w" in found["family"]["limit"]
    assert found["sides"]["cause"] == cause
