"""A model without w: what is asked for, what is shown, and the verdicts on claims about w."""

import json
import re
import sys
from fractions import Fraction as F

import pytest

from cases.model_file import find_model, model_data
from model.errors import InputError
from model.flux.spec import ModelSpec
from tests.command_line import afresh, verify
from tests.inputs import SCENARIOS
from tests.verify.runs import planned, verdicts
from verify import api
from verify.claim import Claim

LWR = {"name": "lwr", "flux": "rho*(1 - rho)"}
RULE = {"priority": ["1/2", "1/2"], "distribution": [["9/10", "1/10"], ["3/5", "2/5"]]}
CASE = {
    "model": LWR,
    "incoming": [{"rho": "1/5"}, {"v": "3/10"}],
    "outgoing": [{"rho": "4/5"}, {"rho": "1/100"}],
    "junction": RULE,
}
A_W = re.compile(r"\b(d?w|\w*tv_w|tv_tree)\b", re.IGNORECASE)


def test_the_fluxes_are_those_of_a_calculation_by_hand():
    """Road 3 supplies 4/25, and takes three quarters of what two equal queues send."""
    assert [state.q for state in api.solve(CASE).states] == [F(8, 75), F(8, 75), F(4, 25), F(4, 75)]


@pytest.mark.parametrize("flags", [(), ("--json",)])
@pytest.mark.parametrize(
    ("command", "more"),
    [
        ("solve", {}),
        ("interact", {"wave": {"road": 3, "rho": "9/10"}}),
        ("track", {"track": {"until": 1, "step": "1/5"}}),
    ],
)
def test_no_output_has_a_w(command, more, flags, tmp_path):
    (tmp_path / "case.json").write_text(json.dumps(CASE | more))
    done = verify(command, "case.json", *flags, cwd=tmp_path)
    assert done.returncode == 0 and "8/75" in done.stdout and not A_W.search(done.stdout)


def test_nor_do_the_files_of_a_history(tmp_path):
    verify("track", SCENARIOS / "lane-drop.toml", "--out", tmp_path)
    assert not (tmp_path / "tv_w.svg").exists()
    assert not any(A_W.search((tmp_path / name).read_text()) for name in ("profiles.csv", "functionals.csv"))


def test_a_witness_has_no_w_and_replays(tmp_path):
    (tmp_path / "lwr.json").write_text(json.dumps(LWR))
    (tmp_path / "tight.toml").write_text('statement = "abs(d_gamma) <= dq"')
    verify("check", "tight.toml", "--model", "lwr.json", "--profile", "quick", "--out", "out", cwd=tmp_path)
    witness = tmp_path / "out/witnesses/lwr/tight.json"
    assert not re.search(r'"w(_range)?"', witness.read_text())
    assert verify("replay", witness).returncode == verify("interact", witness).returncode == 0
    for name in ("script.py", "page.html"):
        verify("export", "out", "--out", name, cwd=tmp_path)
    assert "confirmed: the" in afresh([sys.executable, "script.py"], tmp_path).stdout
    page = (tmp_path / "page.html").read_text("utf-8")
    assert "<th>ρ<th>v" in page and "<th>w" not in page


@pytest.mark.parametrize(
    ("road", "message"),
    [
        ({"rho": "1/5", "w": 2}, "incoming[1].w: the model is of first order, and has no w"),
        ({"rho": "1/5", "v": "4/5"}, "incoming[1].v: in a first-order model rho fixes the speed"),
        ({}, "incoming[1].rho: is missing; a state needs rho or v"),
        ({"rho": 2}, "is above the jam density 1; lower it"),
    ],
)
def test_a_bad_road(road, message):
    with pytest.raises(InputError, match=re.escape(message)):
        api.solve(CASE | {"incoming": [road, {"rho": 0}]})


@pytest.mark.parametrize(
    "model",
    [
        {"velocity": "w - rho"},
        {"velocity": "p - rho", "definitions": {"p": "W"}},
        {"velocity": "1 - rho", "rho_max": "w"},
    ],
)
def test_a_formula_with_w_still_needs_its_range(model):
    with pytest.raises(InputError, match="w_range: is missing, and"):
        find_model(model)


def test_w_may_then_name_a_parameter():
    spec = find_model({"velocity": "w*(1 - rho)", "parameters": {"w": 15}})
    assert spec.first_order and find_model(model_data(spec)) == spec
    assert api.diagram(spec).q_max(F(1)) == F(15, 4)


def test_with_a_range_the_w_is_the_users_and_is_shown():
    assert ModelSpec("mine", flux="rho*(1 - rho)").first_order
    assert not ModelSpec("mine", (1, 1), flux="rho*(1 - rho)").first_order


def own(name, lhs, relation, rhs, *hypotheses):
    return Claim(name, "", "", "interaction", lhs, relation, rhs, hypotheses)


def test_claims_about_w_are_decided_and_a_false_one_is_not_proved():
    claims = (
        own("needs_a_w_wave", "dq", "<", "0", "incoming and wt > w_road"),
        own("mix_stays", "wh3", "==", "w1"),
        own("false", "d_tv_w + d_gamma", "<=", "dw"),
        own("strictly", "d_tv_w", "<", "0"),
    )
    found = verdicts(["P2.tv_w", "P4.flux", "P1_own_w", "returning.pairs"], model=LWR, own_claims=claims)
    wanted = dict.fromkeys(("P2.tv_w", "P4.flux", "P1_own_w", "mix_stays"), "proved")
    wanted |= dict.fromkeys(("returning.pairs", "needs_a_w_wave"), "vacuous")
    wanted |= dict.fromkeys(("false", "strictly"), "refuted")
    assert {name: weighing.verdict for name, weighing in found.items()} == wanted


def test_these_engines_keep_away_from_a_model_whose_drivers_differ_however_little():
    passive = LWR | {"w_range": [1, "1.000001"]}
    engines = {
        e for stage in planned(["P"], model=passive).stages for c in stage.task.claims for e in c.engines
    }
    assert "junction_lemma" in engines and not any(name.startswith("one_w") for name in engines)
