"""Roads of several lanes, against routes that know nothing of lanes."""

import inspect
from fractions import Fraction as F
from random import Random

import pytest

from model.errors import InputError
from model.flux.diagram import Diagram, WideDiagram
from verify import api
from verify.solvers.problem import Problem

LWR = {"flux": "rho*(1 - rho)"}
NEWELL = {"flux": "rho*w*(1 - exp((1 - 1/rho)/2))", "w_range": [1, 4]}
RULE = {"priority": ["3/5", "2/5"], "distribution": [["7/10", "3/10"], ["1/4", "3/4"]]}


def scenario(model, roads, rule=RULE, **more):
    n = len(rule["priority"])
    return {"model": model, "incoming": roads[:n], "outgoing": roads[n:], "junction": rule, **more}


def drawn(seed, lanes, jam=lambda w: w):
    random, roads = Random(seed), []
    for count in lanes:
        w = F(random.randint(10, 40), 10)
        roads.append({"rho": count * jam(w) * F(random.randint(0, 20), 20), "w": w, "lanes": count})
    return roads


def test_a_lane_drop_by_hand():
    """Three lanes at capacity 3/4 meet two, which take 1/2: the queue has ρ(1 - ρ/3) = 1/2."""
    rule = {"priority": [1], "distribution": [[1]]}
    roads = [{"rho": "3/2", "lanes": 3}, {"rho": 0, "lanes": 2}]
    queue, onward = api.solve(scenario(LWR, roads, rule)).states
    assert queue.q == onward.q == F(1, 2) and onward.rho == 1
    assert queue.rho * (1 - queue.rho / 3) == F(1, 2) and queue.rho > F(3, 2)


@pytest.mark.parametrize("seed", range(12))
def test_equal_lanes_are_the_model_with_the_lanes_in_its_formula(seed):
    roads = drawn(seed, [3] * 4)
    plain = [{key: road[key] for key in ("rho", "w")} for road in roads]
    wide = api.solve(scenario("arz", roads))
    written_in = api.solve(scenario({"velocity": "w - rho/3", "w_range": [1, 4]}, plain))
    assert wide.hbar == written_in.hbar
    for a, b in zip(wide.states, written_in.states, strict=True):
        assert (a.rho, a.w, a.v, a.q, a.lanes) == (b.rho, b.w, b.v, b.q, 3)


@pytest.mark.parametrize("seed", range(20))
def test_unequal_lanes_conserve_and_keep_each_roads_own_bounds(seed):
    """On k lanes of ARZ, Q = ρ(w - ρ/k), σ = kw/2 and ρ† = k(w - v)."""
    lanes = [Random(seed + k).choice([1, 2, 3, F(3, 2)]) for k in range(4)]
    roads = drawn(seed, lanes)
    states = api.solve(scenario("arz", roads)).states
    assert sum(s.q for s in states[:2]) == sum(s.q for s in states[2:])
    assert sum(s.q * s.w for s in states[:2]) == sum(s.q * s.w for s in states[2:])
    slack = []
    for place, (k, road, s) in enumerate(zip(lanes, roads, states, strict=True)):
        assert s.q == s.rho * (s.w - s.rho / k)
        dagger = k * (s.w - road["w"]) + road["rho"]
        rho = min(road["rho"], k * s.w / 2) if place < 2 else max(dagger, k * s.w / 2)
        slack.append(rho * (s.w - rho / k) - s.q)
    assert min(slack) >= 0 and (0 in slack[2:] or slack[:2] == [0, 0])


@pytest.mark.parametrize(
    ("model", "jam"), [("arz", lambda w: w), (NEWELL, lambda w: 1)], ids=["exact", "balls"]
)
@pytest.mark.parametrize("solver", ["aprsom", "proportional"])
@pytest.mark.parametrize("seed", range(3))
def test_twice_the_lanes_carry_twice_the_flux_and_the_answer_is_an_equilibrium(model, jam, solver, seed):
    once, twice = (drawn(seed, [k, 3 * k, 2 * k, k], jam) for k in (1, 2))
    a, b = (api.solve(scenario(model, roads), solver=solver) for roads in (once, twice))
    assert [2 * float(s.rho) for s in a.states] == pytest.approx([float(s.rho) for s in b.states])
    wave = {"road": 3, "v": "1/1000"}
    if float(a.states[2].v) > 0.001:
        x, y = (api.interact(scenario(model, r, wave=wave), solver=solver) for r in (once, twice))
        assert 2 * float(x.change.d_tv_q_profile) == pytest.approx(float(y.change.d_tv_q_profile))
        assert 2 * float(x.change.dq) == pytest.approx(float(y.change.dq)) != 0


@pytest.mark.parametrize("model", ["arz", NEWELL])
def test_any_two_numbers_give_the_same_state(model):
    def state(**road):
        rule = {"priority": [1], "distribution": [[1]]}
        roads = [road | {"lanes": 3}, {"rho": 0, "w": 4, "lanes": 100}]
        return api.solve(scenario(model, roads, rule)).states[0]

    given = state(rho="3/10", w=2)
    v = F(float(given.v))
    assert float(state(v=v, w=2).rho) == pytest.approx(0.3)
    assert float(state(v=v, rho="3/10").w) == pytest.approx(2)


def test_a_solver_sees_each_roads_own_numbers():
    diagram = api.diagram(LWR)
    pairs = ((3, F(2)), (1, F(1, 10)), (2, F(3, 2)), (4, F(1)))
    data = tuple(diagram.with_lanes(k).state(rho, F(1)) for k, rho in pairs)
    problem = Problem(diagram, api.Junction((F(1, 2),) * 2, ((F(1, 2),) * 2,) * 2), data)
    assert problem.lanes == (3, 1, 2, 4) and problem.capacities == (F(3, 4), F(1, 4), F(1, 2), 1)
    assert problem.demands == (F(3, 4), F(9, 100))
    assert [problem.supply(j, F(1)) for j in (0, 1)] == [F(3, 8), 1]
    assert [s.lanes for s in problem.states([F(1, 2), F(0)])] == [3, 1, 2, 4]


def test_a_wide_road_scales_every_method_of_a_diagram():
    """A method that `Diagram` gains must be scaled too, unless it only builds on the others."""
    public = {name for name, _ in inspect.getmembers(Diagram, inspect.isfunction) if name[0] != "_"}
    assert public - set(vars(WideDiagram)) == {"flux", "same"}


@pytest.mark.parametrize(
    ("lanes", "cause"),
    [
        (0, "must be positive"),
        (-2, "must be positive"),
        (10**6, "between 1/1000 and 1000"),
        ("two", "is not a number"),
        (True, "expected a number"),
        ([1, 2], "expected a number"),
        ("sqrt(2)", "rational"),
    ],
)
def test_bad_lanes(lanes, cause):
    roads = [{"rho": 0}, {"rho": 0}, {"rho": 0}, {"rho": 0, "lanes": lanes}]
    with pytest.raises(InputError, match=cause) as caught:
        api.solve(scenario(LWR, roads))
    assert caught.value.field == "outgoing[2].lanes"


def test_the_jam_density_is_the_roads_and_a_wave_has_no_lanes_of_its_own():
    roads = [{"rho": "2.5", "lanes": 2}, *[{"rho": 0}] * 3]
    with pytest.raises(InputError, match="above the jam density 2 on 2 lanes"):
        api.solve(scenario(LWR, roads))
    with pytest.raises(InputError, match=r"wave\.lanes: belongs to the road"):
        api.interact(scenario(LWR, roads, wave={"road": 1, "rho": 0, "lanes": 2}))
