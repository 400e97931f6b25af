"""Bad input is refused with the file, the field, the cause and the mend."""

import pytest

from cases.model_file import find_model
from cases.scenario import load_scenario
from model.errors import InputError, located
from model.flux.choice import diagram_of, rigorous_numbers
from model.numbers.reading import read_number
from tests.doc_commands import run
from tests.inputs import ROOT

TEXT = (ROOT / "examples/scenarios/jump-arz.toml").read_text(encoding="utf-8")
PRIORITY, MATRIX = '["9/10", "1/10"]\nd', '[["9/10", "1/10"], ["9/10", "1/10"]]'


def refusal(path, content):
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    with pytest.raises(InputError) as caught, located(file=str(path)):
        scenario = load_scenario(path)
        scenario.interact(diagram_of(scenario.model, rigorous_numbers(scenario.model)))
    assert str(caught.value).startswith(str(path)) and len(str(caught.value)) < 600
    return str(caught.value)


@pytest.mark.parametrize(
    ("old", "new", "field", "mend"),
    [
        ("0.1394", "0,1394", "line 12", "with a point"),
        ("0.1394", '"0,1394"', "wave.rho", "with a point"),
        ("0.1394", ".1394", "line 12", "digit on both sides"),
        (PRIORITY, "[0,9, 0,1]\nd", "junction.priority", "with a point"),
        ('"1/2"', "1/2", "line 3", "in quotes"),
        ('"arz"', "arz", "line 2", "in quotes"),
        ('"arz"', '"arx"', "model", "did you mean arz?"),
        ("priority", "priorty", "junction.priorty", "did you mean 'priority'?"),
        (PRIORITY, "[0.333, 0.333, 0.333]\nd", "junction.priority", '["1/3", "1/3", "1/3"]'),
        (PRIORITY, "[90, 10]\nd", "junction.priority", '["9/10", "1/10"]'),
        (MATRIX, "[[0.9, 0.9], [0.1, 0.1]]", "junction.distribution", "transpose it"),
        (MATRIX, "[[1, 1]]", "junction.distribution", "transpose it"),
        (MATRIX, "[[], []]", "junction.distribution", "rows of equal length"),
        ("rho = 2,", "rho = 5,", "incoming[2].rho", "above the jam density 4"),
        ("rho = 2,", "rho = nan,", "incoming[2].rho", "not a number"),
        ("rho = 2,", "rho = 2, RHO = 1,", "incoming.rho", "twice"),
        ("w = 4", "w = 5", "incoming[2].w", "range [1, 4]"),
        ("w = 4", "v = 3", "incoming[2].v", "from 0 to 2"),
        ("w = 4", "w = 4, v = 2", "incoming[2].v", "give two"),
        (", w = 4", "", "incoming[2].w", "w or v"),
        ("0.1394", "0.99", "wave", "try a free-flow density"),
        ("rho = 0.1394", "dq = 1", "wave.dq", "outside [0, 0.25]"),
        ("road = 1", "road = 5", "wave.road", "between 1 and 4"),
        ("model =", "format = 2\nmodel =", "format", "reads format 1, not 2"),
        ("0.1394", "1e999999999", "wave.rho", "beyond ±300"),
        ("0.1394", "1e" + "9" * 30, "", "vast exponent"),
        ("0.1394", "9" * 5000, "", "2000 digits"),
        ("0.1394", "0x" + "f" * 5000, "wave.rho", "2000 digits"),
        ("0.1394", "[" * 2000 + "]" * 2000, "", "nested"),
        ("[wave]", "[a" + ".a" * 50_000 + "]", "", "nested"),
        (PRIORITY, "[" + "0, " * 200 + "1]\nd", "junction.priority", "at most 100 roads"),
        ("[wave]", "#" * 2_000_001, "", "larger than 2 MB"),
    ],
    ids=lambda value: value[:20],
)
def test_a_bad_scenario_gets_its_place_and_its_mend(old, new, field, mend, tmp_path):
    assert old in TEXT
    message = refusal(tmp_path / "s.toml", TEXT.replace(old, new, 1))
    assert f": {field}" in message and mend in message


