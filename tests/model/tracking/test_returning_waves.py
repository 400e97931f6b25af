from fractions import Fraction as F

import pytest

from cases.network import load_problem
from model.flux.choice import diagram_of
from model.numbers.exact import EXACT
from model.numbers.rounded import FLOAT, with_digits
from model.tracking.returning import backward_branch, backward_tree, returning_waves
from tests.inputs import EXAMPLES
from tests.model.tracking.building import ONE_BY_ONE, road, run, scenario


def reference(numbers):
    problem = load_problem(EXAMPLES / "scenarios" / "returning-outgoing.toml")
    (wave,) = returning_waves(problem.track(diagram_of(problem.model, numbers)))
    return wave


def test_the_reference_rarefaction_returns_at_20_7_and_raises_the_flux_by_7_100():
    wave = reference(EXACT)
    assert (wave.side, wave.front.kind, wave.order, wave.tv_tree) == ("outgoing", "rarefaction", 2, 1)
    assert (wave.t_o, wave.t_a, wave.delta_q) == (0, F(20, 7), F(7, 100))
    assert (wave.front.born, wave.front.x) == (2, F(3, 5))
    assert [front.kind for front in backward_branch(wave.front)] == ["rarefaction"] * 2
    assert sorted(front.born for front in backward_tree(wave.front)) == [0, 1, 2]
    assert wave.roots == [wave.departure]


@pytest.mark.parametrize(("numbers", "error"), [(FLOAT, 1e-13), (with_digits(50), 1e-50)])
def test_rounded_arithmetic_gives_the_reference_values_too(numbers, error):
    wave = reference(numbers)
    assert abs(7 * wave.t_a - 20) < error
    assert abs(100 * wave.delta_q - 7) < error


@pytest.mark.parametrize("count", range(4))
def test_each_w_wave_that_crosses_raises_the_order_by_one_and_counts_in_tv_tree(count):
    ws = [F(2), F(9, 4), F(2), F(7, 4)][: count + 1]
    platoon = [(k, w - 1, w) for k, w in enumerate(ws[1:], 1)]  # all at V = 1
    feed = road((1, 2), *platoon, (5, F(1, 100), ws[-1]))
    (wave,) = returning_waves(run(scenario([feed], [road((F(8, 5), 2))], until=100)))
    assert (wave.side, wave.front.kind, wave.t_o) == ("incoming", "shock", 0)
    assert (wave.order, wave.tv_tree) == (count + 1, F(count, 4))
    assert len(wave.roots) == count + 2
    assert wave.delta_q == wave.front.left.q - wave.front.right.q < 0


def test_a_w_wave_that_crosses_two_fronts_of_the_branch_counts_once():
    feed = road(("1/4", 2), ("7/4", "1/2", "9/4"))
    drain = road(("1/2", 2), (8, "19/10", 2))
    (wave,) = returning_waves(run(scenario([feed], [drain], until=1000)))
    assert sum(front.mothers[0].is_w_wave for front in wave.branch if front.mothers) == 2
    assert (wave.order, wave.tv_tree) == (2, F(1, 4))


def test_the_original_time_is_that_of_the_last_wave_to_leave():
    drain = road(("3/2", 2), ("1/2", "7/4", 2))  # a second shock crosses the junction at t = 2/5
    history = run(scenario([road(("3/4", 2), (4, "1/100", 2))], [drain], until=100))
    (wave,) = returning_waves(history)
    assert sorted(f.born for f in backward_branch(wave.front) if f.origin == "end") == [0, F(2, 5)]
    assert (wave.t_o, wave.order) == (F(2, 5), 1)


def test_a_wave_that_travels_from_one_junction_to_the_next_does_not_return():
    roads = [road(("1/4", 2), name="a"), road(("1/2", 2), name="b", length=1), road(("1/2", 2), name="c")]
    junctions = [{"name": a + b, "incoming": [a], "outgoing": [b], **ONE_BY_ONE} for a, b in ("ab", "bc")]
    history = run({"model": "arz", "roads": roads, "junctions": junctions, "track": {"until": 2, "step": 1}})
    assert history.events == 1
    assert returning_waves(history) == []
