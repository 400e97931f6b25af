import csv
import json
import re
from xml.etree import ElementTree

import pytest
from typer.testing import CliRunner

from cases.files import read_data
from cases.network import read_problem
from cases.paths import changed
from model.errors import InputError
from tests.inputs import EXAMPLES
from tests.model.tracking.building import road, run, scenario
from verify.cli.app import build_app

REFERENCE = EXAMPLES / "scenarios" / "returning-outgoing.toml"
PLAIN = scenario([road((1, 2), (1, "1/2", 2), (2, 1, 2))], [road((1, 2))])


def track(*words):
    return CliRunner().invoke(build_app(), ["track", *map(str, words)])


def saved(folder, data):
    (folder / "data.json").write_text(json.dumps(data, default=str))
    return folder / "data.json"


def test_json_gives_the_profiles_from_the_junction_outward_and_the_returning_waves():
    data = json.loads(track(REFERENCE, "--exact", "--json").stdout)
    pieces = [
        [[piece[key]["exact"] for key in ("distance", "rho", "w")] for piece in p] for p in data["profiles"]
    ]
    assert pieces == [[["0", "13/10", "2"], ["4/5", "7/5", "2"]], [["0", "13/10", "2"], ["2", "3/10", "1"]]]
    (wave,) = data["returning"]
    assert (wave["road"], wave["kind"], wave["order"]) == (2, "rarefaction", 2)
    assert [wave[key]["exact"] for key in ("t_o", "t_a", "delta_q")] == ["0", "20/7", "7/100"]


def test_mpmath_gives_the_digits_asked_for_and_no_exact_form():
    (wave,) = json.loads(track(REFERENCE, "--digits", 49, "--json").stdout)["returning"]
    assert wave["t_a"] == {"decimal": "2." + "857142" * 7 + "857143"}


def test_out_holds_the_pictures_and_the_profiles_and_keeps_a_roads_name_as_text(tmp_path):
    text = (EXAMPLES / "roundabout.toml").read_text().replace("north to west", "<script>ring")
    (tmp_path / "ring.toml").write_text(text)
    assert track(tmp_path / "ring.toml", "--float", "--out", tmp_path / "out").exit_code == 0
    files = {path.name: path.read_text(encoding="utf-8") for path in (tmp_path / "out").iterdir()}
    rows = list(csv.DictReader(files["profiles.csv"].splitlines()))
    assert len(rows) == sum(map(len, json.loads(files["track.json"])["profiles"]))
    assert files["functionals.csv"].startswith("time,gamma_1,gamma_2,gamma_3,hbar_1,")
    assert [name for name in files if ".svg" in name and "backward tree" in files[name]] == [
        "space-time-7.svg"
    ]
    assert all(ElementTree.fromstring(files[name]).tag.endswith("svg") for name in files if ".svg" in name)
    assert "<script>ring" not in files["track.html"]


def test_a_limit_gives_exit_status_1_a_message_and_the_results_so_far(tmp_path):
    result = track(saved(tmp_path, changed(read_data(REFERENCE), {"track.max_events": 2})), "--json")
    data = json.loads(result.stdout)
    assert (result.exit_code, data["stopped"]["limit"], data["events"]) == (1, "max_events", 2)
    assert "max_events = 2" in result.stderr


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"track.step": 0}, "track.step: must be positive"),
        ({"track.until": -1}, "track.until: is negative"),
        ({"track.max_front": 1}, "did you mean 'max_fronts'"),
        ({"track.max_bits": 10**9}, "track.max_bits: must lie between"),
        ({"incoming.1.further.2.distance": 1}, "incoming[1].further[2].distance: must be greater"),
        ({"incoming.1.further.1.distance": 0}, "further[1].distance: must be positive"),
        ({"incoming.1.further.2.rho": 3}, "incoming[1].further[2].rho"),
        ({"outgoing": []}, "outgoing: has 0 roads"),
        ({"wave": {}}, "wave: is for `interact`"),
    ],
)
def test_a_bad_scenario_is_refused_with_its_field_and_cause(change, message):
    with pytest.raises(InputError, match=re.escape(message)):
        run(changed(PLAIN, change))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"roads.2.name": "north in"}, "roads[2].name: 'north in' is used twice"),
        ({"roads.2.length": 1}, "roads[2].length: a road with a junction at one end only"),
        ({"roads.7": road((1, 2), name="north to west")}, "roads[7].length: is missing"),
        ({"roads.7": road((1, 2), (3, 1, 2), name="x", length=2)}, "roads[7].length: must be positive, and"),
        ({"junctions.1.incoming.2": "south in"}, "junctions[1].incoming[2]: there is no road named"),
        ({"junctions.2.incoming.2": "north in"}, "is already an incoming road"),
        ({"junctions": []}, "a network needs a junction"),
    ],
)
def test_a_bad_network_is_refused_with_its_field_and_cause(change, message):
    with pytest.raises(InputError, match=re.escape(message)):
        read_problem(changed(read_data(EXAMPLES / "roundabout.toml"), change))
