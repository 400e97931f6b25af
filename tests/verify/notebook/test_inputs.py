"""What Python has at hand is accepted, and what is no state is refused."""

import json
import pickle
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

from tests.inputs import ROOT
from verify import api

NEWELL = str(ROOT / "examples" / "newell-franklin.model.toml")
CUBIC = {"velocity": "w - rho^2", "w_range": [1, 4]}
LWR = {"flux": "rho*(1 - rho)"}


def merge(priority=(0.5, 0.5), model="arz", **changes):
    return {
        "model": model,
        "incoming": [{"rho": 0.3, "w": 1}, {"rho": 0.6, "w": 2}],
        "outgoing": [{"rho": 0.9, "w": 1}],
        "junction": {"priority": priority, "distribution": [[1], [1]]},
    } | changes


def test_numpy_and_pandas_say_what_a_file_says():
    plain = merge(["1/4", "3/4"], wave={"road": 1, "rho": "1/100"})
    arrays = {
        "model": {"velocity": "w - c*rho", "w_range": np.array([1, 4]), "parameters": {"c": np.float32(1)}},
        "incoming": [{"rho": np.float32(0.3), "w": np.int64(1)}, {"rho": np.array(0.6), "w": np.uint8(2)}],
        "outgoing": pd.DataFrame({"rho": [0.9], "w": [1]}).to_dict("records"),
        "junction": {"priority": pd.Series([0.25, 0.75]), "distribution": np.ones((2, 1))},
        "wave": {"road": np.int64(1), "rho": np.float64(0.01)},
    }
    assert api.interact(arrays) == api.interact(plain)
    assert api.solve(plain, digits=np.int64(40)) == api.solve(plain, digits=40)
    assert api.ModelSpec("m", np.array([1, 4]), "w - c*rho", parameters={"c": np.int32(2)}).w_range == (1, 4)


@pytest.mark.parametrize(
    ("floats", "meant"),
    [
        ([0.7, 1 - 0.7], ["7/10", "3/10"]),
        ([1 / 3, 2 / 3], ["1/3", "2/3"]),
        (np.float32([1, 2]) / 3, ["1/3", "2/3"]),
        (["1/3", 2 / 3], ["1/3", "2/3"]),
        ([1e-20, 1 - 1e-20], ["1e-20", "1 - 1e-20"]),
        ([1.0, 0.3 - (1 - 0.7)], [1, 0]),
    ],
)
def test_floats_that_sum_to_1_within_rounding_are_what_was_meant(floats, meant):
    assert api.solve(merge(floats)) == api.solve(merge(meant))
    assert api.solve(merge(junction=api.Junction(floats, [[1.0], [1.0]]))) == api.solve(merge(meant))


def test_any_shares_that_numpy_draws_are_accepted():
    random = np.random.default_rng(0)
    for _ in range(20):
        junction = {"priority": random.dirichlet([1, 1]), "distribution": random.dirichlet([1] * 3, 2)}
        solution = api.solve(
            merge(model="greenshields", outgoing=[{"rho": 0.9, "w": 1}] * 3, junction=junction)
        )
        assert solution.gamma == sum(state.q for state in solution.states[2:])


@pytest.mark.parametrize("priority", [[0.333, 0.666], [0.5, 0.5 + 1e-9], ["0.7", "0.30000000000000004"]])
def test_a_sum_that_rounding_does_not_explain_is_refused(priority):
    with pytest.raises(api.InputError, match=r"junction\.priority: the entries sum to"):
        api.solve(merge(priority))


def test_a_file_stays_strict(tmp_path):
    (tmp_path / "s.json").write_text(json.dumps(merge([0.7, 1 - 0.7])))
    with pytest.raises(api.InputError, match="not exactly 1"):
        api.solve(tmp_path / "s.json")


@pytest.mark.parametrize("digits", [None, 30])
@pytest.mark.parametrize("model", ["arz", CUBIC, NEWELL])
def test_a_solution_is_an_equilibrium_when_it_is_fed_back(model, digits):
    scenario = merge(model=model, outgoing=[{"rho": 1.7, "w": 1, "lanes": 2}])
    first = api.solve(scenario, digits=digits)
    fed = scenario | {"incoming": first.states[:2], "outgoing": first.states[2:]}
    for again in (api.solve(fed, digits=digits), api.solve(fed, digits=40)):
        assert again.states[2].lanes == 2
        assert [float(s.rho) for s in again.states] == pytest.approx(
            [float(s.rho) for s in first.states], 1e-14
        )
    assert digits or api.solve(fed).states == first.states


