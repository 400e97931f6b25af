import math
import random
from fractions import Fraction as F

import numpy as np
import pytest

from cases.scenario import load_scenario
from model.aprsom import aprsom
from model.batch.diagram import ArrayDiagram
from model.batch.polynomial import array_diagram
from model.batch.roots import candidates
from model.batch.solver import BatchSolver
from model.errors import InputError
from model.flux.choice import diagram_of, is_algebraic
from model.flux.spec import ModelSpec
from model.flux.symbolic import symbolic_model
from model.interaction import obstacle, relax, send_wave
from model.junction import Junction
from model.numbers.exact import EXACT
from model.numbers.rounded import with_digits
from tests.inputs import EXAMPLES, model

HALVES = [0.5, 0.5]
EVEN = [HALVES, HALVES]


def reference(spec):
    return diagram_of(spec, EXACT if is_algebraic(spec) else with_digits(30))


def shares(rng, count):
    weights = [rng.choice([0, 1, 1, 2, 3, 7, 30]) for _ in range(count)]
    weights[rng.randrange(count)] += 1
    return tuple(F(weight, sum(weights)) for weight in weights)


def some_state(rng, diagram, congested):
    """Coarse values, so that vacuum, jams, critical densities and ties are all common."""
    number, (low, high) = diagram.numbers.number, diagram.model.spec.w_range
    w = number(low + (high - low) * F(rng.randrange(11), 10))
    depth = number(F(rng.randrange(9), 8))
    return diagram.state(diagram.sigma(w) * (1 - depth) + diagram.rho_max(w) * depth * congested, w)


def some_problem(rng, diagram, n, m, mode):
    junction = Junction(shares(rng, n), tuple(shares(rng, m) for _ in range(n)), mode)
    return junction, [some_state(rng, diagram, rng.random() < (0.3 if k < n else 0.7)) for k in range(n + m)]


def as_arrays(problems):
    columns = [(j.priority, j.distribution, [s.rho for s in u], [s.w for s in u]) for j, u in problems]
    return [np.array(column, float) for column in zip(*columns, strict=True)]


def assert_agrees(spec, problems, mode="adaptive", **lanes):
    found = BatchSolver(spec, mode).solve(*as_arrays(problems), **lanes)
    for k, (junction, states) in enumerate(problems):
        exact = aprsom(reference(spec), junction, states)
        for name, tolerance in (("q", 1e-9), ("w", 1e-9), ("rho", 1e-6)):
            wanted = [float(getattr(state, name)) for state in exact.states]
            assert getattr(found, name)[k] == pytest.approx(wanted, rel=tolerance), (name, junction, states)
        assert (found.hbar[k], found.gamma[k]) == pytest.approx((float(exact.hbar), float(exact.gamma)), 1e-9)


@pytest.mark.parametrize("mode", ["adaptive", "strict"])
@pytest.mark.parametrize("name", ["arz", "greenshields", "cgarz"])
def test_the_batch_solver_agrees_with_the_exact_one_in_every_shape(name, mode):
    rng, spec = random.Random(1), model(name)
    for n, m in [(1, 1), (2, 1), (1, 2), (2, 2), (3, 2), (4, 3)]:
        assert_agrees(spec, [some_problem(rng, reference(spec), n, m, mode) for _ in range(20)], mode)


@pytest.mark.parametrize("name", ["arz-gamma-2", "arz-gamma-half", "two-phase", "newell-franklin"])
def test_it_agrees_on_a_users_model(name):
    rng, spec = random.Random(2), model(name)
    assert_agrees(spec, [some_problem(rng, reference(spec), 2, 2, "adaptive") for _ in range(15)])


@pytest.mark.parametrize("name", ["jump-arz", "jump-cgarz"])
def test_it_lands_on_the_right_side_of_the_jump_however_close(name):
    """Just above the tie the supply binds at once. Just below it, road 2 runs on to a far root."""
    scenario = load_scenario(EXAMPLES / "scenarios" / f"{name}.toml")
    diagram, junction = reference(scenario.model), scenario.junction
    first, *others = scenario.interact(diagram).before.states
    tie = F(float(diagram.free_density(first.q, first.w)))
    sides = [tie * (1 + F(side, 10**k)) for k in (3, 6, 9) for side in (-1, 1)]
    problems = [(junction, [diagram.state(rho, first.w), *others]) for rho in sides]
    assert_agrees(scenario.model, problems)
    gamma = BatchSolver(scenario.model).solve(*as_arrays(problems)).gamma
    assert (gamma[::2] > 1.1 * gamma[1::2]).all()


def crossings(diagram, start, stop, *step):
    slack = diagram.slack(np.linspace(start, stop, 400), *np.broadcast_arrays(*step, np.zeros((400, 1)))[:3])
    return (np.diff(slack > 0, axis=0) != 0).sum(axis=0)


