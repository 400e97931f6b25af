import json
import math
from fractions import Fraction

import pytest

from cases.scenario import load_scenario
from model.aprsom import aprsom
from model.errors import InputError, Undecided
from model.flux.choice import diagram_of
from model.numbers.exact import EXACT
from tests.command_line import verify
from tests.inputs import EXAMPLES
from tests.verify.runs import FAULTY, QUICK, first_witness, replayed, verdicts
from verify.judge.witness import NotConfirmed
from verify.solvers.answers import NoAnswer
from verify.solvers.registry import load_solver, reference_to, tolerance_of

MERGE = load_scenario(EXAMPLES / "scenarios/merge.toml")
DIAGRAM = diagram_of(MERGE.model, EXACT)


def solved(reference):
    return load_solver(str(reference))(DIAGRAM, MERGE.junction, MERGE.states(DIAGRAM))


def written(folder, body, top=""):
    path = folder / "mine.py"
    path.write_text(f"{top}\ndef solve(problem):\n    {body}\n")
    return str(path)


def test_from_fluxes_alone_the_states_are_those_of_aprsom():
    assert (
        solved(f"{FAULTY}:faithful").states == aprsom(DIAGRAM, MERGE.junction, MERGE.states(DIAGRAM)).states
    )


def test_the_built_in_rules_give_their_own_fluxes():
    assert [state.q for state in solved("strict").states] == [
        Fraction(9, 100),
        Fraction(9, 100),
        Fraction(9, 50),
    ]
    first, second, out = solved("proportional").states
    assert first.q / second.q == Fraction(9, 100) and out.q == DIAGRAM.supply(out.w, Fraction(1, 2))


@pytest.mark.parametrize(
    "reference", ["model.py", "./model.py:solve", "model:solve", "rules.merge:Rules.half"]
)
def test_a_solver_is_found_in_the_working_directory_even_under_one_of_our_names(
    tmp_path, monkeypatch, reference
):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "rules").mkdir()
    (tmp_path / "sibling.py").write_text("def half(problem): return [d / 2 for d in problem.demands]")
    (tmp_path / "model.py").write_text("from sibling import half as solve")
    (tmp_path / "rules/merge.py").write_text("class Rules:\n    from sibling import half")
    assert solved(reference_to(reference)).states[0].q == Fraction(9, 200)
    assert not list(tmp_path.rglob("__pycache__"))


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("def other(problem): ...", "there is no function `solve`"),
        ("def solve(diagram, junction, states): ...", "a function of one argument"),
        ("def solve(problem:", "SyntaxError"),
        ("\nimport no_such_module", r"ModuleNotFoundError.*mine.py, line 2"),
        ("raise SystemExit(0)", "importing it raises SystemExit"),
        ("TOLERANCE = 0.5\nsolve = list", "TOLERANCE must be a number above 0 and at most 0.0001"),
        ("from verify.solvers.registry import load_solver\nload_solver('mine.py')", "__main__"),
    ],
)
def test_a_file_that_holds_no_solver_is_bad_input(tmp_path, source, message):
    (tmp_path / "mine.py").write_text(source)
    with pytest.raises(InputError, match=message):
        load_solver(str(tmp_path / "mine.py"))


@pytest.mark.parametrize(("name", "message"), [("absent.py", "no such file"), ("strcit", "aprsom, strict")])
def test_an_unknown_solver_is_bad_input(name, message):
    with pytest.raises(InputError, match=message):
        load_solver(name)


def test_a_function_is_named_by_its_file_and_a_lambda_is_refused():
    assert reference_to(solved).endswith("test_protocol.py:solved")
    for unnamed in (lambda problem: [], math.sqrt):
        with pytest.raises(InputError, match="top level"):
            reference_to(unnamed)


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("raise KeyError('x')", r"raises KeyError: 'x' \(mine.py, line 3\)"),
        ("raise SystemExit", "raises SystemExit"),
        ("pass", "type NoneType; expected 2 incoming fluxes or 3 pairs"),
        ("return [0, 0, 0]", "another length"),
        ("return iter(int, 1)", "another length"),
        ("return ['0', '0']", "type str in place of a real number"),
        ("return [(-1) ** 0.5, 0]", "type complex"),
        ("return [float('nan'), 0]", "returned nan"),
        ("return [float('inf'), 0]", "returned inf"),
        ("return [-1, 0]", "q1 = -1"),
        ("return [0, 5]", r"q2 = 5, but the road admits only \[0, 1\]"),
        ("return [(0, 1), (3, 2), (0, 2)]", "rho2 = 3"),
        ("return [(0, 1), (0, 2), (0, 9)]", "w3 = 9"),
    ],
)
def test_nonsense_is_no_answer(tmp_path, body, message):
    with pytest.raises(NoAnswer, match=message):
        solved(written(tmp_path, body))


