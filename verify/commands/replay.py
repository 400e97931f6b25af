"""`replay`."""

from pathlib import Path
from typing import Annotated

import typer


def register(app: typer.Typer) -> None:
    app.command()(replay)


def replay(witness: Annotated[Path, typer.Argument(metavar="WITNESS", show_default=False)]) -> None:
    """Confirm a counterexample from scratch. Exit status 0 if it violates its claim, 1 if not."""
    from reports.solutions import short
    from verify.replay import load_witness
    from verify.witness import NotConfirmed

    loaded = load_witness(witness)
    claim, numbers = loaded.claim, loaded.setting.numbers
    print(f"{claim.id} on {loaded.setting.model.name}: {claim.text}")
    try:
        lhs, rhs, _ = loaded.confirm()
    except NotConfirmed as reason:
        print(f"not confirmed: {reason}")
        raise typer.Exit(1) from None
    print(f"left side:  {short(numbers.describe(lhs))}\nright side: {short(numbers.describe(rhs))}")
    if loaded.example.limit is not None:
        print("along the family, their ratio exceeds ε^(-1/4) for all small ε, so no constant C will do")
    print(f"confirmed in {numbers.name} arithmetic")
