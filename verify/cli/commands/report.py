"""`report`."""

from pathlib import Path
from typing import Annotated

import typer


def register(app: typer.Typer) -> None:
    app.command()(report)


def report(folder: Annotated[Path, typer.Argument(metavar="DIR", show_default=False)]) -> None:
    """Render the report again from DIR/results.json."""
    from verify.running.output import republish

    republish(folder)
    print(folder / "index.html")
