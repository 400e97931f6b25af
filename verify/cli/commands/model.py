"""`model`."""

from pathlib import Path
from typing import Annotated

import typer

from verify.cli.pulse import PULSE

Reference = Annotated[str, typer.Argument(metavar="NAME|FILE", help="A built-in model or a model file.")]
OutOption = Annotated[Path, typer.Option(metavar="DIR", help="Where the page and the plots go.")]
BudgetOption = Annotated[float, typer.Option(metavar="SECONDS", help="CPU time for each step.")]


def register(app: typer.Typer) -> None:
    app.command()(model)


def model(reference: Reference, out: OutOption = Path("model-summary"), budget: BudgetOption = 10) -> None:
    """Summarise a model: H1 to H6, its derived formulas, κ, C* and its diagrams."""
    PULSE.doing("deciding H1 to H6")
    from cases.model_file import find_model
    from reports import model_summary as summary
    from reports.writing import write_files
    from verify.job import profile_named
    from verify.running.model_study import ModelStudy

    def show(lines: list[str]) -> None:
        print(*lines, sep="\n", end="\n\n" * bool(lines), flush=True)

    spec, profile = find_model(reference), profile_named("default", budget)
    write_files(out, {})  # fail before the work, not after it
    show([summary.heading(spec)])
    with ModelStudy(spec, profile) as study:
        show(summary.hypothesis_lines(hypotheses := study.hypotheses()))
        show(summary.formula_lines(spec, formulas := study.formulas()))
        show(summary.landmark_lines(landmarks := study.landmarks()))
        figures = study.figures()
        show(notes := study.notes())
    whole = summary.ModelSummary(spec, hypotheses, formulas, landmarks, notes, figures)
    write_files(out, summary.summary_files(whole))
    print(f"Diagrams: {out / 'model.html'}")
