"""All that release 0.1 offered keeps working. The files under release_0_1/ are never regenerated."""

import importlib
import inspect
import json
import sys
from pathlib import Path

import pytest
import typer

from model.shape import read_shape
from tests.command_line import afresh
from tests.inputs import ROOT
from tests.verify.runs import evidence_in, planned, weighed
from verify import api
from verify.claims.catalogue import catalogue
from verify.claims.editions import edition_of
from verify.cli.app import build_app

RELEASE = Path(__file__).parent / "release_0_1"
INTERFACE = json.loads((RELEASE / "interface.json").read_bytes())
IDS = json.loads((RELEASE / "claim_ids.json").read_bytes())
IMPORTS = INTERFACE["imports"]


def named(path):
    module, _, name = path.rpartition(".")
    return getattr(importlib.import_module(module), name)


def spellings(path):
    parent, _, last = path.rpartition(".")
    yield f"import {path}; found = {path}"
    yield f"import {path} as found"
    yield f"from {parent} import {last} as found" if parent else f"import {path} as found"
    for name in IMPORTS[path]:
        yield f"from {path} import {name}; import {path} as found"


@pytest.mark.parametrize("path", IMPORTS)
def test_each_import_path_works_in_each_spelling_and_gives_the_one_module(path):
    for statement in spellings(path):
        exec(statement, scope := {})
        module = scope["found"]
        assert module is sys.modules[path] is sys.modules[module.__name__], statement
        assert Path(module.__file__).is_relative_to(ROOT)


def test_the_import_paths_work_where_nothing_has_been_imported_before(tmp_path):
    paths = sorted(IMPORTS, key=len, reverse=True)
    script = "\n".join(line for path in paths for line in reversed([*spellings(path)]))
    script += (
        "\nfrom verify import catalogue; from verify.claims import catalogue as now; assert catalogue is now"
    )
    done = afresh([sys.executable, "-W", "error::ImportWarning", "-c", script], tmp_path)
    assert done.returncode == 0, done.stderr


def test_an_old_path_makes_no_second_copy_of_a_module_below_it():
    from verify.proof.smt import query

    assert importlib.import_module("verify.smt.query") is query is sys.modules["verify.proof.smt"].query


@pytest.mark.parametrize("path", INTERFACE["parameters"])
def test_each_call_keeps_its_arguments_and_needs_no_more(path):
    """A star marks those that cannot be given by position."""
    released, now = INTERFACE["parameters"][path], inspect.signature(named(path)).parameters
    by_position = [name for name in released if not name.startswith("*")]
    assert list(now)[: len(by_position)] == by_position
    names = {name.lstrip("*") for name in released}
    assert names <= set(now)
    assert all(now[name].default is not inspect.Parameter.empty for name in set(now) - names)


@pytest.mark.parametrize("path", INTERFACE["attributes"])
def test_each_type_keeps_its_attributes(path):
    fields = {name for base in named(path).__mro__ for name in inspect.get_annotations(base)}
    assert set(INTERFACE["attributes"][path]) <= fields | set(dir(named(path)))


def test_each_command_keeps_its_flags():
    commands = typer.main.get_command(build_app()).commands
    for name, flags in INTERFACE["commands"].items():
        assert set(flags) <= {flag for option in commands[name].params for flag in option.opts}, name


@pytest.mark.parametrize("shape", IDS)
def test_no_claim_id_is_lost_and_each_later_one_has_its_edition(shape):
    now = {claim.id for claim in catalogue(read_shape(shape))}
    assert set(IDS[shape]) <= now
    assert [name for name in now - set(IDS[shape]) if edition_of(name) == 1] == []


ALONE = {
    "answers": ("solver.answers", "survived", {"solver": "strict", "shape": "1x1"}),
    "appendix": ("appendix.C2.ii.rho.q1", "refuted", {}),
    "batch": ("P2.tv_w", "refuted", {}),
    "constructions": ("P2.tv_w", "refuted", {"shape": "1x2"}),
    "fronts": ("returning.merging", "proved", {}),
    "histories": ("returning.pairs", "refuted", {}),
    "interactions": ("P2.tv_w", "refuted", {}),
    "junction_lemma": ("P3.hbar", "proved", {"shape": "1x1"}),
    "junctions": ("P1_own_w", "refuted", {"shape": "1x1"}),
    "pointwise": ("H1", "proved", {}),
    "restated": (
        "repaired.P1",
        "proved",
        {"shape": "1x1", "model": {"velocity": "w - rho", "w_range": [4, 5]}},
    ),
    "solver_proofs": ("solver.conservation_rho", "proved", {"shape": "1x1"}),
    "transversality": ("transversal", "refuted", {}),
    "z3_search": ("P2.tv_w", "refuted", {}),
}


@pytest.mark.parametrize("engine", [name for name in INTERFACE["engines"] if name != "variation"])
def test_each_engine_reaches_a_verdict_by_itself(engine):
    claim, verdict, options = ALONE[engine]
    assert (
        weighed(evidence_in(planned([claim], engines=(engine,), **options).stages))[claim].verdict == verdict
    )


def test_the_engine_that_only_measures_is_planned():
    tasks = [stage.task.name for stage in planned(["returning.outgoing"], engines=("variation",)).stages]
    assert any(name.startswith("variation") for name in tasks)


def keys(data, path=""):
    if isinstance(data, dict):
        return {x for key, value in data.items() for x in (path + key, *keys(value, f"{path}{key}."))}
    return {x for entry in data for x in keys(entry, path)} if isinstance(data, list) else set()


def test_results_json_keeps_each_key(tmp_path):
    api.check("H1", "P2.tv_w", models="arz", shape="2x1", profile="quick", out=tmp_path)
    assert set(INTERFACE["results_keys"]) <= keys(json.loads((tmp_path / "results.json").read_bytes()))
