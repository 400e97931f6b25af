"""Messages speak of a file in its own terms, and what cannot be seen in a name does not count."""

import json

import pytest

from cases.files import read_data
from cases.model_file import find_model
from cases.network import read_problem
from model.errors import InputError

ARZ = {"velocity": "w - rho", "w_range": [1, 4]}
JSON = json.dumps(ARZ, indent=1)


def refusal(path, text):
    path.write_text(text, encoding="utf-8")
    with pytest.raises(InputError) as caught:
        find_model(path)
    return str(caught.value).removeprefix(f"{path}: ")


@pytest.mark.parametrize(
    "name",
    ["my\u00a0model", "my\u202fmodel", "my\tmodel", "\ufeffmy mo\u00addel\u200b", "my\u3000model\u00a0"],
)
def test_a_name_means_what_it_shows(name, tmp_path):
    assert find_model(ARZ | {"name": name}).name == "my model"
    (tmp_path / f"{name}.json").write_text(JSON)
    assert find_model(tmp_path / f"{name}.json").name == "my model"


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("a\nb", "must be one line"),
        ("x" * 81, "has 81 characters, and may have at most 80"),
        ("a\u202eb", "holds U+202E right-to-left override, which cannot be printed; remove it"),
        ("a\x07", "holds U+0007, which cannot be printed; remove it"),
    ],
)
def test_a_bad_name_gets_its_own_cause(name, cause):
    with pytest.raises(InputError) as caught:
        find_model(ARZ | {"name": name})
    assert (caught.value.field, caught.value.cause) == ("name", cause)


def test_so_do_the_names_of_roads_parameters_and_built_in_models():
    roads = [{"name": name, "rho": 0, "w": 1} for name in ("A\u00a01", "A 2\u200b")]
    rule = {"priority": [1], "distribution": [[1]], "mode": "strict\u2060"}
    node = {"name": "J", "incoming": ["A 1"], "outgoing": ["A\u202f2"], **rule}
    network = {"model": "\u200barz", "roads": roads, "junctions": [node], "track": {"until": 1, "step": 1}}
    assert [road.name for road in read_problem(network).roads] == ["A 1", "A 2"]
    assert find_model(ARZ | {"velocity": "w - gam\u00adma*rho", "parameters": {"gamma\u200b": 1}})


@pytest.mark.parametrize("name", ["m.json", "m.txt"])
@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("// mine\n" + JSON, "line 1: JSON has no comments"),
        ("\n# mine\n# too\n" + JSON, "line 2: JSON has no comments"),
        ("/* Bob's\n model */ " + JSON, "line 1: JSON has no comments"),
        (JSON.replace('rho",', 'rho", // ARZ'), "line 2: JSON has no comments"),
        (JSON + "\n# end", "line 8: JSON has no comments"),
        (JSON.replace(" ]", " ],"), "remove the comma before the closing bracket"),
        (JSON.replace('"', "'"), "put text in double quotes"),
        (JSON.replace('"velocity"', "velocity"), "put keys in double quotes"),
        (JSON.replace('"w - rho"', "None"), "JSON writes null"),
    ],
)
def test_json_is_never_taken_for_toml(name, text, message, tmp_path):
    assert message in (found := refusal(tmp_path / name, text)) and "TOML" not in found


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("m.json", f"[{JSON}]", "expected a table in curly brackets, found a list"),
        ("m.json", "null", "expected a table in curly brackets, found null"),
        ("m.json", f"```json\n{JSON}\n```", "is not JSON (Expecting value); remove the code fence"),
        ("m.json", JSON[1:], "is not JSON"),
        ("m.json", "velocity = w - rho", "is not TOML"),
        ("m.json", "# only this", "is empty"),
        ("m.toml", '// mine\nvelocity = "w - rho"', "a comment begins with #"),
        ("m.toml", "rho_max = null", "TOML has no null"),
    ],
)
def test_the_name_of_the_file_decides_where_its_text_does_not(name, text, message, tmp_path):
    assert message in refusal(tmp_path / name, text)


def test_toml_is_read_under_any_name(tmp_path):
    (tmp_path / "m.json").write_text('# mine\n[parameters]\nc = "// {"')
    assert read_data(tmp_path / "m.json") == {"parameters": {"c": "// {"}}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"w_range": [1, None]}, "w_range[2]: expected a number, found null"),
        ({"w_range": [True, 2]}, "w_range[1]: expected a number, found true"),
        ({"parameters": {"c": None}}, "parameters.c: expected a number, found null"),
        ({"parameters": {"c": [1]}}, "parameters.c: expected a number, found a list"),
        ({"definitions": {"c": False}}, "definitions.c: expected text in quotes, found false"),
        ({"name": 1.5}, "name: expected text in quotes, found 1.5"),
        ({"rho_max": None}, "rho_max: is null; give it a value, or leave the key out"),
        ({"w_range": None}, "w_range: is null; give it a value, or leave the key out"),
    ],
)
def test_a_value_is_shown_as_the_file_has_it(change, message, tmp_path):
    assert refusal(tmp_path / "m.json", json.dumps(ARZ | change)) == message
