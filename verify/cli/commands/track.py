"""`track`."""

import json
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from model.errors import InputError, located
from verify.cli.commands.solve import (
    DigitsOption,
    ExactOption,
    JsonOption,
    SolverOption,
    chosen_numbers,
    chosen_solver,
)

if TYPE_CHECKING:
    from cases.network import CauchyProblem

File = Annotated[Path, typer.Argument(metavar="FILE", help="A scenario, a network or a witness.")]
FloatOption = Annotated[bool, typer.Option("--float", help="Machine floats; the fastest.")]
OutOption = Annotated[Path | None, typer.Option(metavar="DIR", help="Write pictures, CSV and JSON here.")]
TreeOption = Annotated[
    int | None,
    typer.Option(metavar="K", help="Draw the tree of the K-th returning wave, not of the one with most δQ."),
]
RipplesOption = Annotated[
    int | None,
    typer.Option(
        metavar="N", min=1, max=1000, help="Track N copies of a witness's ripple, or N across its jump."
    ),
]


def register(app: typer.Typer) -> None:
    app.command()(track)


def track(
    file: File,
    exact: ExactOption = False,
    digits: DigitsOption = None,
    floats: FloatOption = False,
    as_json: JsonOption = False,
    solver: SolverOption = "aprsom",
    out: OutOption = None,
    tree: TreeOption = None,
    ripples: RipplesOption = None,
) -> None:
    """Track the wave fronts on a network, and list the returning waves. Exits with 1 if a limit stops it."""
    from cases.network import load_problem
    from model.flux.choice import diagram_of
    from model.numbers.rounded import FLOAT
    from model.tracking.returning import returning_waves
    from reports.tracks.data import growth_text, history_json, history_text
    from reports.writing import write_files

    if floats and (exact or digits is not None):
        raise typer.BadParameter("choose one of --exact, --digits and --float")
    if tree is not None and out is None:
        raise typer.BadParameter("--tree picks what --out draws, so it needs --out")
    problem = load_problem(file) if ripples is None else _train(file, ripples, solver)
    numbers = FLOAT if floats else chosen_numbers(problem.model, exact, digits)
    rule = chosen_solver(solver, file)
    if out is not None:
        write_files(out, {})  # fail before the run, not after it
    with located(file=str(file)):
        history = problem.track(diagram_of(problem.model, numbers), rule)
    returning = returning_waves(history)
    data = history_json(history, returning)
    print(json.dumps(data, indent=1) if as_json else history_text(data))
    if ripples is not None and not as_json:
        print(f"\n{growth_text(history)}")
    if history.stopped:
        print(history.stopped.message, file=sys.stderr)
    if out is not None:
        from reports.export.history import history_files
        from reports.tracks.pages import strongest

        if tree is not None and not 1 <= tree <= len(returning):
            raise InputError(f"there is no returning wave {tree}; the run has {len(returning)}", "--tree")
        picked = strongest(returning) if tree is None else returning[tree - 1]
        write_files(out, history_files(history, returning, picked, data))
    if history.stopped:
        raise typer.Exit(1)


def _train(file: Path, count: int, solver: str) -> "CauchyProblem":
    from cases.files import read_data
    from cases.network import read_problem
    from cases.ripple_trains import train_from

    rule = chosen_solver(solver, file)
    with located(file=str(file)):
        return read_problem(train_from(read_data(file), file.parent, count, rule))
