"""`solve` and `interact`."""

import json
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from model.budget import checked_budget, within
from model.errors import located

if TYPE_CHECKING:
    from cases.scenario import Scenario
    from model.flux.diagram import Diagram
    from model.flux.spec import ModelSpec
    from model.junction import Solver
    from model.numbers.backend import Backend

File = Annotated[Path, typer.Argument(metavar="FILE", help="A scenario or a witness.", show_default=False)]
ExactOption = Annotated[bool, typer.Option("--exact", help="Exact or interval arithmetic; the default.")]
DigitsOption = Annotated[int | None, typer.Option(metavar="N", help="mpmath, with at least N digits.")]
JsonOption = Annotated[bool, typer.Option("--json", help="Print JSON.")]
SolverOption = Annotated[str, typer.Option(metavar="NAME", help="The junction solver.")]
BudgetOption = Annotated[
    float, typer.Option(metavar="SECONDS", help="CPU time after which to give up.", callback=checked_budget)
]

_SECONDS = 300


def register(app: typer.Typer) -> None:
    app.command()(solve)
    app.command()(interact)


def chosen_numbers(model: "ModelSpec", exact: bool, digits: int | None) -> "Backend":
    from model.flux.choice import rigorous_numbers
    from model.numbers.rounded import with_digits

    if exact and digits is not None:
        raise typer.BadParameter("choose one of --exact and --digits")
    numbers = rigorous_numbers(model) if digits is None else with_digits(digits)
    if exact and numbers.name != "exact":
        print(
            f"note: exact arithmetic does not reach {model.name}; using certified intervals", file=sys.stderr
        )
    return numbers


def chosen_solver(name: str, file: Path) -> "Solver":
    """A witness names the solver that it is about, but only the command line may load one."""
    from cases.files import read_data
    from verify.solvers.registry import load_solver, reference_to, tolerance_of

    reference = reference_to(name)
    rule, about = load_solver(reference), read_data(file).get("solver", reference)
    if about != reference:
        print(
            f"note: the witness is about the solver {about!r}, and this is {reference}; see --solver",
            file=sys.stderr,
        )
    if tolerance := tolerance_of(reference):
        print(f"note: the solver works in floats; tolerance {tolerance:g}", file=sys.stderr)
    return rule


def solve(
    file: File,
    exact: ExactOption = False,
    digits: DigitsOption = None,
    as_json: JsonOption = False,
    solver: SolverOption = "aprsom",
    budget: BudgetOption = _SECONDS,
) -> None:
    """Solve the Riemann problem at a junction."""
    from cases.first_order import as_shown
    from reports.solutions import solution_json, solution_text

    with _opened(file, exact, digits, solver) as (scenario, diagram, rule):

        def work() -> dict[str, Any]:
            return solution_json(rule(diagram, scenario.junction, scenario.states(diagram)), diagram.numbers)

        data = within(budget, work)
    data = as_shown(data, scenario.model)
    print(json.dumps(data, indent=1) if as_json else solution_text(data, scenario.junction.shape.n))


def interact(
    file: File,
    exact: ExactOption = False,
    digits: DigitsOption = None,
    as_json: JsonOption = False,
    solver: SolverOption = "aprsom",
    budget: BudgetOption = _SECONDS,
) -> None:
    """Relax to an equilibrium, send the wave, and show what changes."""
    from cases.first_order import as_shown
    from reports.solutions import interaction_json, interaction_text

    with _opened(file, exact, digits, solver) as (scenario, diagram, rule):
        data = within(budget, lambda: interaction_json(scenario.interact(diagram, rule), diagram.numbers))
    data = as_shown(data, scenario.model)
    print(json.dumps(data, indent=1) if as_json else interaction_text(data, scenario.junction.shape.n))


@contextmanager
def _opened(
    file: Path, exact: bool, digits: int | None, solver: str
) -> Iterator[tuple["Scenario", "Diagram", "Solver"]]:
    from cases.scenario import load_scenario
    from model.flux.choice import diagram_of

    scenario = load_scenario(file)
    numbers, rule = chosen_numbers(scenario.model, exact, digits), chosen_solver(solver, file)
    with located(file=str(file)):
        yield scenario, diagram_of(scenario.model, numbers), rule
