"""A file that is saved or typed another way means the same."""

import json
from fractions import Fraction

import pytest

from cases.files import read_data
from cases.model_file import find_model
from cases.scenario import load_scenario, read_scenario
from model.flux.choice import diagram_of, rigorous_numbers
from model.flux.symbolic import symbolic_model
from model.flux.variables import RHO, W
from model.numbers.exact import EXACT
from model.numbers.notation import exact_text
from model.numbers.reading import read_number
from model.numbers.rounded import FLOAT, with_digits
from tests.inputs import EXAMPLES

JUMP = EXAMPLES / "scenarios" / "jump-arz.toml"
TEXT = JUMP.read_text(encoding="utf-8")
LOUD = (
    TEXT.replace("rho", "RHO").replace("model", "Model").replace("arz", " ARZ ").replace("[wave]", "[ Wave ]")
)

SAVED = {
    "byte-order mark": TEXT.encode("utf-8-sig"),
    "UTF-16": TEXT.encode("utf-16"),
    "UTF-16 without a mark": TEXT.encode("utf-16-be"),
    "UTF-32": TEXT.encode("utf-32"),
    "CRLF": TEXT.replace("\n", "\r\n").encode(),
    "CR": TEXT.replace("\n", "\r").encode(),
    "a code page in a comment": ("# Übergang\n" + TEXT).encode("cp1252"),
    "letter case": LOUD.replace("[junction]", '[JUNCTION]\nMode = "Adaptive "').encode(),
    "stray spaces": TEXT.replace("\n", " \t\n ").replace('"9/10"', '" 9 / 10 "').encode(),
    "no-break spaces": TEXT.replace(" = ", "\u00a0=\u00a0").encode(),
    "a quoted key with spaces": TEXT.replace("priority", '" priority "').encode(),
    "curly quotes": TEXT.replace('"arz"', "“arz”").encode(),
    "ρ": TEXT.replace("rho", "ρ").encode(),
    "a Unicode minus": TEXT.replace("0.1394", "1394e−4").replace('"1/100"', '"1e−2"').encode(),
    "a road in quotes": TEXT.replace("road = 1", 'road = "1"').encode(),
    "a format": ("format = 1\n" + TEXT).encode(),
    "JSON": json.dumps(read_data(JUMP), default=str).upper().encode("utf-16"),
}


@pytest.mark.parametrize("way", SAVED)
def test_a_scenario_reads_the_same_however_it_is_saved(way, tmp_path):
    (tmp_path / "s").write_bytes(SAVED[way])
    assert load_scenario(tmp_path / "s") == load_scenario(JUMP)


@pytest.mark.parametrize(
    ("velocity", "parameters"),
    [
        ("w − ρ^2", ""),
        ("W - RHO²", ""),
        ("w - rho**gamma", "γ = 2"),
        ("w - ρ^λ", "lambda = 2"),
        ("w*Q - q*rho^S*E", 'Q = 1\nq = "1/3"\nS = 2\nE = 3'),
        ("MAX(0, w - rho*rho)", ""),
    ],
)
def test_a_formula_means_the_same_however_it_is_spelt(velocity, parameters, tmp_path):
    text = f'Velocity = "{velocity}"\nw-range = [1, 4]\n[Parameters]\n{parameters}'
    (tmp_path / "m.toml").write_text(text, encoding="utf-8")
    assert symbolic_model(find_model(tmp_path / "m.toml")).velocity == W - RHO**2


def test_text_in_quotes_is_left_alone(tmp_path):
    (tmp_path / "m.toml").write_text(
        'name = "Ρρ − #1"\nvelocity = "w - rho"\nw_range = [1, 4]', encoding="utf-8"
    )
    assert find_model(tmp_path / "m.toml").name == "Ρρ − #1"


def one_road(model, state, wave=None):
    junction = {"priority": [1], "distribution": [[1]]}
    data = {"model": model, "incoming": [state], "outgoing": [state], "junction": junction}
    return read_scenario(data | ({"wave": wave} if wave else {}), EXAMPLES)


@pytest.mark.parametrize(
    ("model", "rho", "v", "w"),
    [
        ("arz", "1/4", "7/4", 2),
        ("greenshields", "1/4", "3/2", 2),
        ("arz-gamma-half.model.toml", "1/4", "3/2", 2),
        ("two-phase.model.toml", "3/4", "1/2", 2),
        ("cgarz", 76, "75/4", 1733.75),
        ("newell-franklin.model.toml", "1/2", 1, 2.5414940825367984),
    ],
)
def test_a_speed_stands_in_for_w_in_every_back_end(model, rho, v, w):
    scenario = one_road(model, {"rho": rho, "v": v})
    for numbers in (FLOAT, with_digits(30), rigorous_numbers(scenario.model)):
        state = scenario.states(diagram_of(scenario.model, numbers))[0]
        assert float(state.w) == pytest.approx(w, rel=1e-13)
        assert numbers.compare(state.v, numbers.number(read_number(v))) == 0


@pytest.mark.parametrize(
    ("wave", "rho", "w"),
    [
        ({"rho": "1/4", "v": "11/4"}, "1/4", 3),
        ({"v": "7/4"}, "1/4", 2),
        ({"w": 3, "v": "11/4"}, "1/4", 3),
        ({"w": "17/8"}, "5/8", "17/8"),
        ({"dq": "-5/16"}, "1/4", 2),
    ],
)
def test_a_wave_takes_what_it_leaves_out_from_the_equilibrium(wave, rho, w):
    scenario = one_road("arz", {"rho": "1/2", "w": 2}, {"road": 1} | wave)
    state = scenario.interact(diagram_of(scenario.model, EXACT)).wave
    assert (state.rho, state.w) == (Fraction(rho), Fraction(w))


@pytest.mark.parametrize(
    "text",
    ["CRootOf(x**3 - 2, 0)", "CRootOf(-x**5 + sqrt(2)*x + CRootOf(x**3 - 3, 0), 0)", "sqrt(1 + sqrt(2))"],
)
def test_the_long_numbers_of_witnesses_read_back(text):
    number = read_number(text)
    assert float(read_number(exact_text(number))) == float(number) > 1


def test_the_paths_of_a_family_stay_as_they_are(tmp_path):
    (tmp_path / "w.json").write_text('{"Family": {"limit": {"wave.rho": "1/2"}}}')
    assert read_data(tmp_path / "w.json") == {"family": {"limit": {"wave.rho": "1/2"}}}