def test_a_speed_that_does_not_fix_w_is_refused(tmp_path):
    free_flow = TEXT.replace("arz", "cgarz").replace('rho = "1/2", w = 1', "rho = 19, v = 60")
    assert "many w have this speed" in refusal(tmp_path / "s.toml", free_flow)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is empty"),
        (b"PK\x03\x04\x00\x00\x08", "not a text file"),
        ('model = "stra\xdfe"'.encode("cp1252"), "line 1: has a character that is not UTF-8"),
        (b'{"model": "arz", "model": "cgarz"}', "given twice"),
        (b'{"model": "arz",\n}', "line 2"),
        (b'{"model": "\\ud800"}', "no character"),
        (b'velocity = "w - rho"\nw_range = [1, 2]', "is a model file"),
    ],
)
def test_a_file_that_is_no_scenario_is_refused(content, cause, tmp_path):
    assert cause in refusal(tmp_path / "s.toml", content)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("9**9**9", "exponent"),
        ("((9**100)**100)**100", "nested powers"),
        ("1e300*1e300", "beyond 1e300"),
        ("*".join(["1e300"] * 10), "2000 digits"),
        ("1/0", "divides by zero"),
        ("exp(1)", "not a number"),
        ("(1 < 2) + 1", "not a number"),
        ("CRootOf(x**99 - 2, 0)", "degree above 80"),
        ("CRootOf(x**20 - sqrt(2), 0)", "degree above 12"),
        ("CRootOf(x**3 - 2, -1)", "1 real roots"),
        ("sqrt(3 + " * 30 + "2" + ")" * 30, "degrees of the roots"),
        ("1+" * 20_000 + "1", "longer than"),
        ("-" * 500 + "1", "nested"),
    ],
    ids=lambda value: value[:20],
)
def test_a_number_past_the_limits_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        read_number(text)


@pytest.mark.parametrize(
    ("velocity", "cause"),
    [
        ("w(1 - rho)", "write w*(...)"),
        ("w - 2rho", "write * for each product"),
        ("w - roh", "did you mean rho?"),
        ("w*e^(-rho)", "write exp(x)"),
        ("V = w - rho", "only the right side"),
        ("w - sin(rho)", "unknown function 'sin'"),
        ("w - sqrt(rho, 2)", "wrong arguments"),
        ("w - rho if rho else w", "expected a condition"),
        ("w - rho if rho != 1/2 else w", "single points"),
        ("w", "does not depend on rho"),
        ("w - rho/0", "divides by zero"),
        ("w - rho*9**9**9", "exponent"),
        ("w - rho*exp(1e200*log(9))", "exponent"),
        ("w - rho*exp(exp(exp(9)))", "exponent"),
        ("w - (rho + w)^100*(rho + 2)^100*rho", "degree above 200"),
        ("w - " + "*".join(f"abs(rho - {k})" for k in range(1, 12)), "pieces"),
        ("w - " + "exp(" * 9 + "rho" + ")" * 9, "nested more than 4"),
        ("w - " + "+".join(f"(rho*{k} + w/{k})" for k in range(1, 80)), "more than 400"),
        ("__import__('os').system('touch ran')", "no meaning"),
    ],
    ids=lambda value: value[:20],
)
def test_a_bad_formula_gets_its_mend(velocity, cause):
    with pytest.raises(InputError) as caught:
        find_model({"velocity": velocity, "w_range": [1, 4]})
    assert caught.value.field == "velocity" and cause in caught.value.cause


@pytest.mark.parametrize("parameters", [{"rho": 1}, {"w": 1}, {"γ": 1, "gamma": 2}, {"a b": 1}])
def test_a_parameter_cannot_hide_another_name(parameters):
    with pytest.raises(InputError, match="name of its own"):
        find_model({"velocity": "w - rho", "w_range": [1, 4], "parameters": parameters})


def test_the_command_line_gives_one_line_and_status_2(tmp_path):
    (tmp_path / "s.toml").write_text(TEXT.replace("0.1394", "0,1394"))
    output = run(["aprsom-verify", "interact", "s.toml"], tmp_path, status=2)
    assert output.startswith("error: s.toml: line 12") and output.count("\n") == 1