@np.errstate(all="ignore")
def test_of_several_roots_of_the_step_equation_the_smallest_is_taken():
    """Here the supply is flat for slow drivers and climbs for fast ones, so the load can cross it thrice."""
    formula = "(1 if w < 2 else 1 + 4*(w - 2))*(1 - rho)"
    spec = ModelSpec("late", (F(1), F(4)), velocity=formula)
    diagram, exact, rng = array_diagram(spec), reference(spec), np.random.default_rng(0)
    start, v, w_limit = rng.uniform(0.05, 0.249, 300), np.full(300, 9.0), np.full(300, 4.0)
    step, stop = (v, w_limit, start * (1 - w_limit)), np.full(300, 3.0)
    several = crossings(diagram, start, stop, *step) == 3
    assert several.sum() > 30
    wanted = [float(exact.saturation(F(9), F(x), F(4), -3 * F(x))) for x in start]
    assert np.array(wanted)[several] == pytest.approx(0.25)
    for solver in (diagram, ArrayDiagram(symbolic_model(spec))):
        assert solver.saturation(start, stop, *step) == pytest.approx(wanted, rel=1e-9)


@np.errstate(all="ignore")
def test_a_double_root_of_the_step_equation_is_found():
    """For ARZ at v = 1, ψ = s reads ψ² - 3ψ - offset = 0, which touches zero at ψ = 3/2."""
    given = np.array([[1.5], [9.0], [1.0], [4.0], [-2.25]])
    assert array_diagram(model("arz")).saturation(*given) == pytest.approx([1.5], rel=1e-7)


@pytest.mark.parametrize(
    "roots",
    [(1, 2, 3), (1e-9, 1, 1e9), (2, 2, -5), (-1e12, 3, 4), (3, 3.001, 7), (0, 0, 4), (1, 2), (1, 2, 3, 4, 5)],
)
@pytest.mark.parametrize("padding", [[], [0], [0, 0]])
@np.errstate(all="ignore")
def test_every_real_root_is_among_the_candidates_also_where_the_degree_drops(roots, padding):
    found = np.ravel(candidates([np.array([c], float) for c in [*np.poly(roots)[::-1], *padding]]))
    for root in roots:
        assert any(math.isclose(x, root, rel_tol=1e-6, abs_tol=1e-12) for x in found)


@pytest.mark.parametrize("name", ["jump-arz", "jump-cgarz", "low-flux", "w-wave", "case-c2"])
def test_interact_gives_the_exact_values_of_the_reference_scenarios(name):
    scenario = load_scenario(EXAMPLES / "scenarios" / f"{name}.toml")
    diagram = reference(scenario.model)
    exact, given = scenario.interact(diagram), as_arrays([(scenario.junction, scenario.states(diagram))])
    found = BatchSolver(scenario.model).interact(
        *given, exact.road, float(exact.wave.rho), float(exact.wave.w)
    )
    for field, value in exact.change._asdict().items():
        assert getattr(found, field) == pytest.approx([float(value)], rel=1e-6, abs=1e-12), field


@pytest.mark.parametrize("name", ["arz", "greenshields", "cgarz"])
def test_interact_knows_which_waves_reach_the_junction(name):
    rng, diagram = random.Random(3), diagram_of(model(name), with_digits(30))
    problems = [some_problem(rng, diagram, 2, 2, "adaptive") for _ in range(120)]
    waves, wanted = [], []
    for junction, states in problems:
        before, road = relax(diagram, junction, states), rng.randrange(4)
        wave = some_state(rng, diagram, rng.random() < 0.5)
        if rng.random() < 0.5:
            wave = diagram.state(diagram.rho_max(w := before.states[road].w) * rng.randrange(8) / 7, w)
        waves.append((road, float(wave.rho), float(wave.w)))
        blocked = obstacle(diagram, before.states[road], wave, road < 2)
        wanted.append(math.nan if blocked else send_wave(diagram, junction, before, road, wave).change.d_tv_q)
    found = BatchSolver(name).interact(*as_arrays(problems), *np.transpose(waves))
    assert 10 < found.reaches.sum() < 100
    assert found.d_tv_q == pytest.approx(np.array(wanted, float), rel=1e-7, abs=1e-9, nan_ok=True)


def on_lanes(rng, diagram, problems):
    wide = [[diagram.with_lanes(rng.choice([1, 2, 3, F(3, 2)])) for _ in states] for _, states in problems]
    return [
        (
            junction,
            [
                road.state(s.rho * diagram.numbers.number(F(road.lanes)), s.w)
                for road, s in zip(roads, states, strict=True)
            ],
        )
        for (junction, states), roads in zip(problems, wide, strict=True)
    ], [[float(road.lanes) for road in roads] for roads in wide]


@pytest.mark.parametrize("name", ["arz", "cgarz", "newell-franklin"])
def test_the_batch_solver_agrees_with_the_exact_one_on_unequal_roads(name):
    rng, diagram = random.Random(5), reference(model(name))
    for n, m in [(1, 1), (2, 2), (3, 2)]:
        problems, lanes = on_lanes(
            rng, diagram, [some_problem(rng, diagram, n, m, "adaptive") for _ in range(12)]
        )
        assert_agrees(model(name), problems, lanes=lanes)


