"""The public Python API: what the commands do, as functions. docs/api.md is the manual."""

import operator
import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar

from cases.files import read_data
from cases.model_file import find_model
from cases.network import CauchyProblem, read_problem
from cases.scenario import Scenario, read_scenario
from model import riemann as one_road
from model.batch.solver import BatchSolver
from model.display import Tabular
from model.errors import InputError, Undecided, located
from model.flux.choice import diagram_of, rigorous_numbers
from model.flux.diagram import Diagram, State
from model.flux.spec import BUILT_IN, ModelSpec
from model.interaction import Interaction
from model.junction import Junction, Solution, Solver
from model.long_numbers import long_numbers
from model.numbers.intervals import INTERVAL
from model.numbers.rounded import with_digits
from model.riemann import Wave
from model.shape import read_shape
from model.tracking import returning
from model.tracking.history import History
from model.tracking.returning import ReturningWave
from reports.document import Document, Result
from reports.notebook.rows import rows
from verify.claim import Claim
from verify.claims.own.claim_file import is_file_name
from verify.job import profile_named
from verify.judge.replay import load_witness
from verify.judge.witness import NotConfirmed
from verify.notebook.diagram import PublicDiagram, public
from verify.notebook.formulas import Formulas, formulas_of
from verify.notebook.inputs import has_intervals, plain, settled
from verify.notebook.results import PublicReturningWave, presented
from verify.running.request import Request
from verify.running.runner import run
from verify.solvers.registry import APRSOM, load_solver, reference_to
from verify.subjects.admission import load_claim

__all__ = [
    "BatchSolver", "Claim", "Diagram", "Document", "Formulas", "History", "InputError", "Interaction",
    "Junction", "ModelSpec", "Result", "Solution", "State", "Undecided",
    "check", "diagram", "formulas", "interact", "replay", "returning_waves", "riemann", "rows", "solve",
    "track",
]  # fmt: skip

Input = str | Path | Mapping[str, Any]
"""A file, or a table with the keys of one."""
Problem = TypeVar("Problem", Scenario, CauchyProblem)
SolverLike = str | Path | Callable[..., Any]


@long_numbers()
def diagram(model: ModelSpec | Input, digits: int | None = None) -> PublicDiagram:
    """A model's σ, ρ†, demand, supply and so on: rigorous, or in mpmath with `digits`."""
    return public(_bare_diagram(_model(model), digits))


def formulas(model: Diagram | ModelSpec | Input, *, names: bool = False) -> Formulas:
    """The same as sympy formulas: with the parameters' values, or with their `names`."""
    return formulas_of(_model(model), bool(names))


@long_numbers()
def riemann(diagram: Diagram, left: Any, right: Any) -> tuple[Wave, ...]:
    """The waves between two states on one road, from left to right."""
    curves, states = public(diagram), []
    for side, state in (("left", left), ("right", right)):
        with located(side):
            states.append(curves.own(state))
    if states[0].lanes != states[1].lanes:
        raise InputError("has other lanes than the left state, and a road has one width", "right")
    return presented(one_road.riemann(curves.bare, *states), curves)


@long_numbers()
def solve(scenario: Input, *, digits: int | None = None, solver: SolverLike = APRSOM) -> Solution:
    """The Riemann problem at a junction."""
    with _opened(scenario, read_scenario, digits) as (problem, curves):
        return presented(_solver(solver)(curves, problem.junction, problem.states(curves)), curves)


@long_numbers()
def interact(scenario: Input, *, digits: int | None = None, solver: SolverLike = APRSOM) -> Interaction:
    """Relax the states to an equilibrium, then send the wave."""
    with _opened(scenario, read_scenario, digits) as (problem, curves):
        return presented(problem.interact(curves, _solver(solver)), curves)


@long_numbers()
def track(scenario: Input, *, digits: int | None = None, solver: SolverLike = APRSOM) -> History:
    """Wave-front tracking. If a limit ends it early, the history's `stopped` says which."""
    with _opened(scenario, read_problem, digits) as (problem, curves):
        return replace(presented(problem.track(curves, _solver(solver)), curves), diagram=public(curves))


def returning_waves(history: History) -> list[ReturningWave]:
    """In the order of their absorption."""
    return [PublicReturningWave(**vars(wave)) for wave in returning.returning_waves(history)]


@long_numbers()
def check(
    *claims: Claim | str | Path,
    models: Iterable[Diagram | ModelSpec | Input] = tuple(BUILT_IN),
    solver: SolverLike = APRSOM,
    shape: str = "2x2",
    profile: str = "default",
    seed: int = 0,
    jobs: int = 1,
    baseline: str | Path | None = None,
    out: str | Path = "verify-report",
    budget: float | None = None,
    on_verdict: Callable[[Result], object] | None = None,
) -> Document:
    """Decide these claims, claim files and ids, or with none every claim, and write the report to `out`."""
    if isinstance(models, str | Path | Mapping | ModelSpec | Diagram):
        models = [models]
    with located("model"):
        specs = tuple(map(_model, models))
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
        seed=_whole(seed, "seed"),
        jobs=max(_whole(jobs, "jobs"), 1),
        baseline=None if baseline is None else Path(baseline),
        out=Path(out),
        apart=not set(specs).issubset(BUILT_IN.values()) and not callable(solver),
    )

    def announce(results: list[Result]) -> None:
        for result in results:
            if on_verdict:
                on_verdict(result)

    return run(request, announce=announce)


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


def _model(reference: object) -> ModelSpec:
    if isinstance(reference, Diagram):
        return reference.model.spec
    return find_model(settled(plain(reference), None) if isinstance(reference, Mapping) else reference)


def _whole(value: Any, field: str) -> int:
    try:
        return operator.index(value)
    except TypeError:
        raise InputError("expected a whole number", field) from None


def _bare_diagram(spec: ModelSpec, digits: int | None, intervals: bool = False) -> Diagram:
    if digits is not None:
        return diagram_of(spec, with_digits(_whole(digits, "digits")))
    return diagram_of(spec, INTERVAL if intervals else rigorous_numbers(spec))


@contextmanager
def _opened(
    source: Input, read: Callable[[dict[str, Any], Path], Problem], digits: int | None
) -> Iterator[tuple[Problem, Diagram]]:
    """The problem, and the diagram to solve it with. An error inside names the file."""
    if isinstance(source, Mapping) and not isinstance(source, Tabular):
        data, curves = plain(source), None
        if "model" in data:
            with located("model"):
                data["model"] = _model(data["model"])
            curves = _bare_diagram(data["model"], digits, has_intervals(data))
        problem = read(settled(data, curves), Path())
        yield problem, curves or _bare_diagram(problem.model, digits)
    elif isinstance(source, str | os.PathLike):
        with located(file=str(source)):
            problem = read(read_data(Path(source)), Path(source).parent)
            yield problem, _bare_diagram(problem.model, digits)
    else:
        raise InputError(f"expected a file or a dict, found a {type(source).__name__}", "scenario")
