"""What users stored must open in every later release. The files under v1/ are never regenerated."""

import json
import shutil
from fractions import Fraction
from pathlib import Path

import pytest

from cases.model_file import find_model
from model.shape import Shape
from reports.document import encode, load_document
from verify import api
from verify.running.baseline import load_baseline
from verify.running.output import republish
from verify.subjects.admission import load_claim

V1 = Path(__file__).parent / "v1"
WITNESSES = sorted(V1.glob("report/witnesses/*/*.json"))


def contains(whole, part):
    """Later releases may add keys, and must lose none."""
    if isinstance(part, dict):
        return all(key in whole and contains(whole[key], value) for key, value in part.items())
    return (
        len(whole) == len(part) and all(map(contains, whole, part))
        if isinstance(part, list)
        else whole == part
    )


def test_a_scenario():
    assert api.interact(V1 / "case-c2.toml").change.d_gamma == Fraction(37, 200)


def test_a_scenario_for_the_tracker():
    assert api.returning_waves(api.track(V1 / "returning-outgoing.toml"))[0].delta_q == Fraction(7, 100)


def test_a_network():
    history = api.track(V1 / "roundabout.toml", digits=15)
    outcome = (history.stopped, len(history.profiles))
    assert outcome == (None, 9)


def test_a_model_file():
    assert api.diagram(find_model(V1 / "narrow-arz.model.toml")).q_max(Fraction(5, 4)) == Fraction(25, 64)


def test_a_claim_file():
    assert load_claim(V1 / "own.claim.toml", (Shape(2, 2),)).subject == "interaction"


def test_a_baseline():
    assert load_baseline(V1 / "baseline.json", ()).expected["cgarz"]["P4.flux"] == "refuted"


@pytest.mark.parametrize("path", WITNESSES, ids=lambda path: path.stem)
def test_a_witness_of_each_kind(path):
    assert api.replay(path)


def test_results_open_whole_and_render_again(tmp_path):
    stored = json.loads((V1 / "report" / "results.json").read_bytes())
    assert contains(json.loads(encode(load_document(V1 / "report"))), stored)
    shutil.copytree(V1 / "report", tmp_path / "report")
    republish(tmp_path / "report")
    assert "P4.flux" in (tmp_path / "report" / "index.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("name", "read"),
    [
        ("baseline.json", lambda path: load_baseline(path, ())),
        ("report/witnesses/cgarz/H2.json", api.replay),
        ("report/results.json", lambda path: load_document(path.parent)),
    ],
)
def test_a_later_format_is_refused_by_name(name, read, tmp_path):
    path = tmp_path / Path(name).name
    path.write_text(json.dumps(json.loads((V1 / name).read_bytes()) | {"format": 2}))
    with pytest.raises(api.InputError, match="format"):
        read(path)
