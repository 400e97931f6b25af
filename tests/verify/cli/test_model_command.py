"""`model` reads like the paper, and ends."""

import pytest

from cases.model_file import find_model
from model.flux import closed_forms
from model.flux.derived import derived_formulas
from model.flux.spec import BUILT_IN
from tests.command_line import verify
from tests.verify.running import tasks
from verify.job import profile_named
from verify.running import model_study

POWER = """
velocity = "w - vmax*(rho/rho_max)^gamma"
w_range = [100, 140]
parameters = {vmax = 120, rho_max = 133.33, gamma = 1}
"""
GARZ = {
    "flux": "w*(a + (b - a)*rho/rho_max - sqrt(1 + y^2))",
    "w_range": [200, 300],
    "parameters": {"lambda": 23.41, "p": 0.16, "rho_max": 133.33},
    "definitions": {
        "a": "sqrt(1 + (lambda*p)^2)",
        "b": "sqrt(1 + (lambda*(1 - p))^2)",
        "y": "lambda*(rho/rho_max - p)",
    },
}


def formulas(model):
    return {row.name: row for row in derived_formulas(find_model(model))}


def test_the_summary_keeps_the_names_and_the_decimals_that_were_typed(tmp_path):
    (tmp_path / "m.toml").write_text(POWER)
    done = verify("model", "m.toml", cwd=tmp_path)
    assert done.returncode == 0
    assert "σ(w): rho_max*(w/(vmax*(gamma + 1)))**(1/gamma)\n" in done.stdout
    assert "ρmax(w) = 133.33\n" in done.stdout and "13333" not in done.stdout
    assert "rho_max = 133.33" in (tmp_path / "model-summary" / "model.html").read_text("utf-8")


def test_definitions_stay_and_a_jam_density_is_a_number():
    rows = formulas(GARZ)
    assert rows["λ₁"].formula == "w*(b - a - lambda*y/sqrt(y**2 + 1))/rho_max"
    assert (rows["ρmax(w)"].formula, rows["ρmax(w)"].value) == ("rho_max", "133.33")
    assert rows["σ(w)"].closed


def test_numbers_in_the_formula_itself_are_not_taken_apart():
    rows = formulas({"velocity": "w - 120*(rho/133.33)^1.5", "w_range": [100, 140]})
    assert rows["ρmax(w)"].formula == "133.33*(w/120)**(1/1.5)"


def test_a_first_order_model_has_no_w_but_its_own():
    rows = formulas({"flux": "min(v*rho, w*(jam - rho))", "parameters": {"v": 90, "w": 15, "jam": 210}})
    assert (rows["σ"].formula, rows["σ"].value) == ("jam*w/(v + w)", "30")
    assert rows["ρ†(u), for u < V(0)"].formula == "jam*w/(u + w)"


def test_a_form_that_takes_too_long_gives_way_to_its_equation(monkeypatch):
    monkeypatch.setattr(closed_forms, "SECONDS", 0.2)
    monkeypatch.setattr(closed_forms, "zeros", tasks.spins)
    row = formulas({"name": "slow", "velocity": "w - rho", "w_range": [1, 2]})["σ(w)"]
    assert (row.closed, row.formula) == (False, "w - 2*rho == 0")


@pytest.mark.parametrize(
    ("step", "words"),
    [(lambda spec: tasks.spins(0, 0), "Try a larger --budget"), (lambda spec: 1 / 0, "by zero")],
)
def test_a_step_that_fails_costs_only_its_own_line(step, words, monkeypatch):
    monkeypatch.setattr(model_study, "_kappa", step)
    with model_study.ModelStudy(BUILT_IN["arz"], profile_named("default", 1)) as study:
        _, kappa, c_star = study.notes()
    assert words in kappa and c_star == "C*: 8."
