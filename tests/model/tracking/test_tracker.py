import random
from dataclasses import replace
from fractions import Fraction as F
from itertools import pairwise

import pytest

from cases.model_file import find_model
from model.aprsom import aprsom
from model.flux.choice import diagram_of
from model.functionals import total_variation
from model.numbers.exact import EXACT
from model.numbers.rounded import FLOAT
from model.tracking.network import Network, Profile, Road
from model.tracking.series import samples
from model.tracking.tracker import track
from tests.model.tracking.building import random_network, road, run, scenario

WIDE_ARZ = {"velocity": "w - rho", "w_range": ["1/2", 4]}
MERGE = {"priority": ["1/2", "1/2"], "distribution": [[1], [1]]}


def on_a_line(states, breaks, until=1, step=F(1, 4), model=WIDE_ARZ):
    diagram = diagram_of(find_model(model), EXACT)
    data = Profile(tuple(diagram.state(F(rho), F(w)) for rho, w in states), tuple(map(F, breaks)))
    return track(diagram, Network((Road("line", data),)), F(until), step)


def pieces(profile):
    return [(s.rho, s.w) for s in profile.states], list(profile.breaks)


def joined(history):
    """The two roads of a 1 × 1 junction as one."""
    (first, before), (second, after) = map(pieces, history.profiles)
    if first[-1] == second[0]:
        return first + second[1:], before + after
    return first + second, [*before, 0, *after]


def test_a_shock_moves_at_its_rankine_hugoniot_speed():
    assert pieces(on_a_line([("1/2", 2), (1, 2)], [0], until=2).profiles[0])[1] == [1]


def test_a_fan_is_cut_at_the_sonic_point_and_into_equal_steps_in_v():
    fronts = on_a_line([("8/5", 2), ("7/10", 2)], [0]).fronts
    assert [f.right.v for f in fronts] == [F(3, 5), F(4, 5), 1, F(23, 20), F(13, 10)]
    assert all(a.speed < b.speed for a, b in pairwise(fronts))


def test_a_rarefaction_front_is_not_split_again_when_a_w_wave_makes_it_transonic():
    history = on_a_line([("11/10", 2), ("21/10", 3), ("37/20", 3)], [-1, 0], until=2)
    (turned,) = [f for f in history.fronts if f.mothers and not f.is_w_wave]
    assert turned.left.rho > 1 > turned.right.rho
    assert [mother.kind for mother in turned.mothers] == ["contact", "rarefaction"]


def test_a_fan_on_a_straight_flux_is_one_front():
    assert len(on_a_line([(100, 1140), (40, 1140)], [0], step=F(1), model="cgarz").fronts) == 1


def test_three_fronts_that_meet_in_one_point_are_one_event():
    history = on_a_line([("1/4", 2), ("1/2", 2), (1, 2), ("3/2", 2)], ["-5/4", "-1/2", "1/2"], until=2)
    assert history.events == 1
    assert len(history.fronts[-1].mothers) == 3
    assert pieces(history.profiles[0]) == ([(F(1, 4), 2), (F(3, 2), 2)], [F(1, 4)])


@pytest.mark.parametrize("numbers", [EXACT, FLOAT])
def test_fronts_that_reach_a_junction_together_are_one_event(numbers):
    feed = road(("1/5", 2), ("17/10", "1/10", 2))
    history = run(scenario([feed, feed], [road(("1/5", 2))], MERGE, until=1), numbers)
    assert [[len(fronts) for fronts in p.absorbed] for p in history.passages] == [[0, 0, 0], [1, 1, 0]]
    assert all(len(profile.states) == 1 for profile in history.profiles[:2])


def test_a_1x1_junction_is_invisible_where_the_middle_state_is_vacuum():
    states = [(F(1, 4), F(1, 2)), (F(1, 4), F(1))]  # V = 1/4 and 3/4
    history = run(scenario([road(states[0])], [road(states[1])], model=WIDE_ARZ, until=1, step="1/16"))
    assert joined(history) == pieces(on_a_line(states, [0], step=F(1, 16)).profiles[0])
    assert joined(history)[0][-2:] == [(0, F(1, 2)), (F(1, 4), 1)]
    assert joined(history)[1][-2:] == [F(7, 16), F(3, 4)]


