"""`gallery`."""

from pathlib import Path
from typing import Annotated

import typer

from model.errors import InputError
from verify.cli.commands.model import BudgetOption
from verify.cli.pulse import PULSE

References = Annotated[
    list[str],
    typer.Argument(metavar="NAME|FILE|DIR...", help="Models, or folders of model files."),
]


def register(app: typer.Typer) -> None:
    app.command()(gallery)


def gallery(references: References, budget: BudgetOption = 30) -> None:
    """One Markdown table for several models: H1 to H6, κ, and whether APRSOM is continuous on each."""
    from cases.model_file import find_model
    from reports import gallery as table
    from verify.job import profile_named
    from verify.running.model_study import ModelStudy

    specs = [find_model(name) for reference in references for name in _named(reference)]
    profile = profile_named("quick", budget)
    print(table.heading(), flush=True)
    for spec in specs:
        PULSE.doing(f"studying {spec.name}")
        with ModelStudy(spec, profile) as study:
            print(table.row(study.entry()), flush=True)


def _named(reference: str) -> list[str]:
    from model.flux.spec import BUILT_IN

    if reference in BUILT_IN or not Path(reference).is_dir():
        return [reference]
    files = [path for ending in ("toml", "json") for path in Path(reference).glob(f"*.model.{ending}")]
    if not files:
        raise InputError("holds no file whose name ends in .model.toml or .model.json", file=reference)
    return [str(path) for path in sorted(files, key=lambda path: path.name.split("."))]
