"""The searches find the known failures with no hints, and invent none."""

from dataclasses import replace
from fractions import Fraction as F

import pytest

from cases.model_file import find_model
from model.flux.spec import BUILT_IN, ModelSpec
from tests.inputs import ROOT
from verify.job import PROFILES
from verify.judge.replay import load_witness
from verify.running.request import Request
from verify.running.runner import run

NARROW = find_model(ROOT / "examples" / "scenarios" / "narrow-arz.model.toml")
OTHER_WIDE = ModelSpec("other", (F(2), F(5)), velocity="w - rho")
QUICK = Request(profile=PROFILES["quick"], engines=("interactions", "batch"), seed=7)


def refuted(out, model, *ids, **options):
    document = run(replace(QUICK, ids=ids, models=(model,), out=out, **options))
    assert not document.run.errors
    assert {result.verdict for result in document.results} <= {"refuted", "survived", "undecided"}
    found = [result for result in document.results if result.verdict == "refuted"]
    for result in found:
        load_witness(out / result.witness).confirm()
    return {result.claim for result in found}


@pytest.mark.parametrize("model", [BUILT_IN["cgarz"], OTHER_WIDE], ids=lambda model: model.name)
def test_the_jump_is_found(model, tmp_path):
    ids = ("P2.tv_q", "P2.tv_w", "P3.gamma", "P4.flux")
    assert refuted(tmp_path, model, *ids) == set(ids)


def test_a_transversal_model_has_no_jump(tmp_path):
    assert refuted(tmp_path, NARROW, "P2.tv_q", "P3") == set()


@pytest.mark.parametrize("engine", ["interactions", "z3_search"])
def test_each_engine_refutes_by_itself(engine, tmp_path):
    assert refuted(tmp_path, BUILT_IN["arz"], "P2.tv_w", "P4.tv_w", engines=(engine,))
