"""`list` and `cases`."""

from typing import Annotated

import typer

from model.errors import located
from model.shape import read_shape
from verify.claim import VARIANTS
from verify.claims.catalogue import catalogue, select

ShapeOption = Annotated[str, typer.Option(metavar="NxM")]


def register(app: typer.Typer) -> None:
    app.command("list")(list_claims)
    app.command()(cases)


def list_claims(
    ids: Annotated[list[str] | None, typer.Argument(metavar="[ID]...", show_default=False)] = None,
    shape: ShapeOption = "2x2",
    variants: Annotated[
        bool, typer.Option("--variants", help="Also strict mode, zeros in A and lanes.")
    ] = False,
) -> None:
    """List the claims. With ids, show their formulas too."""
    claims = select(catalogue(read_shape(shape)), ids or (), ("", *VARIANTS) if variants else ("",))
    width = max(len(claim.id) for claim in claims)
    for claim in claims:
        print(f"{claim.id:{width}}  {claim.title} [{claim.source}]")
        if ids:
            lines = [
                claim.text,
                *(f"if {h}" for h in claim.hypotheses),
                *(f"{n} = {f}" for n, f in claim.definitions),
            ]
            print("\n".join(f"    {line}" for line in lines))


def cases(
    model: Annotated[str, typer.Option(metavar="NAME|FILE")] = "arz", shape: ShapeOption = "2x2"
) -> None:
    """List the cells of the case analysis, each with an example or the reason why it has none."""
    from cases.model_file import find_model
    from reports.cell_list import cell_lines

    with located("--model"):
        spec = find_model(model)
    for line in cell_lines(spec, read_shape(shape)):
        print(line)
