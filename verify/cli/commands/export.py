"""`export`."""

from pathlib import Path
from typing import Annotated

import typer

from model.errors import InputError


def register(app: typer.Typer) -> None:
    app.command()(export)


def export(
    folder: Annotated[Path, typer.Argument(metavar="DIR", show_default=False)],
    out: Annotated[
        Path,
        typer.Option(metavar="FILE", help="A .html, .tex or .py file, or a directory for one script each."),
    ],
    claim: Annotated[
        list[str] | None,
        typer.Option(metavar="ID", help="A claim or a group. Default: all that are refuted."),
    ] = None,
    column: Annotated[
        list[str] | None,
        typer.Option("--column", "--model", metavar="NAME", help="A column of the report, such as arz."),
    ] = None,
) -> None:
    """Write counterexamples from the report in DIR as one HTML file, a LaTeX fragment or Python scripts."""
    from reports.document import load_document
    from reports.export import bundle
    from reports.export.script import script
    from reports.findings.survey import Survey
    from reports.writing import write_files

    survey, kind = Survey(load_document(folder)), "" if out.is_dir() else out.suffix.lower()
    if kind not in ("", ".html", ".tex", ".py"):
        raise InputError("must end in .html, .tex or .py, or be a directory", "--out", str(out))
    if out.resolve() == (folder / "index.html").resolve():
        raise InputError("is the report itself; choose another name", "--out", str(out))
    chosen = bundle.choose(survey, folder, claim or (), column or ())
    if kind == ".py" and len(chosen) > 1:
        cause = f"holds one counterexample, not {len(chosen)}: add --claim and --model, or name a directory"
        raise InputError(cause, "--out", str(out))
    if kind == ".py":
        files = {out.name: script(*next(iter(chosen.items())))}
    elif kind:
        files = {out.name: (bundle.as_html if kind == ".html" else bundle.as_latex)(survey, chosen)}
    else:
        files = bundle.as_scripts(chosen)
    write_files(out.parent if kind else out, files, sealed=True)
    if not kind:
        print(f"{len(files)} of {len(chosen)} counterexamples have a script; `replay` confirms them all")
    print(out)