def test_a_1x1_junction_is_invisible_on_random_data():
    """Save for a transonic front, which the junction must split, so those histories are left out."""
    rng, compared = random.Random(1), 0
    for _ in range(120):
        states = [(w * F(rng.randint(0, 6), 6), w) for w in (F(rng.randint(4, 8), 4) for _ in range(4))]
        line = on_a_line(states, [-1, 0, "1/2"], until=5)
        if any(f.left.rho > f.left.w / 2 > f.right.rho for f in line.fronts if f.kind == "rarefaction"):
            continue
        roads = [road(states[1], (1, *states[0]))], [road(states[2], ("1/2", *states[3]))]
        assert joined(run(scenario(*roads, until=5, step="1/4"))) == pieces(line.profiles[0])
        compared += 1
    assert compared > 40


def test_strict_and_adaptive_junctions_pass_different_fluxes():
    roads = [road(("1/10", 1)), road(("1/2", 1))], [road(("1/10", 1))]
    gammas = [
        samples(run(scenario(*roads, MERGE | {"mode": mode})))[0].gamma for mode in ("adaptive", "strict")
    ]
    assert gammas == [(F(1, 4),), (F(9, 50),)]


def test_the_recorded_functionals_are_those_of_the_profiles():
    for seed in range(8):
        history = run(random_network(random.Random(seed)), FLOAT)
        last, profiles = samples(history)[-1], history.profiles
        for name in ("q", "w"):
            expected = sum(total_variation([getattr(s, name) for s in p.states]) for p in profiles)
            born_at_the_end = any(front.born == history.time for front in history.fronts)
            assert born_at_the_end or getattr(last, f"tv_{name}") == pytest.approx(expected)
        for node, gamma, hbar in zip(history.network.nodes, last.gamma, last.hbar, strict=True):
            traces = [profiles[i].states[-1] for i in node.incoming] + [
                profiles[j].states[0] for j in node.outgoing
            ]
            if not born_at_the_end:
                assert gamma == pytest.approx(sum(state.q for state in traces[len(node.incoming) :]))
                assert hbar == pytest.approx(aprsom(history.diagram, node.junction, traces).hbar)


BUSY = (
    [road(("3/10", 2), ("1/2", "7/5", 3)), road(("1/5", "3/2"), ("1/3", 1, 2))],
    [road(("1/7", 2), (1, "9/5", 2))],
)


@pytest.mark.parametrize(
    "limit", [{"max_fronts": 14}, {"max_events": 5}, {"max_degree": 1}, {"max_roots": 1}, {"max_bits": 12}]
)
def test_a_limit_stops_the_run_is_named_and_keeps_what_was_computed(limit):
    ((name, value),) = limit.items()
    stopped = run(scenario(*BUSY, MERGE, step="1/5", **limit))
    assert stopped.stopped.limit == name
    assert f"{name} = {value}" in stopped.stopped.message
    assert stopped.time < 4
    whole = run(scenario(*BUSY, MERGE, step="1/5", until=stopped.time))
    assert whole.stopped is None
    assert list(map(pieces, stopped.profiles)) == list(map(pieces, whole.profiles))


def test_a_tiny_step_is_refused_before_the_fan_is_built():
    history = run(scenario([road((1, 2))], [road((0, 2))], step="1e-200"))
    assert (history.stopped.limit, history.time, history.fronts) == ("max_fronts", 0, [])


def test_a_solver_whose_wave_enters_the_junction_stops_the_run():
    def wrong_branch(diagram, junction, states):
        solution = aprsom(diagram, junction, states)
        return replace(solution, states=(diagram.state(F(1, 10), F(2)), *solution.states[1:]))

    history = run(scenario([road(("1/2", 2))], [road(("1/2", 2))]), solver=wrong_branch)
    assert history.stopped.limit == "solver"
    assert "road 1" in history.stopped.message
