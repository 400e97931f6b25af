import json
from dataclasses import replace
from fractions import Fraction as F

import pytest
from typer.testing import CliRunner

from cases.files import read_data
from cases.model_file import find_model
from cases.network import read_problem
from cases.network_ripples import at_a_jump
from cases.paths import changed
from cases.ripple_trains import family_of, growth, in_floats, train
from model.shape import Shape
from tests.inputs import EXAMPLES, SCENARIOS
from verify.claims.existence import claims
from verify.cli.app import build_app
from verify.job import PROFILES, Job
from verify.judge.replay import read_witness
from verify.judge.verdicts import weigh
from verify.running.engines import go_further
from verify.search import ripple_leads, variation_study
from verify.search.pursuit import Pursuit

NARROW = SCENARIOS / "narrow-arz.model.toml"


def job(model, shape=Shape(2, 2), solver="aprsom"):  # noqa: B008
    return Job(find_model(str(model)), shape, PROFILES["quick"], solver=solver)


def weighed(which, *arguments):
    chosen = job(*arguments)
    claim = replace(claims(chosen.shape)[which], engines=("ripples",))
    return weigh(go_further(chosen, [claim], [], []).evidence)


def command(*words):
    return CliRunner().invoke(build_app(), list(map(str, words)))


@pytest.mark.parametrize(
    "arguments",
    [
        ["cgarz"],
        [NARROW],
        [EXAMPLES / "newell-franklin.model.toml"],
        [EXAMPLES / "gallery" / "garz.model.toml"],
        ["arz", Shape(2, 1)],
        ["arz", Shape(3, 2)],
        ["arz", Shape(2, 2), "soft"],
    ],
)
def test_thin_platoons_refute_the_bound_and_grow_as_the_induction_says(arguments):
    witness = json.loads(json.dumps(weighed(0, *arguments).witness))
    assert read_witness(witness).confirm().ratio > 1000
    left, rows = float(witness["sides"]["quantities"]["tv_w_left"]["decimal"]), witness["sides"]["growth"]
    assert [float(row["tv_w"]) for row in rows] == pytest.approx([left * 2**k for k in range(6)], rel=1e-2)
    assert float(rows[-1]["tv_data"]) < float(rows[0]["tv_data"]) / 30


def test_the_growth_stays_when_the_step_splits_each_ripple():
    model, family = find_model("arz"), family_of(weighed(0, "arz").witness)
    whole = train(model, family, 8)
    split = changed(whole, {"track.step": whole["incoming"][0]["further"][0]["rho"] / 5})
    one, other = in_floats(model, whole), in_floats(model, split)
    assert other.events > one.events and growth(other).tv_w >= 0.99 * growth(one).tv_w > 30


def test_above_a_floor_the_bound_fails_at_a_jump_and_survives_on_a_transversal_model():
    rows = weighed(1, "greenshields").witness["sides"]["growth"]
    assert float(rows[-1]["tv_gamma"]) == pytest.approx(32 * float(rows[0]["tv_gamma"]), rel=1e-2)
    assert weighed(1, NARROW).verdict == "survived"


def test_the_search_does_not_let_a_jump_survive_that_no_construction_gives(monkeypatch):
    monkeypatch.setattr(ripple_leads, "jump_cases", lambda model, shape: ())
    assert weighed(1, "arz").verdict in ("refuted", "undecided")


def test_growth_that_cannot_be_confirmed_for_all_n_is_not_refuted():
    found = weighed(1, EXAMPLES / "newell-franklin.model.toml")
    assert found.verdict == "undecided" and "could not be confirmed" in found.summary


@pytest.mark.parametrize("solver", ["proportional", "max-flux"])
def test_growth_that_the_induction_does_not_cover_does_not_survive(solver):
    found = weighed(0, "arz", Shape(2, 2), solver)
    assert found.verdict == "undecided" and "TV_w is" in found.summary


def test_a_first_order_model_is_undecided():
    assert weighed(0, EXAMPLES / "lwr.model.toml").verdict == "undecided"


@pytest.mark.parametrize("model", ["arz", "cgarz"])
def test_the_scenario_of_a_jump_gives_a_witness(model):
    pursuit = Pursuit(claims(Shape(2, 2))[1], job(model))
    families = at_a_jump(find_model(model), read_data(SCENARIOS / f"jump-{model}.toml"))
    assert any(ripple_leads.is_confirmed(pursuit, family) for family in families)
    assert pursuit.witness


def test_so_does_a_jump_that_leaves_its_exit_free():
    witness = {
        "incoming": [{"rho": "1", "w": "7/4"}, {"rho": "1", "w": "4"}],
        "outgoing": [{"rho": "11/9", "w": "9/5"}, {"rho": "1/15", "w": "1"}],
        "junction": {"priority": ["3/4", "1/4"], "distribution": [["10/11", "1/11"], ["1/12", "11/12"]]},
    }
    pursuit = Pursuit(claims(Shape(2, 2))[1], job("arz"))
    assert any(ripple_leads.is_confirmed(pursuit, family) for family in at_a_jump(find_model("arz"), witness))


def test_the_study_multiplies_the_ripples_on_data_that_track_accepts():
    found = variation_study.study(job(NARROW), claims(Shape(2, 2))[1:])
    rows = found.studies[0].rows
    assert not found.evidence and [row[2] for row in rows[:3]] == ["2", "4", "8"]
    assert len(read_problem(json.loads(found.files[rows[2][1]])).roads[0].distances) == 16


def test_growth_in_the_study_is_an_open_lead(monkeypatch):
    monkeypatch.setattr(variation_study, "_GROWS", F(1, 2))
    monkeypatch.setattr(variation_study, "_COUNTS", (1, 2, 4))
    assert weigh(variation_study.study(job(NARROW), claims(Shape(2, 2))[1:]).evidence).verdict == "undecided"


def test_from_the_report_to_replay_and_to_more_ripples(tmp_path):
    assert (
        command("check", "existence.tv_bound", "--model", "arz", "--jobs", 1, "--out", tmp_path).exit_code
        == 0
    )
    witness = tmp_path / "witnesses/arz/existence.tv_bound.json"
    page = (tmp_path / "pages/arz/existence.tv_bound.html").read_text()
    assert "From one ripple to N" in page and "Road 3, with a junction" in page
    assert "The bound that Cor. 6.2 needs is false" in (tmp_path / "summary.md").read_text()
    replayed = command("replay", witness)
    assert replayed.exit_code == 0 and "N copies" in replayed.stdout
    assert "TV_w: 256." in command("track", witness, "--ripples", 64, "--float").stdout
    assert "TV(Γ): 21.3" in command("track", SCENARIOS / "jump-arz.toml", "--ripples", 64, "--float").stdout
    refused = command("track", SCENARIOS / "merge.toml", "--ripples", 4)
    assert "--ripples needs" in str(refused.exception) + refused.output
