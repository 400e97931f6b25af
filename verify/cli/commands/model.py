"""`model`."""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from model.errors import Undecided
from verify.cli.pulse import PULSE

if TYPE_CHECKING:
    from model.flux.spec import ModelSpec
    from reports.model_summary import Hypothesis

Reference = Annotated[str, typer.Argument(metavar="NAME|FILE", help="A built-in model or a model file.")]
OutOption = Annotated[Path, typer.Option(metavar="DIR", help="Where the page and the plots go.")]


def register(app: typer.Typer) -> None:
    app.command()(model)


def model(reference: Reference, out: OutOption = Path("model-summary")) -> None:
    """Summarise a model: H1 to H6, its derived formulas, κ, C* and its diagrams."""
    PULSE.doing("deciding H1 to H6")
    from cases.model_file import find_model
    from model.flux.derived import derived_formulas
    from model.tracking.c_star import c_star
    from reports.model_summary import ModelSummary, summary_files, summary_text
    from reports.writing import write_files

    spec = find_model(reference)
    write_files(out, {})  # fail before the work, not after it
    summary = ModelSummary(
        spec, list(_hypotheses(spec)), derived_formulas(spec), _kappa(spec), str(c_star(spec))
    )
    print(summary_text(summary))
    write_files(out, summary_files(summary))
    print(f"\nDiagrams: {out / 'model.html'}")


def _hypotheses(spec: "ModelSpec") -> Iterator["Hypothesis"]:
    from model.shape import Shape
    from reports.model_summary import Hypothesis
    from verify.claims.hypotheses import claims
    from verify.running.request import Request
    from verify.running.runner import weighed

    found = weighed(Request(ids=("H",), models=(spec,)))
    for claim in claims(Shape(2, 2)):
        weighing = found[claim.id]
        detail = "" if weighing.verdict == "proved" else weighing.summary
        if weighing.witness:
            detail = "fails at " + ", ".join(f"{name} = {x}" for name, x in weighing.witness["point"].items())
        yield Hypothesis(claim.id, claim.title, weighing.verdict, detail)


def _kappa(spec: "ModelSpec") -> str:
    from verify.proof.constants.kappa_range import transversality

    try:
        return transversality(spec).summary
    except Undecided as error:
        return f"κ is not decided, since {error}"
