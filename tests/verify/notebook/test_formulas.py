"""σ, demand and supply as sympy formulas agree with the diagram, in closed form or not."""

import pickle

import numpy as np
import pytest
import sympy

from tests.inputs import ROOT
from verify import api

rho, w, v = sympy.symbols("rho w v")
POWER = {
    "velocity": "w - vmax*(rho/rho_max)^gamma",
    "w_range": [100, 140],
    "parameters": {"vmax": 120, "rho_max": 133.33, "gamma": 1.27},
}
MODELS = [
    "cgarz",
    POWER,
    str(ROOT / "examples" / "newell-franklin.model.toml"),
    str(ROOT / "examples" / "two-phase.model.toml"),
    {"flux": "min(v*rho, 2000, w*(210 - rho))", "parameters": {"v": 90, "w": 15}},
]


def test_arz_reads_as_in_the_paper():
    arz = api.diagram("arz")
    assert arz.sigma(w) == w / 2 == api.formulas("arz").sigma
    assert arz.demand(arz.state(rho, w)) == sympy.Piecewise((rho * (w - rho), rho <= w / 2), (w**2 / 4, True))
    assert arz.supply(2, v) == sympy.Piecewise((v * (2 - v), v < 1), (1, True))
    assert arz.flux(w, rho) == w * (rho - w)
    assert arz.with_lanes(3).flux(rho, w).expand() == rho * w - rho**2 / 3


def test_names_are_kept_on_request():
    formulas, (vmax, rho_max, gamma) = api.formulas(POWER, names=True), sympy.symbols("vmax rho_max gamma")
    assert formulas.sigma == rho_max * (w / (vmax * (gamma + 1))) ** (1 / gamma)
    assert formulas.parameters[rho_max] == sympy.Rational("133.33")
    assert api.formulas(POWER).sigma.free_symbols == {w}


@pytest.mark.parametrize("model", MODELS)
def test_each_formula_has_the_values_of_the_diagram_up_to_the_ends_of_the_range(model):
    formulas, diagram = pickle.loads(pickle.dumps(api.formulas(model))), api.diagram(model)
    for drivers in {diagram.w_low, (2 * diagram.w_low + diagram.w_high) / 3, diagram.w_high}:
        for share in (0, 0.1, 0.9):
            density, speed = (
                round(share * float(x), 3) for x in (diagram.rho_max(drivers), diagram.v_max(drivers))
            )
            at = [(w, drivers), (rho, sympy.Rational(str(density))), (formulas.v, sympy.Rational(str(speed)))]
            found = [float(getattr(formulas, name).subs(at)) for name in ("sigma", "demand", "supply")]
            wanted = [
                diagram.sigma(drivers),
                diagram.demand(density, drivers),
                diagram.supply(drivers, speed),
            ]
            assert found == pytest.approx(list(map(float, wanted)), 1e-12)


@pytest.mark.parametrize("model", MODELS[:3])
def test_a_formula_lambdifies(model):
    diagram = api.diagram(model)
    drivers = float(diagram.w_high)
    speeds = np.linspace(0.1, 0.9, 3) * float(diagram.v_max(drivers))
    supply = sympy.lambdify((w, v), api.formulas(model).supply, "numpy")
    assert supply(drivers, speeds) == pytest.approx(diagram.supply(drivers, speeds))


def test_a_model_that_the_solvers_refuse_has_a_flux_and_no_supply():
    cubic = api.diagram({"velocity": "w*(1 - rho)^3", "w_range": [1, 2]})
    assert cubic.flux(rho, w) == rho * w * (1 - rho) ** 3
    with pytest.raises(api.InputError, match="not concave"):
        cubic.supply(w, v)
