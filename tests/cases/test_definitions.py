"""Abbreviations in a model file."""

import json
import sys
from fractions import Fraction as F

import pytest
import sympy

from cases.model_file import find_model, model_data
from model.errors import InputError
from model.flux.spec import ModelSpec
from model.flux.symbolic import symbolic_model
from tests.command_line import afresh, verify

GARZ = {"w_range": [200, 300], "parameters": {"lambda": "23.41", "p": "0.16", "rho_max": "133.33"}}
SHORT = "w*(a + (b - a)*rho/rho_max - sqrt(1 + y^2))"
PARTS = {"a": "sqrt(1 + (lambda*p)^2)", "b": "sqrt(1 + (lambda*(1 - p))^2)", "y": "lambda*(rho/rho_max - p)"}
LONG = "w*({a} + ({b} - {a})*rho/rho_max - sqrt(1 + ({y})^2))".format(**PARTS)


def speed(model):
    return symbolic_model(find_model(model)).velocity


def arz(velocity, **tables):
    return {"velocity": velocity, "w_range": [1, 4], **tables}


def test_abbreviations_mean_what_they_are_written_out_to_in_either_table():
    expected = speed(GARZ | {"flux": LONG})
    assert speed(GARZ | {"flux": SHORT, "definitions": PARTS}) == expected
    assert speed(GARZ | {"flux": SHORT, "parameters": GARZ["parameters"] | PARTS}) == expected


@pytest.mark.parametrize(
    ("velocity", "tables"),
    [
        ("2*x", {"definitions": {"x": "w/2 - rho^2/2"}}),
        ("V", {"definitions": {"V": "w - p", "p": "rho^gamma"}, "parameters": {"gamma": 2}}),
        ("w - P", {"definitions": {"p": "ρ^γ", "γ": 2}}),
        ("w - rho^k", {"parameters": {"k": "2*n"}, "definitions": {"n": 1}}),
        ("w - (c*rho)^2/2", {"parameters": {"c": "sqrt(2)"}}),
        ("w - p", {"definitions": {"p": sympy.Symbol("rho") ** 2}}),
        ("w - rho^2 if free else w - rho*rho", {"definitions": {"free": "rho <= 1/2"}}),
    ],
)
def test_each_way_to_abbreviate_and_its_round_trip(velocity, tables):
    spec = find_model(arz(velocity, **tables))
    assert symbolic_model(spec).velocity == speed(arz("w - rho^2"))
    assert find_model(json.loads(json.dumps(model_data(spec), sort_keys=True))) == spec


def test_the_jam_density_may_use_definitions_that_hold_no_density():
    model = arz("w*sqrt(1 - x)", rho_max="R", definitions={"R": "2*w", "x": "rho/R"})
    assert str(symbolic_model(find_model(model)).stated_rho_max) == "2*w"
    with pytest.raises(InputError, match=r"rho_max: .*'rho'"):
        find_model(model | {"rho_max": "x"})


DOUBLING = {"x0": "rho"} | {f"x{k}": f"x{k - 1} + x{k - 1}" for k in range(1, 60)}
TOWER = {"x0": "rho"} | {f"x{k}": f"x{k - 1}^9" for k in range(1, 30)}


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"definitions": {"a": "a + 1"}}, "definitions.a: is defined through itself: a uses a"),
        ({"definitions": {"a": "b", "b": "c", "c": "a"}}, "a uses b, which uses c, which uses a"),
        ({"parameters": {"a": "2*a"}}, "parameters.a: is defined through itself"),
        ({"definitions": {"rho": "1"}}, "definitions.rho: has a meaning already"),
        ({"definitions": {"w": "1"}}, "definitions.w: has a meaning already"),
        ({"definitions": {"γ": "1"}, "parameters": {"gamma": 1}}, "definitions.gamma: has a meaning already"),
        ({"definitions": {"p(rho)": "rho"}}, "has no arguments"),
        ({"definitions": {"if": "1"}}, "is not a name"),
        ({"definitions": {"a": "2*rh"}}, "definitions.a: unknown name 'rh'; did you mean rho"),
        ({"parameters": {"a": "fast"}}, "parameters.a: unknown name 'fast'"),
        ({"parameters": {"a": "1/0"}}, "parameters.a: '1/0' divides by zero"),
        ({"definitions": {"a": "sin(rho)"}}, "definitions.a: unknown function 'sin'"),
        ({"definitions": {"a": True}}, "definitions.a: expected text"),
        ({"definitions": ["a"]}, "definitions: expected a table"),
        ({"definitions": DOUBLING}, "definitions.x8: written out, the formula has more than 400"),
        ({"definitions": TOWER}, "definitions.x4: the exponents of nested powers"),
        ({"definitions": {f"x{k}": 1 for k in range(101)}}, "definitions: there are more than 100"),
    ],
)
def test_a_bad_definition_is_named_even_if_nothing_uses_it(tables, message):
    with pytest.raises(InputError) as caught:
        find_model(arz("w - rho", **tables))
    assert message in str(caught.value)


def test_python_takes_a_dict():
    spec = ModelSpec("mine", (1, 4), velocity="w - p", definitions={"p": "rho^k"}, parameters={"k": 2})
    assert (spec.definitions, spec.parameters) == ((("p", "rho^k"),), (("k", F(2)),))


def test_definitions_reach_the_witness_the_results_and_the_exported_script(tmp_path):
    text = 'velocity = "w - p"\nw_range = [1, 4]\n[definitions]\np = "rho/2 + half"\nhalf = "rho/2"\n'
    (tmp_path / "short.toml").write_text(text)
    verify("check", "P3.gamma", "--model", "short.toml", "--profile", "quick", "--out", "out", cwd=tmp_path)
    (tmp_path / "short.toml").unlink()
    witness = tmp_path / "out/witnesses/short/P3.gamma.json"
    stored = json.loads((tmp_path / "out/results.json").read_bytes())["models"]["short"]
    assert stored == json.loads(witness.read_bytes())["model"]
    assert stored["definitions"] == {"half": "rho/2", "p": "rho/2 + half"}
    assert verify("replay", witness, cwd=tmp_path).returncode == 0
    assert verify("export", "out", "--out", "s.py", cwd=tmp_path).returncode == 0
    assert "confirmed: the" in afresh([sys.executable, "s.py"], tmp_path).stdout
