"""`solve` and `interact`."""

import json
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from model.errors import located

if TYPE_CHECKING:
    from model.flux.spec import ModelSpec
    from model.numbers.backend import Backend

File = Annotated[Path, typer.Argument(metavar="FILE", help="A scenario or a witness.", show_default=False)]
ExactOption = Annotated[bool, typer.Option("--exact", help="Exact or interval arithmetic; the default.")]
DigitsOption = Annotated[int | None, typer.Option(metavar="N", help="mpmath, with at least N digits.")]
JsonOption = Annotated[bool, typer.Option("--json", help="Print JSON.")]
SolverOption = Annotated[str, typer.Option(metavar="NAME", help="The junction solver.")]


def register(app: typer.Typer) -> None:
    app.command()(solve)
    app.command()(interact)


def chosen_numbers(model: "ModelSpec", exact: bool, digits: int | None) -> "Backend":
    from model.flux.choice import rigorous_numbers
    from model.numbers.rounded import with_digits

    if exact and digits is not None:
        raise typer.BadParameter("choose one of --exact and --digits")
    sys.set_int_max_str_digits(0)  # input is limited, but exact results can be longer than Python would print
    numbers = rigorous_numbers(model) if digits is None else with_digits(digits)
    if exact and numbers.name != "exact":
        print(
            f"note: exact arithmetic does not reach {model.name}; using certified intervals", file=sys.stderr
        )
    return numbers


def solve(
    file: File,
    exact: ExactOption = False,
    digits: DigitsOption = None,
    as_json: JsonOption = False,
    solver: SolverOption = "aprsom",
) -> None:
    """Solve the Riemann problem at a junction."""
    from cases.scenario import load_scenario
    from model.flux.choice import diagram_of
    from reports.solutions import solution_json, solution_text
    from verify.solvers.registry import load_solver

    scenario = load_scenario(file)
    numbers, rule = chosen_numbers(scenario.model, exact, digits), load_solver(solver)
    with located(file=str(file)):
        diagram = diagram_of(scenario.model, numbers)
        data = solution_json(rule(diagram, scenario.junction, scenario.states(diagram)), numbers)
    print(json.dumps(data, indent=1) if as_json else solution_text(data, scenario.junction.shape.n))


def interact(
    file: File,
    exact: ExactOption = False,
    digits: DigitsOption = None,
    as_json: JsonOption = False,
    solver: SolverOption = "aprsom",
) -> None:
    """Relax to an equilibrium, send the wave, and show what changes."""
    from cases.scenario import load_scenario
    from model.flux.choice import diagram_of
    from reports.solutions import interaction_json, interaction_text
    from verify.solvers.registry import load_solver

    scenario = load_scenario(file)
    numbers, rule = chosen_numbers(scenario.model, exact, digits), load_solver(solver)
    with located(file=str(file)):
        data = interaction_json(scenario.interact(diagram_of(scenario.model, numbers), rule), numbers)
    print(json.dumps(data, indent=1) if as_json else interaction_text(data, scenario.junction.shape.n))