@pytest.mark.parametrize(
    ("body", "tolerance"),
    [
        ("return [d / 4 for d in problem.demands]", None),
        ("return [0.25 * d for d in problem.demands]", 1e-9),
        ("import numpy; return numpy.array(problem.demands, dtype=float) / 4", 1e-9),
        ("return [d * (10**12 - 1) / 10**12 if i == 0 else 0 for i, d in enumerate(problem.demands)]", 1e-9),
    ],
)
def test_a_solver_that_rounds_is_recognised(tmp_path, body, tolerance):
    assert tolerance_of(written(tmp_path, body)) == tolerance


def test_a_float_that_the_probes_miss_confirms_nothing(tmp_path):
    solver = written(tmp_path, "return [0.01 if abs(float(d) - 0.09) < 1e-9 else 0 for d in problem.demands]")
    assert tolerance_of(solver) is None
    with pytest.raises(Undecided, match="set TOLERANCE"):
        solved(solver)


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        ("while True: pass", "hangs"),
        ("sum(range(10**15))", "hangs"),
        ("__import__('os')._exit(1)", "ends its process"),
    ],
)
def test_a_solver_that_is_lost_at_a_vacuum_gets_a_witness_and_its_search_is_no_pass(
    tmp_path, monkeypatch, fault, message
):
    monkeypatch.setattr("verify.solvers.foreign._GRACE", 0.5)
    flux = "min(problem.demands[0], problem.supply(0, problem.incoming[0].w))"
    body = f"if problem.incoming[0].rho == 0:\n        {fault}\n    return [{flux}]"
    solver = written(tmp_path, body, "SECONDS = 0.05")
    found = verdicts(["solver.agrees"], solver, shape="1x1", profile=QUICK)
    assert found["solver.agrees"].verdict == "undecided" and "given up" in found["solver.agrees"].summary
    witness = found["solver.answers"].witness
    assert witness["claim"] == "solver.answers" and message in witness["answer"]["failure"]
    assert witness["incoming"][0]["rho"] == "0"


def test_other_claims_are_still_searched_where_the_solver_does_answer(tmp_path):
    solver = written(tmp_path, "return [float('nan') if problem.incoming[0].rho == 0 else 0]")
    found = verdicts(["solver.conservation_rho"], solver, shape="1x1")
    assert found["solver.conservation_rho"].verdict == "survived"
    witness = found["solver.answers"].witness
    assert replayed(witness, solver).violated
    witness["incoming"][0]["rho"] = "1/10"
    with pytest.raises(NotConfirmed):
        replayed(witness, solver)


def test_a_witness_never_runs_the_code_that_it_names(tmp_path):
    mark = tmp_path / "ran"
    witness = first_witness("solver.agrees", "strict", shape="2x1")
    assert replayed(witness).violated
    witness["solver"] = written(tmp_path, "return []", f"open({json.dumps(str(mark))}, 'w').close()")
    with pytest.raises(InputError, match="add --solver"):
        replayed(witness)
    assert not mark.exists()


POOL = """
import multiprocessing
from concurrent.futures import ProcessPoolExecutor

SECONDS = 60
_pool = None


def own(k):
    return k + 1


def solve(problem):
    global _pool
    if _pool is None:
        _pool = ProcessPoolExecutor(1, multiprocessing.get_context("spawn"))
        assert _pool.submit(own, 1).result() == 2
    return [min(problem.demands[0], problem.supply(0, problem.incoming[0].w))]
"""


def test_a_solver_may_send_its_own_functions_to_a_spawned_pool(tmp_path):
    (tmp_path / "node.py").write_text(POOL)
    words = "check solver.agrees --solver node.py --shape 1x1 --model arz --profile quick"
    done = verify(*words.split(), cwd=tmp_path)
    assert (done.returncode, "2 survived" in done.stdout) == (0, True), done.stdout + done.stderr


def test_the_line_that_raises_is_cited_in_a_neighbour_and_not_in_a_library(tmp_path):
    (tmp_path / "shares.py").write_text("import statistics\ndef mean(x):\n    return statistics.mean(x)\n")
    with pytest.raises(NoAnswer, match=r"\(shares.py, line 3, called from mine.py, line 3\)"):
        solved(written(tmp_path, "return shares.mean([])", "import shares"))
