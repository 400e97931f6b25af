"""Code that treats symbols and numbers differently gets no proof, and is told the line."""

import re

import pytest

from model.shape import Shape
from tests.inputs import model
from tests.verify.proof.symbolic import fooling
from tests.verify.proof.symbolic.support import FOOLING, proved
from tests.verify.runs import QUICK, claim_of
from verify.job import Job
from verify.proof.symbolic.exploration import Exploration, explore
from verify.proof.symbolic.messages import Request
from verify.solvers.foreign import in_sandbox
from verify.solvers.source import Source, snapshot_of

LINES = FOOLING.read_text().splitlines()
NAMELESS = ("by_a_default", "by_an_object")


def obstacle(reference):
    """Of the run itself: no sample and no probe gets a say."""
    job, code = Job(model("lwr"), Shape(1, 1), QUICK, solver=reference), snapshot_of(reference)
    request = Request(reference, job, (Source(reference, ""), code))
    return in_sandbox(60, explore, request, Exploration.follow, claim_of("node.demand", job.shape)).obstacle


def test_the_same_frame_is_proved_where_nothing_is_hidden():
    assert obstacle(f"{FOOLING}:honest") == ""
    assert proved(["node.demand"], f"{FOOLING}:honest", "1x1") == {"node.demand": True}


@pytest.mark.parametrize("name", [x for x in vars(fooling) if x.startswith("by_") and x not in NAMELESS])
def test_the_proof_stops_at_the_line(name):
    reason = obstacle(f"{FOOLING}:{name}")
    line, start = int(re.search(r"fooling\.py, line (\d+)", reason)[1]), getattr(fooling, name).__code__
    assert LINES[line - 1].endswith("# stop"), reason
    assert start.co_firstlineno < line <= start.co_firstlineno + 6, reason


@pytest.mark.parametrize("name", NAMELESS)
def test_state_in_the_solver_itself_stops_the_proof(name):
    assert obstacle(f"{FOOLING}:{name}") == "the solver keeps a value from call to call"


NODE = "min(problem.demands[0], problem.supply(0, problem.outgoing[0].w))"
ALLOWED = {
    "a neighbour": f"import helper\ndef solve(problem): return helper.listed({NODE})",
    "a table": f"SHARES = {{'all': [1]}}\ndef solve(problem): return [SHARES['all'][0] * {NODE}]",
    "a generator": f"def solve(problem): yield {NODE}",
    "a named tuple": "from typing import NamedTuple\nclass Road(NamedTuple):\n q: object\n"
    f"def solve(problem): return [Road({NODE}).q]",
    "a dataclass": "from dataclasses import dataclass\n@dataclass\nclass Road:\n q: object\n"
    f"def solve(problem): return [Road({NODE}).q]",
    "an object": f"class Node:\n def __call__(self, problem): return [{NODE}]\nsolve = Node()",
    "object arrays": "import numpy as np\ndef solve(problem):\n"
    f" return np.minimum(np.array(problem.demands) * ({NODE} >= 0), np.ones(1, dtype=object) * {NODE})",
    "a caught division": f"def solve(problem):\n q = {NODE}\n try: return [q * q / q]\n"
    " except ZeroDivisionError: return [0]",
    "a line that never runs": f"def solve(problem):\n if problem.demands[0] < 0:\n  return type(problem)\n"
    f" return [{NODE}]",
    "states": f"def solve(problem): return problem.states([{NODE}])",
    "aprsom": "from model.aprsom import aprsom\n"
    "def solve(problem): return aprsom(problem.diagram, problem.junction, problem.data)",
}


@pytest.mark.parametrize("kind", ALLOWED)
def test_plain_python_is_followed(kind, tmp_path):
    (tmp_path / "helper.py").write_text("def listed(q): return [q]")
    (tmp_path / "node.py").write_text(ALLOWED[kind])
    assert obstacle(str(tmp_path / "node.py")) == ""


def test_a_neighbour_is_watched_too(tmp_path):
    (tmp_path / "helper.py").write_text("def listed(q):\n return [q * isinstance(q, float)]")
    (tmp_path / "node.py").write_text(ALLOWED["a neighbour"])
    assert obstacle(str(tmp_path / "node.py")).startswith("helper.py, line 2, uses `isinstance`")


def test_what_differs_from_import_to_import_is_caught_by_the_samples(tmp_path):
    rule = f"import os\nPID = os.getpid()\ndef solve(problem): return [{NODE} / PID]"
    (tmp_path / "node.py").write_text(rule)
    assert "on a sample" in proved(["node.demand"], tmp_path / "node.py", "1x1")["node.demand"]


def test_a_solver_that_states_a_tolerance_is_not_proved(tmp_path):
    (tmp_path / "node.py").write_text(f"TOLERANCE = 1e-9\ndef solve(problem): return [{NODE}]")
    assert "works in floats" in proved(["node.demand"], tmp_path / "node.py", "1x1")["node.demand"]
