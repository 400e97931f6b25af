"""The public Python API: what the commands do, as functions. docs/api.md is the manual."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from cases.files import read_data
from cases.model_file import find_model
from cases.network import read_problem
from cases.scenario import read_scenario
from model.batch.solver import BatchSolver
from model.errors import InputError, Undecided, located
from model.flux.choice import diagram_of, rigorous_numbers
from model.flux.diagram import Diagram, State
from model.flux.spec import BUILT_IN, ModelSpec
from model.interaction import Interaction
from model.junction import Junction, Solution, Solver
from model.long_numbers import long_numbers
from model.numbers.rounded import with_digits
from model.riemann import riemann
from model.shape import read_shape
from model.tracking.history import History
from model.tracking.returning import returning_waves
from reports.document import Document, Result
from verify.claim import Claim
from verify.claims.own.claim_file import is_file_name
from verify.job import profile_named
from verify.judge.replay import load_witness
from verify.judge.witness import NotConfirmed
from verify.running.request import Request
from verify.running.runner import run
from verify.solvers.registry import APRSOM, load_solver, reference_to
from verify.subjects.admission import load_claim

__all__ = [
    "BatchSolver", "Claim", "Diagram", "Document", "History", "InputError", "Interaction", "Junction",
    "ModelSpec", "Result", "Solution", "State", "Undecided",
    "check", "diagram", "interact", "replay", "returning_waves", "riemann", "solve", "track",
]  # fmt: skip

Input = str | Path | dict[str, Any]
"""A file, or a table with the keys of one."""
SolverLike = str | Path | Callable[..., Any]


@long_numbers()
def diagram(model: ModelSpec | Input, digits: int | None = None) -> Diagram:
    """A model's σ, ρ†, demand, supply and so on: rigorous, or in mpmath with `digits`."""
    spec = find_model(model)
    return diagram_of(spec, rigorous_numbers(spec) if digits is None else with_digits(digits))


@long_numbers()
def solve(scenario: Input, *, digits: int | None = None, solver: SolverLike = APRSOM) -> Solution:
    """The Riemann problem at a junction."""
    with _opened(scenario) as source:
        problem = read_scenario(*source)
        curves = diagram(problem.model, digits)
        return _solver(solver)(curves, problem.junction, problem.states(curves))


@long_numbers()
def interact(scenario: Input, *, digits: int | None = None, solver: SolverLike = APRSOM) -> Interaction:
    """Relax the states to an equilibrium, then send the wave."""
    with _opened(scenario) as source:
        problem = read_scenario(*source)
        return problem.interact(diagram(problem.model, digits), _solver(solver))


@long_numbers()
def track(scenario: Input, *, digits: int | None = None, solver: SolverLike = APRSOM) -> History:
    """Wave-front tracking. If a limit ends it early, the history's `stopped` says which."""
    with _opened(scenario) as source:
        problem = read_problem(*source)
        return problem.track(diagram(problem.model, digits), _solver(solver))


@long_numbers()
def check(
    *claims: Claim | str | Path,
    models: Iterable[ModelSpec | Input] = tuple(BUILT_IN),
    solver: SolverLike = APRSOM,
    shape: str = "2x2",
    profile: str = "default",
    seed: int = 0,
    jobs: int = 1,
    baseline: str | Path | None = None,
    out: str | Path = "verify-report",
    budget: float | None = None,
) -> Document:
    """Decide these claims, claim files and ids, or with none every claim, and write the report to `out`."""
    if isinstance(models, str | Path | dict | ModelSpec):
        models = [models]
    with located("model"):
        specs = tuple(map(find_model, models))
    shapes = (read_shape(shape),)
    ids = tuple(entry for entry in claims if isinstance(entry, str) and not is_file_name(entry))
    request = Request(
        ids=ids,
        own_claims=tuple(
            c if isinstance(c, Claim) else load_claim(c, shapes) for c in claims if c not in ids
        ),
        models=specs,
        shapes=shapes,
        solvers=(reference_to(solver),),
        profile=profile_named(profile, budget),
        seed=seed,
        jobs=jobs,
        baseline=None if baseline is None else Path(baseline),
        out=Path(out),
        apart=not set(specs).issubset(BUILT_IN.values()) and not callable(solver),
    )
    return run(request)


@long_numbers()
def replay(witness: str | Path, *, solver: SolverLike | None = None) -> bool:
    """Whether the witness violates its claim, worked out from scratch."""
    try:
        load_witness(Path(witness), None if solver is None else reference_to(solver)).confirm()
    except NotConfirmed:
        return False
    return True


def _solver(solver: SolverLike) -> Solver:
    return load_solver(reference_to(solver))


@contextmanager
def _opened(source: Input) -> Iterator[tuple[dict[str, Any], Path]]:
    """The data, and the folder that its paths are relative to."""
    if isinstance(source, dict):
        yield source, Path()
    else:
        with located(file=str(source)):
            yield read_data(Path(source)), Path(source).parent
