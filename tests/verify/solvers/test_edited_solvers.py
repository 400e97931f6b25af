"""A verdict is about the solver's code as it is when the call or the run begins."""

import functools
import importlib
import os
import pickle
import py_compile
import shutil
import subprocess
import sys
from dataclasses import replace
from fractions import Fraction

import pytest

from cases.scenario import read_scenario
from model.errors import InputError
from tests.verify.runs import planned
from verify import api
from verify.claims.protocol import AGREES
from verify.job import PROFILES
from verify.running.execution import attempt
from verify.running.journal import Journal
from verify.running.solver_guard import guarded
from verify.sandbox import Sandbox
from verify.solvers import foreign, registry
from verify.solvers.snapshot import Edited, Snapshot

ROAD = [{"rho": "1/2", "w": "1"}]
SCENARIO = {
    "model": "greenshields",
    "incoming": ROAD,
    "outgoing": ROAD,
    "junction": {"priority": ["1"], "distribution": [["1"]]},
}
RULE = "def solve(p):\n    {}\n    return [min(p.demands[0], p.supply(0, p.incoming[0].w)) / K]\n"
RARELY = "K = 1\n    if p.incoming[0].rho * 2 == 1 == p.incoming[0].w: "

LAYOUTS = {
    "own file": ("mine.py", "mine.py", {"mine.py": "K = 1\n" + RULE.format("")}),
    "top level": ("mine.py", "part.py", {"mine.py": "from part import K\n" + RULE.format("")}),
    "lazy": ("mine", "part.py", {"mine.py": RULE.format(RARELY + "from part import K")}),
    "package": (
        "rules.mine:solve",
        "rules/deep/part.py",
        {"rules/__init__.py": "", "rules/mine.py": RULE.format(RARELY + "from .deep.part import K")},
    ),
    "own path": (
        "mine.py",
        "lib/part.py",
        {"mine.py": "import sys\nsys.path.append('lib')\n" + RULE.format(RARELY + "from part import K")},
    ),
    "late path": (
        "mine.py",
        "lib/part.py",
        {"mine.py": RULE.format(RARELY + "import sys; sys.path.append('lib'); from part import K")},
    ),
    "computed name": (
        "mine.py",
        "part.py",
        {"mine.py": RULE.format(RARELY + "K = __import__('pa' + 'rt').K")},
    ),
}
OUT_OF_SIGHT = ("late path", "computed name")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    yield tmp_path
    for name in ("mine", "part"):
        sys.modules.pop(name, None)


def lay_out(folder, layout):
    """The reference, and the file that sets K, which has a .pyc."""
    reference, edited, files = LAYOUTS[layout]
    for name, text in ({edited: "K = 1\n"} | files).items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    py_compile.compile(folder / edited)
    return reference, folder / edited


def edit(path):
    """Its size and its time stay, so the .pyc still passes for it."""
    before = path.stat()
    path.write_text(path.read_text().replace("K = 1", "K = 2"))
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))


def divisor(solver):
    return Fraction(1, 4) / api.solve(SCENARIO, solver=solver).gamma


def task_for(solver):
    brief = replace(PROFILES["quick"], effort=0.02)
    stages = planned(["solver.agrees"], solver, shape="1x1", profile=brief).stages
    task, _, prepare = next(
        stage
        for stage in stages
        if stage.task.role == "search" and any(claim.id == AGREES.id for claim in stage.task.claims)
    )
    return guarded(prepare(task, []), registry.foreign(solver))


def refuted(findings):
    assert not findings.errors
    return any(piece.witness for piece in findings.evidence)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_an_edit_is_seen_in_the_same_process_and_by_resume(folder, layout):
    solver, path = lay_out(folder, layout)
    journal, first = Journal(folder), task_for(solver)
    assert divisor(solver) == 1
    assert (journal._path(task_for(solver)) == journal._path(first)) == (layout not in OUT_OF_SIGHT)
    edit(path)
    assert divisor(solver) == 2
    assert journal._path(task_for(solver)) != journal._path(first)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_run_never_meets_code_that_was_edited_after_its_start(folder, layout):
    reference, path = lay_out(folder, layout)
    solver = pickle.loads(pickle.dumps(foreign.ForeignSolver(reference)))
    edit(path)
    scenario, diagram = read_scenario(SCENARIO), api.diagram("greenshields")
    if layout in OUT_OF_SIGHT:
        with pytest.raises(Edited, match=r"part\.py was edited during the run"):
            solver(diagram, scenario.junction, scenario.states(diagram))
    else:
        assert solver(diagram, scenario.junction, scenario.states(diagram)).gamma == Fraction(1, 4)


