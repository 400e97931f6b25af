"""Reading 7: what refutes a claim, and what only looks as if it did."""

import pytest

from cases.files import read_data
from cases.paths import changed
from tests.inputs import SCENARIOS
from verify.judge.replay import read_witness
from verify.judge.witness import NotConfirmed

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
