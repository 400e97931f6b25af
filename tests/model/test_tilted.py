"""The tilted solver: its bound, its priorities, and its exact, batch and tracking paths."""

import random
from fractions import Fraction as F
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest

from cases.model_file import find_model
from model.aprsom import aprsom
from model.errors import InputError
from model.flux.choice import diagram_of, rigorous_numbers
from model.flux.rate_bound import holds, rate_bound
from model.junction import Junction
from model.numbers.rounded import FLOAT
from model.tilted import KAPPA_0, tilted, tilted_priority
from verify import api

EXAMPLES = Path(__file__).parents[2] / "examples"
JUMP = EXAMPLES / "scenarios/jump-arz.toml"
NEWELL = str(EXAMPLES / "newell-franklin.model.toml")


def exact(model):
    spec = find_model(str(model))
    return diagram_of(spec, rigorous_numbers(spec))


def shares(rng, count, zeros):
    parts = [rng.choice([0] * zeros + [1, 2, 7, 20]) for _ in range(count)]
    return tuple(F(x, sum(parts)) for x in parts) if any(parts) else shares(rng, count, zeros)


def drawn(rng, diagram, n, m, zeros=False, lanes=(1,)):
    junction = Junction(shares(rng, n, zeros), tuple(shares(rng, m, zeros) for _ in range(n)))
    low, high = diagram.model.spec.w_range
    floats, states = diagram_of(diagram.model.spec, FLOAT), []
    for _ in range(n + m):
        w, road = low + (high - low) * F(rng.randint(0, 6), 6), diagram.with_lanes(rng.choice(lanes))
        rho = F(int(floats.rho_max(float(w)) * rng.randint(0, 99)), 100) * road.lanes
        states.append(road.state(*map(diagram.numbers.number, (rho, w))))
    return junction, states


@pytest.mark.parametrize("model", ["arz", "greenshields", "cgarz", NEWELL])
def test_the_bound_holds_for_chords_of_the_supply_and_a_lower_one_is_not_shown(model):
    spec = find_model(model)
    bound, diagram = rate_bound(spec), diagram_of(spec, FLOAT)
    for share in (0.05, 0.2, 0.5, 1):
        v = share * diagram.v_max(diagram.w_high)
        for a, b in pairwise(np.linspace(diagram.w_low, diagram.w_high, 40)):
            chord = np.log(diagram.supply(b, v) / diagram.supply(a, v)) / (b - a)
            assert chord <= bound.mu / (1 + bound.nu * (a - diagram.w_low))
    assert not holds(spec, bound._replace(mu=bound.mu * F(4, 5)))


@pytest.mark.parametrize("model", ["lwr.model.toml", "scenarios/narrow-arz.model.toml"])
def test_it_is_aprsom_where_the_drivers_are_alike(model):
    rng, diagram = random.Random(0), exact(EXAMPLES / model)
    for _ in range(20):
        case = drawn(rng, diagram, 3, 2, zeros=True, lanes=(1, 2))
        ours, theirs = tilted(diagram, *case), aprsom(diagram, *case)
        assert (ours.states, ours.hbar) == (theirs.states, theirs.hbar)


def test_two_roads_are_tilted_no_further_than_the_bound_asks():
    diagram, junction = exact("arz"), Junction((F(9, 10), F(1, 10)), ((F(1),), (F(1),)))
    slow, fast = tilted_priority(diagram, junction, [F(1), F(4)])
    mix, bound = slow + 4 * fast, rate_bound(diagram.model.spec)
    assert (4 - mix) * bound.mu / (1 + bound.nu * (mix - 1)) == KAPPA_0
    assert tilted_priority(diagram, junction, [F(4), F(1)]) == list(junction.priority)
    assert tilted_priority(diagram, junction, [F(3), F(4)]) == list(junction.priority)


def test_the_weak_wave_that_makes_aprsom_jump_moves_it_little():
    assert abs(api.interact(JUMP).change.d_gamma) > 0.1
    change = api.interact(JUMP, solver="tilted").change
    assert abs(change.d_gamma) <= 10 * change.dq < 0.1


@pytest.mark.parametrize(("model", "n", "m"), [("arz", 2, 2), ("arz", 4, 2), ("cgarz", 3, 3), (NEWELL, 3, 1)])
def test_the_batch_path_agrees_with_the_scalar_one(model, n, m):
    rng, diagram = random.Random(1), exact(model)
    cases = [drawn(rng, diagram, n, m, zeros=k % 2 == 0, lanes=(1, 1, 3)) for k in range(16)]
    rules = ([getattr(junction, name) for junction, _ in cases] for name in ("priority", "distribution"))
    roads = ([[float(getattr(s, name)) for s in data] for _, data in cases] for name in ("rho", "w", "lanes"))
    arrays = [np.array(x, float) for x in (*rules, *roads)]
    found = api.BatchSolver(diagram.model.spec, solver="tilted").solve(*arrays)
    answers = [tilted(diagram, *case) for case in cases]
    assert found.q == pytest.approx(np.array([[float(s.q) for s in a.states] for a in answers]), rel=1e-7)
    assert found.hbar == pytest.approx([float(a.hbar) for a in answers], rel=1e-7)
    assert model == "cgarz" or not np.allclose(found.q, api.BatchSolver(diagram.model.spec).solve(*arrays).q)


def test_a_w_wave_changes_the_tilt_in_the_batch_path_too():
    p, a, rho, w = [0.9, 0.1], [[0.5, 0.5], [0.5, 0.5]], [0.5, 2, 1.2, 0.01], [1, 4, 1.3, 1.3]
    roads = [{"rho": r, "w": x} for r, x in zip(rho, w, strict=True)]
    scenario = {"model": "arz", "incoming": roads[:2], "outgoing": roads[2:]}
    scenario |= {"junction": {"priority": p, "distribution": a}, "wave": {"road": 2, "rho": 0.01, "w": 3}}
    found = api.BatchSolver("arz", solver="tilted").interact(p, a, rho, w, 1, 0.01, 3)
    for digits in (None, 40):
        change = api.interact(scenario, solver="tilted", digits=digits).change
        assert (found.d_gamma, found.d_hbar) == pytest.approx((float(change.d_gamma), float(change.d_hbar)))


def test_tracked_fronts_leave_the_junction_with_its_fluxes():
    roads = {
        "incoming": [{"rho": "1/2", "w": 1}, {"rho": 2, "w": 4}],
        "outgoing": [{"rho": "6/5", "w": "13/10"}],
    }
    scenario = roads | {
        "model": "arz",
        "junction": {"priority": ["9/10", "1/10"], "distribution": [[1], [1]]},
    }
    history = api.track(scenario | {"track": {"until": 1, "step": "1/4"}}, solver="tilted")
    fluxes = [state.q for state in history.passages[0].traces]
    assert fluxes == [state.q for state in api.solve(scenario, solver="tilted").states]
    assert fluxes != [state.q for state in api.solve(scenario).states]


def test_an_unknown_batch_solver_is_refused():
    with pytest.raises(InputError, match='"aprsom" or "tilted"'):
        api.BatchSolver("arz", solver="soft")