@pytest.mark.afresh
def test_a_worker_that_lives_on_in_another_folder_runs_the_code_of_each_task(folder):
    worker = Sandbox()
    try:
        worker.call(120, os.chdir, os.path.dirname(folder))
        solver, path = lay_out(folder, "top level")
        right = task_for(solver)
        edit(path)
        wrong = task_for(solver)
        path.unlink()
        assert [refuted(worker.call(120, attempt, task)) for task in (wrong, right)] == [True, False]
    finally:
        worker.close()


def test_check_and_replay_follow_an_edit(folder):
    solver, path = lay_out(folder, "top level")
    edit(path)
    document = api.check("solver.agrees", models="arz", solver=solver, shape="1x1", profile="quick")
    (witness,) = (folder / "verify-report" / r.witness for r in document.results if r.witness)
    assert api.replay(witness, solver=solver)
    path.write_text("K = 1\n")
    assert not api.replay(witness, solver=solver)


def test_a_function_stands_for_its_file_and_the_callers_modules_are_left_alone(folder, monkeypatch):
    _, path = lay_out(folder, "top level")
    monkeypatch.syspath_prepend(folder)
    mine, part, places = importlib.import_module("mine"), sys.modules["part"], list(sys.path)
    edit(path)
    assert divisor(mine.solve) == 2
    assert sys.modules["part"] is part and part.K == 1 and sys.path == places
    (folder / "mine.py").write_text(RULE.format("K = 3"))
    with pytest.warns(UserWarning, match="has changed since `solve` was imported"):
        assert divisor(mine.solve) == 3


@pytest.mark.parametrize("libraries_dropped", [0, 1, 2])
def test_a_module_that_the_caller_loads_between_two_calls_is_set_aside(
    folder, monkeypatch, libraries_dropped
):
    for name in ("first_library", "second_library", "last_library"):
        monkeypatch.setitem(sys.modules, name, os)
    (folder / "part.py").write_text("K = 1")
    code = Snapshot(folder / "part.py", "")
    with code.entered():
        pass
    for name in ("first_library", "second_library")[:libraries_dropped]:
        monkeypatch.delitem(sys.modules, name)
    monkeypatch.syspath_prepend(folder)
    stale = importlib.import_module("part")
    with code.entered():
        assert importlib.import_module("part") is not stale
    assert sys.modules["part"] is stale


def test_a_function_that_is_wrapped_after_its_definition_is_not_taken_for_the_bare_one():
    with pytest.raises(InputError, match="top level"):
        divisor(functools.wraps(edit)(lambda problem: [0]))


def test_each_solver_has_its_own_neighbours(folder):
    for place in (folder, folder / "a", folder / "b"):
        place.mkdir(exist_ok=True)
        lay_out(place, "lazy")
    edit(folder / "b/part.py")
    assert [divisor(solver) for solver in ("a/mine.py", "b/mine.py", "mine.py", "a/mine.py")] == [1, 2, 1, 1]


def test_an_optional_import_that_appears_later_counts_as_an_edit(folder):
    (folder / "mine.py").write_text("try: from part import K\nexcept ImportError: K = 1\n" + RULE.format(""))
    assert divisor("mine.py") == 1
    (folder / "part.py").write_text("K = 2")
    assert divisor("mine.py") == 2


@pytest.mark.skipif(not shutil.which("cc"), reason="needs a C compiler")
def test_a_rebuilt_library_is_loaded_anew(folder):
    top = "import ctypes\nTOLERANCE = 1e-9\nK = ctypes.CDLL('./k.so').k()\n"
    (folder / "mine.py").write_text(top + RULE.format(""))
    for k in (1, 2):
        (folder / "k.c").write_text(f"int k(void) {{ return {k}; }}")
        subprocess.run(["cc", "-shared", "-o", "k.so", "k.c"], check=True)
        assert divisor("mine.py") == k
