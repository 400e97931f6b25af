"""Results pickle, make tables, and show themselves."""

import copy
import pickle
from xml.etree import ElementTree

import pandas as pd
import pytest

from cases.files import read_data
from model.tracking.returning import backward_tree
from tests.inputs import ROOT, SCENARIOS
from verify import api

NEWELL = str(ROOT / "examples" / "newell-franklin.model.toml")
EVIL = "<script>alert('$x$')</script>"
MERGE = {
    "incoming": [{"rho": 0.1, "w": 1}, {"rho": 0.6, "w": 2}],
    "outgoing": [{"rho": 0.9, "w": 2}],
    "junction": {"priority": [0.5, 0.5], "distribution": [[1], [1]]},
}
ARITHMETICS = {"rational": ("greenshields", None), "algebraic": ("arz", None)}
ARITHMETICS |= {"interval": (NEWELL, None), "mpmath": (NEWELL, 30)}


@pytest.fixture(scope="module", params=ARITHMETICS)
def results(request):
    model, digits = ARITHMETICS[request.param]
    scenario, diagram = MERGE | {"model": model}, api.diagram(model, digits)
    return {
        "solution": api.solve(scenario, digits=digits),
        "interaction": api.interact(scenario | {"wave": {"road": 1, "rho": 0.01}}, digits=digits),
        "history": api.track(scenario | {"track": {"until": 1, "step": 0.5}}, digits=digits),
        "wave": api.riemann(diagram, diagram.state(0.5, 1), diagram.state(0.25, 2))[0],
        "state": diagram.state(0.5, 1),
        "diagram": diagram,
    }


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    model = api.ModelSpec(EVIL, (1, 2), velocity="w*(1 - rho)^3")
    return api.check("H1", "H2", models=model, profile="quick", out=tmp_path_factory.mktemp("run"))


def page(result):
    return ElementTree.fromstring(result._repr_html_())


def test_each_pickles_and_has_a_short_repr(results):
    for name, result in results.items():
        again = pickle.loads(pickle.dumps(result))
        assert repr(again) == repr(result) and len(repr(result)) < 200
        assert api.rows(again) == api.rows(result) if name == "history" else again == result


def test_tables_hold_the_numbers_of_the_result(results):
    solution, history = results["solution"], results["history"]
    fluxes = [float(state.q) for state in solution.states]
    assert list(pd.DataFrame(solution).q) == fluxes == list(pd.DataFrame(solution.states).q.astype(float))
    assert list(pd.DataFrame(solution.states).q) == [state.q for state in solution.states]
    assert len(str(pd.DataFrame(solution.states))) < 600
    for sweep in ([solution, solution], api.rows([solution, solution])):
        assert list(pd.DataFrame(sweep).gamma) == 2 * [float(solution.gamma)]
    assert pd.DataFrame([results["interaction"]]).dq[0] == float(results["interaction"].change.dq)
    event = pd.DataFrame(results["interaction"]).query("side == 'incoming'").groupby("stage").q.sum()
    assert event["after"] - event["before"] == pytest.approx(float(results["interaction"].change.d_gamma))
    speeds = [float(front.speed) for front in history.fronts]
    assert (
        list(pd.DataFrame(history).speed) == speeds == list(pd.DataFrame(history.fronts).speed.astype(float))
    )


def test_each_number_takes_a_format(results):
    solution, event, history = results["solution"], results["interaction"], results["history"]
    numbers = [solution.gamma, solution.hbar, *solution.adapted_priority, *solution.steps[0].limits.values()]
    numbers += [*event.change, history.time, history.fronts[0].at(1), history.diagram.sigma(1)]
    numbers += [results["wave"].slowest, results["state"].w, results["diagram"].w_low]
    assert [float(f"{x:.9f}") for x in numbers] == pytest.approx(list(map(float, numbers)), abs=1e-9)


def test_displays_are_tables_and_pictures(results):
    assert len(page(results["solution"]).findall(".//tbody/tr")) == 3
    assert len(page(results["interaction"]).findall(".//table")) == 3
    assert page(results["wave"]).findall(".//table")
    for name in ("diagram", "history"):
        assert len(page(results[name]).findall(".//{http://www.w3.org/2000/svg}svg")) == 3


def test_a_copy_of_a_diagram_can_be_changed_without_harm_to_the_one_that_all_share():
    for shared in (api.diagram("arz").bare, api.diagram("arz").bare.with_lanes(2)):
        assert copy.copy(shared) is not shared and copy.copy(shared).sigma(2) == shared.sigma(2)


def test_a_long_history_and_its_returning_waves_pickle_and_make_tables():
    history = api.track(ROOT / "examples" / "roundabout.toml", digits=15)
    waves = api.returning_waves(history)
    deepest = max(waves, key=lambda wave: len(backward_tree(wave.front)))
    assert len(backward_tree(pickle.loads(pickle.dumps(deepest)).front)) == len(backward_tree(deepest.front))
    assert api.rows(api.returning_waves(pickle.loads(pickle.dumps(history)))) == api.rows(waves)
    assert (len(pd.DataFrame(history.fronts)), len(pd.DataFrame(waves))) == (len(history.fronts), len(waves))


def test_the_sums_of_a_returning_wave_take_a_format():
    (wave, *_) = api.returning_waves(api.track(SCENARIOS / "returning-outgoing.toml"))
    assert f"{wave.delta_q:.2f} {wave.tv_tree:.1f}" == "0.07 1.0"


def test_a_run_pickles_makes_tables_and_has_short_reprs(run):
    assert pickle.loads(pickle.dumps(run)) == run
    for table in (pd.DataFrame(run), pd.DataFrame(run.results)):
        assert dict(zip(table.claim, table.verdict, strict=True)) == {"H1": "proved", "H2": "refuted"}
    assert repr(run) == "Document(proved=1, refuted=1, passed=False)"
    assert repr(run.results[0]) == f"Result(claim='H1', model={EVIL!r}, verdict='proved')"


def test_users_text_stays_text(run):
    network = read_data(ROOT / "examples" / "roundabout.toml")
    old = network["roads"][0]["name"]
    network["roads"][0]["name"], network["track"]["until"] = EVIL, 0
    for junction in network["junctions"]:
        for side in ("incoming", "outgoing"):
            junction[side] = [EVIL if name == old else name for name in junction[side]]
    diagram = api.diagram({"name": EVIL, "velocity": "w*(1 - rho)^3", "w_range": [1, 2]})
    for result in (run, run.results[0], diagram, api.track(network)):
        assert EVIL in "".join(page(result).itertext()) and not page(result).findall(".//script")
        assert "mathjax_ignore" in page(result).get("class")


def test_each_equation_that_makes_an_interval_pickles():
    """A kink, a peak, a w from a speed, and the step equation on a wide road."""
    model = {"velocity": "min(1/2, w*(1 - exp(1 - 1/rho)))", "w_range": [1, 4]}
    for kinked in (NEWELL, model):
        roads = {"outgoing": [{"rho": 1.8, "v": 0.15, "lanes": 2}]}
        solution = api.solve(MERGE | roads | {"model": kinked})
        assert pickle.loads(pickle.dumps(solution)) == solution