@pytest.mark.parametrize("free", ["90*rho", "100*rho*exp(-rho/200)"])
def test_a_flat_top_has_the_same_critical_density_in_both(free):
    spec = ModelSpec("trapezoid", flux=f"min({free}, 2000, 15*(210 - rho))")
    rng, diagram = random.Random(7), reference(spec)
    problems = [some_problem(rng, diagram, 2, 1, "adaptive") for _ in range(15)]
    problems, lanes = on_lanes(rng, diagram, problems)
    assert_agrees(spec, problems, lanes=lanes)


def test_waves_on_unequal_roads():
    rng, diagram = random.Random(6), diagram_of(model("arz"), with_digits(30))
    problems, lanes = on_lanes(
        rng, diagram, [some_problem(rng, diagram, 2, 2, "adaptive") for _ in range(100)]
    )
    waves, wanted = [], []
    for junction, states in problems:
        before, road = relax(diagram, junction, states), rng.randrange(4)
        own, w = diagram.with_lanes(states[road].lanes), before.states[road].w
        wave = own.state(own.rho_max(w) * rng.randrange(8) / 7, w)
        waves.append((road, float(wave.rho)))
        event = not obstacle(diagram, before.states[road], wave, road < 2) and send_wave(
            diagram, junction, before, road, wave
        )
        wanted.append(event.change.d_tv_q_profile if event else math.nan)
    found = BatchSolver("arz").interact(*as_arrays(problems), *np.transpose(waves), lanes=lanes)
    assert found.reaches.sum() > 10
    assert found.d_tv_q_profile == pytest.approx(np.array(wanted, float), rel=1e-7, abs=1e-9, nan_ok=True)


@pytest.mark.parametrize("lanes", [0, [1, 2, 3, -1], [1, 2, 3], math.nan, "two"])
def test_bad_lanes_are_named(lanes):
    with pytest.raises(InputError, match=r"^lanes: "):
        BatchSolver("arz").solve(HALVES, EVEN, [0.1] * 4, 2, lanes)


def test_a_first_order_model_needs_no_w_and_another_does():
    solver = BatchSolver(ModelSpec("lwr", flux="rho*(1 - rho)"))
    assert solver.solve([1], [[1]], [1.5, 0], lanes=[3, 2]).q == pytest.approx([0.5, 0.5])
    assert solver.interact([1], [[1]], [0.5, 0], road=0, wave_rho=0.1).d_gamma == pytest.approx(-0.16)
    with pytest.raises(InputError, match="w: is missing"):
        BatchSolver("arz").solve([1], [[1]], [0.5, 0])


def test_cases_broadcast_and_do_not_depend_on_their_neighbours():
    rho = np.random.default_rng(4).random((3, 4000, 4))
    solver = BatchSolver("arz")
    found = solver.solve(HALVES, EVEN, rho, [1, 2, 3, 4])
    assert (found.q.shape, found.gamma.shape) == ((3, 4000, 4), (3, 4000))
    assert found.q[2, 3999] == pytest.approx(solver.solve(HALVES, EVEN, rho[2, 3999], [1, 2, 3, 4]).q)
    assert solver.solve(HALVES, EVEN, np.empty((0, 4)), 2).q.shape == (0, 4)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"priority": [0.333, 0.333]}, "priority: 0.666 is the sum"),
        ({"priority": [1.5, -0.5]}, "priority: -0.5 is not a share"),
        ({"priority": [1]}, "priority: expected 2 entries"),
        ({"distribution": [[0.9, 0.8], [0.1, 0.2]]}, "transpose it"),
        ({"distribution": [HALVES, [1]]}, "distribution: expected real numbers"),
        ({"distribution": HALVES}, r"distribution: expected shape \(..., n, m\)"),
        ({"rho": [[0.5] * 4] * 9000 + [[0.5, 0.5, 3, 0.5]]}, r"rho: 3 .* jam density \(case 9000, entry 2\)"),
        ({"rho": [0.5, math.nan, 0.5, 0.5]}, "rho: nan"),
        ({"rho": ["a"] * 4}, "rho: expected real numbers"),
        ({"w": 5}, r"w: 5 lies outside the model's range \[1, 4\]"),
        ({"rho": np.ones((3, 4)), "w": np.ones((2, 4))}, "w: has cases of shape"),
        ({"road": 4}, "road: 4 is none of 0 to 3"),
        ({"wave_rho": -1}, "wave_rho: -1"),
    ],
)
def test_bad_input_is_refused_with_its_place_and_cause(change, message):
    given = {"priority": HALVES, "distribution": EVEN, "rho": [0.5] * 4, "w": 2, "road": 0, "wave_rho": 0.1}
    with pytest.raises(InputError, match=message):
        BatchSolver("arz").interact(**given | change)


def test_an_unknown_or_unfit_model_is_refused():
    with pytest.raises(InputError, match="one of arz, greenshields, cgarz"):
        BatchSolver("lwr")
    with pytest.raises(InputError, match="not concave"):
        BatchSolver(ModelSpec("convex", (F(1), F(2)), velocity="w*(1 - rho)**3"))
