"""Reading 7: what refutes a claim, and what only looks as if it did."""

import json
from fractions import Fraction as F
from pathlib import Path

import pytest

from cases.files import read_data
from model.flux.spec import BUILT_IN
from model.shape import Shape
from verify.catalogue import catalogue
from verify.job import Job
from verify.profiles import PROFILES
from verify.replay import read_witness
from verify.search.paths import changed
from verify.search.refuter import Refuter
from verify.witness import NotConfirmed

SCENARIOS = Path(__file__).parents[2] / "examples" / "scenarios"
CLAIMS = {claim.id: claim for claim in catalogue(Shape(2, 2))}
JUMP_LIMIT = {"limit": {"wave.rho": "(5 - sqrt(13))/10"}}
EMPTY_LIMIT = {"limit": {"incoming.1.rho": 0, "incoming.2.rho": 0, "wave.rho": 0}}


def confirm(name, claim, changes=None, **more):
    data = read_data(SCENARIOS / f"{name}.toml") | {"format": 1, "claim": claim} | more
    return read_witness(changed(data, changes or {})).confirm()


def test_a_zero_right_side_refutes():
    assert confirm("w-wave", "P4.flux").rhs == 0


@pytest.mark.parametrize("claim", ["P2.tv_q", "P2.tv_w", "P3.gamma"])
def test_the_jump_refutes_as_a_family_and_not_as_one_point(claim):
    assert confirm("jump-arz", claim, family=JUMP_LIMIT).ratio > 1000
    with pytest.raises(NotConfirmed, match="holds here"):
        confirm("jump-arz", claim)


def test_emptying_roads_refute_the_bound_on_tv_w_and_not_that_on_tv_q():
    assert confirm("low-flux", "P2.tv_w", family=EMPTY_LIMIT).ratio > 1000
    with pytest.raises(NotConfirmed):
        confirm("low-flux", "P2.tv_q", family=EMPTY_LIMIT)


@pytest.mark.parametrize("limit", ["0.13944", "(5 - sqrt(13))/10 - 1e-25"])
def test_a_family_that_stops_short_of_the_jump_has_a_large_but_bounded_ratio(limit):
    with pytest.raises((NotConfirmed, ArithmeticError)):
        confirm("jump-arz", "P2.tv_q", family={"limit": {"wave.rho": limit}})


def test_a_weak_wave_on_nearly_empty_roads_has_a_large_but_bounded_ratio():
    with pytest.raises(NotConfirmed, match="does not outgrow"):
        confirm("low-flux", "P2.tv_w", family={"limit": {"wave.rho": "1e-6"}})


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"wave.w": 1500}, "no wave"),
        ({"wave.rho": 100}, "cannot reach"),
        ({"outgoing.1.rho": 5, "incoming.2.rho": 5}, "holds here"),
        ({"junction.mode": "strict"}, "strict mode"),
        ({"junction.distribution": [[1, 0], ["9/10", "1/10"]]}, "positive"),
        ({"claim": "P2.tv_q"}, "hypotheses"),
    ],
)
def test_an_altered_witness_is_rejected(changes, reason):
    with pytest.raises(NotConfirmed, match=reason):
        confirm("w-wave", "P4.flux", changes)


def test_a_family_may_not_move_the_priorities():
    with pytest.raises(NotConfirmed, match="A and p fixed"):
        confirm("jump-arz", "P2.tv_q", family={"limit": {"junction.priority.1": 1}})


def lead(w_of_road_1):
    half, share = F(1, 2), F(9, 10)
    return {
        "incoming": [
            {"rho": F(50001, 10007), "w": w_of_road_1},
            {"rho": F(800001, 10007), "w": F(15000001, 10007)},
        ],
        "outgoing": [{"rho": F(80), "w": F(1500)}, {"rho": F(5), "w": F(1500)}],
        "junction": {"priority": [half, half], "distribution": [[share, 1 - share]] * 2},
        "wave": {"road": 1, "w": F(20000001, 10007)},
    }


def refuter():
    return Refuter(CLAIMS["P4.flux"], Job(BUILT_IN["cgarz"], Shape(2, 2), PROFILES["quick"]))


def test_a_lead_is_shrunk_to_small_numbers_and_replays():
    witness = json.loads(json.dumps(refuter().refute([lead(F(1500))])))
    assert all(road[name].isdigit() for road in witness["incoming"] for name in ("rho", "w"))
    assert read_witness(witness).confirm().violated


def test_no_witness_is_made_where_cgarz_breaks_h2():
    assert refuter().refute([lead(F(1140))]) is None
