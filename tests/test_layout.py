"""The suite tests this tree, and only the judge decides."""

import ast
import sys
from pathlib import Path

import pytest

from tests.inputs import ROOT
from tests.verify.runs import job_on
from verify.proof.smt import term as smt
from verify.proof.smt.prover import Prover

PACKAGES = ("model", "cases", "reports", "verify", "benchmarks")
WITNESSES = ("witness", "worst_witness")


def test_each_module_comes_from_this_tree_and_not_from_a_folder_of_tests_or_another_install():
    assert not list((ROOT / "tests").rglob("__init__.py"))
    for name, module in list(sys.modules.items()):
        if (package := name.partition(".")[0]) in PACKAGES:
            place = module.__file__ or next(iter(module.__path__))
            assert Path(place).is_relative_to(ROOT / package), name


def test_the_strict_reader_gets_each_script_of_a_prover(smtlib_scripts):
    Prover(job_on("arz")).possible("", [smt.Real("seen_by_the_hook") > 0])
    assert any("seen_by_the_hook" in script for script in smtlib_scripts)


def name_of(node):
    return getattr(node, "id", None) or getattr(node, "attr", None)


def bindings(tree):
    """Each name, attribute or keyword that is given a value, with that value. A local `verdict` is none."""
    for node in ast.walk(tree):
        if isinstance(node, ast.keyword):
            yield node.arg, node.value
        elif isinstance(node, ast.Assign | ast.AnnAssign | ast.NamedExpr) and node.value:
            for target in getattr(node, "targets", None) or [node.target]:
                if isinstance(target, ast.Name) and target.id == "verdict":
                    continue
                if isinstance(target, ast.Tuple) and isinstance(node.value, ast.Tuple):
                    yield from zip(map(name_of, target.elts), node.value.elts, strict=False)
                else:
                    yield from ((name_of(part), node.value) for part in getattr(target, "elts", [target]))


def is_the_judges(value, tree):
    """None, what `certify` gives, or a witness that is only handed on: by a name, or by a function here."""
    if isinstance(value, ast.IfExp):
        return is_the_judges(value.body, tree) and is_the_judges(value.orelse, tree)
    if isinstance(value, ast.Call):
        local = (f for f in tree.body if isinstance(f, ast.FunctionDef) and f.name == name_of(value.func))
        returned = [node.value for f in local for node in ast.walk(f) if isinstance(node, ast.Return)]
        handed_on = returned and all(is_the_judges(x, tree) for x in returned)
        return name_of(value.func) == "certify" or handed_on
    return (isinstance(value, ast.Constant) and value.value is None) or name_of(value) in WITNESSES


def usurpations(source, with_witnesses=True):
    tree = ast.parse(source)
    for node in ast.walk(tree):
        if isinstance(node, ast.Call) and name_of(node.func) in ("Weighing", "Witness"):
            yield ast.unparse(node)
    for name, value in bindings(tree):
        if name == "verdict" and name_of(value) != "verdict":
            yield f"verdict = {ast.unparse(value)}"
        if with_witnesses and name in WITNESSES and not is_the_judges(value, tree):
            yield f"{name} = {ast.unparse(value)}"


def test_only_the_judge_issues_a_verdict_or_builds_a_witness():
    """In the files named here, `witness` is the path or the content of one that has been filed."""
    filed = ("assembly.py", "testing.py", "cli")
    sources = [path for path in (ROOT / "verify").rglob("*.py") if path.parent.name != "judge"]
    assert len(sources) > 100
    found = [
        f"{path.relative_to(ROOT)}: {place}"
        for path in sources
        for place in usurpations(path.read_text("utf-8"), set(path.relative_to(ROOT).parts).isdisjoint(filed))
    ]
    assert found == []


@pytest.mark.parametrize(
    "source",
    [
        "Weighing('proved', '')",
        "replay.Witness(claim, example, setting)",
        "Result(claim='c', verdict='proved')",
        "result.verdict = baseline[claim]",
        "weighing._replace(verdict=other)",
        "Evidence(witness={'sides': sides})",
        "self.witness, self.example = written(case), example",
        "piece.worst_witness = certify(claim) if sure else guess",
        "def mine():\n    return {}\nwitness = mine()",
    ],
)
def test_that_check_can_fail(source):
    assert list(usurpations(source))
