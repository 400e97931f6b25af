"""The induction from one ripple to N: each condition is needed, and what it predicts comes true."""

from fractions import Fraction as F
from random import Random

import pytest

from cases.network_ripples import with_ripple
from cases.paths import Direction, changed
from cases.ripple_trains import growth, in_floats, train
from cases.scenario import scenario_data
from model.flux.spec import BUILT_IN
from model.junction import Junction
from model.numbers.exact import EXACT
from model.numbers.rounded import FLOAT
from model.shape import Shape
from verify.claims.catalogue import catalogue
from verify.judge.witness import Counterexample, NotConfirmed, confirm
from verify.subjects import Setting, ripple

ARZ = BUILT_IN["arz"]
CLAIMS = {claim.id: claim for claim in catalogue(Shape(2, 2))}
ROWS = ((F(12, 13), F(1, 13)),) * 2
DATA = scenario_data(
    Junction((F(15, 16), F(1, 16)), ROWS), [(0, F(1)), (F(3), F(4)), (F(3, 4), F(1)), (0, F(1))]
)
AT_THE_JUMP = with_ripple(ARZ, DATA, 0, F(157, 402), F(293, 750))
BASE, CREST, TAIL = (f"incoming.1.{piece}rho" for piece in ("", "further.1.", "further.2."))
LIMIT = dict.fromkeys((BASE, CREST, TAIL), F(25, 64))


def quantities(case, numbers=EXACT):
    (found,) = ripple.observe(case, Setting(ARZ, numbers))
    return found


def judged(case, limit=LIMIT):
    return confirm(CLAIMS["existence.tv_above_floor"], Counterexample(case, limit), Setting(ARZ, EXACT))


def test_a_ripple_across_the_jump_is_confirmed():
    assert judged(AT_THE_JUMP).ratio > 1000


@pytest.mark.parametrize(
    "change",
    [
        pytest.param({"track.until": F(2)}, id="its queue has not cleared yet"),
        pytest.param({"track.until": F(1, 2)}, id="it has not arrived yet"),
        pytest.param({BASE: F(2929, 7498), TAIL: F(2929, 7498)}, id="its road queues from the start"),
        pytest.param({TAIL: F(39, 100)}, id="it ends in another state"),
        pytest.param(
            {"track.step": F(1, 10**4), "incoming.2.w": F(1), "incoming.2.rho": F(3, 4)}, id="it spreads"
        ),
        pytest.param({"incoming.1.further.1.w": F(101, 100)}, id="it changes w"),
        pytest.param({"incoming.2.rho": F(1)}, id="the queue on road 2 might clear"),
    ],
)
def test_a_ripple_does_not_repeat_if(change):
    case = changed(AT_THE_JUMP, change)
    assert not quantities(case, FLOAT)["repeats"]
    with pytest.raises(NotConfirmed):
        judged(case)


@pytest.mark.parametrize(
    ("change", "limit", "reason"),
    [
        ({}, None, "the claim holds here"),
        ({}, dict.fromkeys(LIMIT, F(39, 100)), "does not outgrow"),
        ({}, {CREST: F(25, 64)}, "does not outgrow"),
        ({"junction.mode": "strict"}, LIMIT, "strict mode"),
        ({"junction.distribution": [[F(1), F(0)]] * 2}, LIMIT, "are positive"),
        ({"outgoing.2.further": [{"distance": F(1), "rho": F(1), "w": F(1)}]}, LIMIT, "on no other road"),
        ({"outgoing.2.lanes": 2}, LIMIT, "one lane"),
    ],
)
def test_a_large_ratio_alone_refutes_nothing(change, limit, reason):
    case = AT_THE_JUMP
    for path, value in change.items():
        case = changed(case, {path: value})
    with pytest.raises(NotConfirmed, match=reason):
        judged(case, limit)


def test_a_slow_stretch_on_a_free_exit_might_fill_it_once_enough_ripples_have_passed():
    wide = {BASE: F(1, 4), CREST: F(2, 5), TAIL: F(1, 4), "junction.distribution.2": [F(99, 100), F(1, 100)]}
    case = changed(AT_THE_JUMP, wide)
    assert quantities(case)["repeats"]
    slow = changed(case, {"outgoing.2.rho": F(987, 1000)})
    assert not any(passage.absorbed[3] for passage in in_floats(ARZ, slow).passages)
    assert not quantities(slow)["repeats"]


def random_ripple(random):
    def share():
        return F(random.randint(1, 19), 20)

    ws = [1 + 3 * share() for _ in range(4)]
    p, a, b = share(), share(), share()
    data = scenario_data(Junction((p, 1 - p), ((a, 1 - a), (b, 1 - b))), [(w * share(), w) for w in ws])
    return with_ripple(ARZ, data, 0, ws[0] * share() / 8, ws[0] * share() / 4)


def test_wherever_a_ripple_repeats_three_copies_do_the_same_three_times():
    random, repeating, leaving = Random(0), 0, 0
    for case in (random_ripple(random) for _ in range(200)):
        found = quantities(case, FLOAT)
        if not found["repeats"] or not found["tv_ripple"]:
            continue
        one, three = in_floats(ARZ, case), in_floats(ARZ, train(ARZ, Direction("", case, {}), 3))
        first, *period = ([x for s in p.traces for x in (s.rho, s.w)] for p in one.passages)
        assert [x for p in three.passages for s in p.traces for x in (s.rho, s.w)] == pytest.approx(
            [x for states in (first, *period * 3) for x in states]
        )
        assert growth(three).tv >= 3 * found["tv_left"] - 1e-9
        assert growth(three).tv_w >= 3 * found["tv_w_left"] - 1e-9
        assert growth(three).tv_data == pytest.approx(3 * found["tv_ripple"])
        repeating, leaving = repeating + 1, leaving + (found["tv_w_left"] > 0)
    assert 200 > repeating > leaving > 8