def test_a_first_order_model_needs_no_w():
    lwr = api.diagram(LWR)
    assert (lwr.sigma(), lwr.demand(0.9), lwr.supply(v=0.25)) == (0.5, 0.25, 0.1875)
    scenario = merge(model=LWR, incoming=[lwr.state(0.5)] * 2, outgoing=[lwr.state(0.75)])
    solution = api.solve(scenario)
    assert solution.gamma == Fraction(3, 16) and pickle.loads(pickle.dumps(solution)) == solution
    assert repr(lwr.state(0.5)) == "State(rho=1/2, v=1/2, q=1/4)"
    assert lwr.supply(0.25) == lwr.supply(1, 0.25) == Fraction(3, 16)
    assert "w" not in repr(api.interact(scenario | {"wave": {"road": 1, "rho": 0.01}}))
    assert "w" not in pd.DataFrame(solution) and ">w<" not in solution._repr_html_()


@pytest.mark.parametrize("digits", [None, 30])
@pytest.mark.parametrize("model", ["arz", CUBIC, NEWELL])
def test_any_diagram_takes_floats_and_arrays(model, digits):
    diagram, tenth = api.diagram(model, digits), Fraction(1, 10)
    assert diagram.state(0.1, np.float32(1.5)) == diagram.state(tenth, Fraction(3, 2))
    assert diagram.supply(2.0, 0.1) == diagram.supply(2, tenth)
    fluxes = diagram.flux(np.array([[0.1], [0.2]]), [1, 2, 3])
    assert (fluxes.shape, fluxes.dtype, fluxes[0, 1]) == ((2, 3), float, float(diagram.flux(tenth, 2)))
    assert list(diagram.sigma(np.arange(1, 3))) == [diagram.sigma(1), diagram.sigma(2)]
    assert diagram.with_lanes(2.0).q_max(2) == 2 * diagram.q_max(2)


@pytest.mark.parametrize("w", [2, 3, 3.5])
def test_the_float_of_a_limit_is_not_beyond_it(w):
    diagram = api.diagram(CUBIC)
    jam = float(diagram.rho_max(w))
    assert 0 <= diagram.state(jam, w).v < 1e-14
    assert 0 <= api.solve(merge(model=CUBIC, outgoing=[{"rho": jam, "w": w}])).gamma < 1e-14
    assert float(diagram.free_density(float(diagram.q_max(w)), w)) == pytest.approx(
        float(diagram.sigma(w)), 1e-6
    )


@pytest.mark.parametrize("digits", [None, 30])
@pytest.mark.parametrize("model", ["arz", NEWELL, {"velocity": "w*(1 - rho)^3", "w_range": [1, 4]}])
@pytest.mark.parametrize(
    ("rho", "w", "field"),
    [(5, 2, "rho"), (-0.1, 2, "rho"), (0.5, 9, "w"), (0.5, 0, "w"), (np.nan, 2, "rho"), (0.5, None, "w")],
)
def test_what_is_no_state_is_refused(model, digits, rho, w, field):
    with pytest.raises(api.InputError) as caught:
        api.diagram(model, digits).state(rho, w)
    assert caught.value.field == field


@pytest.mark.parametrize(
    "call",
    [
        lambda arz: arz.free_state(2, 2),
        lambda arz: arz.congested_state(-1, 2),
        lambda arz: arz.state_at_speed(2, -1),
        lambda arz: arz.state_at_speed(9, 1),
        lambda arz: arz.demand(5, 2),
        lambda arz: arz.state([1, 5], 2),
        lambda arz: arz.state(True, 2),
        lambda arz: arz.flux([1, 2], [1, 2, 3]),
        lambda arz: api.riemann(arz, api.State(5, 2, -3, -15), arz.state(1, 2)),
        lambda arz: api.solve([1, 2]),
    ],
)
def test_other_ways_to_an_inadmissible_state_are_refused_too(call):
    with pytest.raises(api.InputError):
        call(api.diagram("arz"))
