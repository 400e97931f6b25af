import random
from fractions import Fraction as F
from functools import partial

import pytest

from model.numbers.exact import EXACT
from model.numbers.rounded import FLOAT, with_digits
from tests.model.tracking.building import random_network, run

FAR = 100


def gains(history, density):
    """What each road has gained, less what has come in through its far end; they must sum to zero."""
    for road, profile in zip(history.network.roads, history.profiles, strict=True):
        ends = (-FAR if road.start is None else road.start, FAR if road.end is None else road.end)
        for sign, stock in ((1, profile), (-1, road.data)):
            edges = [ends[0], *stock.breaks, ends[1]]
            yield from (
                sign * density(s) * (b - a) for s, a, b in zip(stock.states, edges, edges[1:], strict=False)
            )
        first, last = road.data.states[0], road.data.states[-1]
        yield -history.time * density(first) * first.v * (road.start is None)
        yield history.time * density(last) * last.v * (road.end is None)


DENSITIES = (lambda state: state.rho, lambda state: state.rho * state.w)


@pytest.mark.parametrize(("numbers", "seeds", "error"), [(FLOAT, 40, 1e-9), (with_digits(30), 4, 1e-35)])
@pytest.mark.parametrize("model", ["arz", "greenshields"])
def test_rho_and_y_are_conserved_on_random_networks(model, numbers, seeds, error):
    events = 0
    for seed in range(seeds):
        data = random_network(random.Random(seed), model, until=3)
        data["track"]["max_events"] = 300
        history = run(data, numbers)
        assert history.stopped is None or history.stopped.limit == "max_events"
        assert all(abs(sum(gains(history, density))) < error for density in DENSITIES), seed
        events += history.events
    assert events > 20 * seeds


def test_rho_and_y_are_conserved_exactly_in_exact_arithmetic():
    events = irrational = 0
    for seed in range(14):
        data = random_network(random.Random(seed), until="3/4")
        data["track"]["max_roots"] = 4
        history = run(data, EXACT)
        terms = [list(gains(history, density)) for density in DENSITIES]
        irrational += not all(isinstance(term, F | int) for term in terms[0])
        assert [sum(balance) == 0 for balance in terms] == [True, True], seed
        events += history.events
    assert events > 50
    assert irrational > 5


def with_lanes(data, choose):
    for road in data["roads"]:
        road["lanes"] = choose()
        for piece in (road, *road["further"]):
            piece["rho"] *= road["lanes"]
    return data


@pytest.mark.parametrize(("numbers", "seeds", "until", "error"), [(FLOAT, 25, 3, 1e-9), (EXACT, 5, "1/2", 0)])
def test_rho_and_y_are_conserved_on_roads_of_unequal_width(numbers, seeds, until, error):
    events = 0
    for seed in range(seeds):
        rng = random.Random(seed)
        data = with_lanes(random_network(rng, until=until), partial(rng.choice, [1, 2, 3, F(3, 2)]))
        data["track"] |= {"max_events": 300, "max_roots": 4}
        history = run(data, numbers)
        assert history.stopped is None or history.stopped.limit.startswith("max")
        assert all(abs(sum(gains(history, density))) <= error for density in DENSITIES)
        for front in history.fronts:
            lanes = data["roads"][front.road]["lanes"]
            assert all(
                float(s.v) == pytest.approx(float(s.w - s.rho / lanes), abs=1e-7)
                for s in (front.left, front.right)
            )
        events += history.events
    assert events > 2 * seeds


def test_three_lanes_everywhere_give_the_history_of_one():
    for seed in range(6):
        one = run(random_network(random.Random(seed)), FLOAT)
        three = run(with_lanes(random_network(random.Random(seed)), lambda: 3), FLOAT)
        for ours, theirs in zip(one.profiles, three.profiles, strict=True):
            assert theirs.breaks == pytest.approx(ours.breaks)
            assert [s.rho for s in theirs.states] == pytest.approx([3 * s.rho for s in ours.states])


def test_the_three_arithmetics_give_one_history():
    for seed in range(6):
        data = random_network(random.Random(seed), until="3/4")
        exact, *others = (run(data, numbers) for numbers in (EXACT, FLOAT, with_digits(30)))
        assert exact.stopped is None
        for other in others:
            assert other.events == exact.events
            for ours, theirs in zip(exact.profiles, other.profiles, strict=True):
                assert [float(x) for x in theirs.breaks] == pytest.approx([float(x) for x in ours.breaks])
                assert [float(s.rho) for s in theirs.states] == pytest.approx(
                    [float(s.rho) for s in ours.states]
                )
