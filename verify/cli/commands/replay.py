"""`replay`."""

from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from verify.judge.outcome import Outcome
    from verify.judge.replay import Witness


def register(app: typer.Typer) -> None:
    app.command()(replay)


def replay(
    witness: Annotated[Path, typer.Argument(metavar="WITNESS", show_default=False)],
    solver: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="Needed for your own solver: a witness never runs code."),
    ] = None,
) -> None:
    """Confirm a counterexample from scratch. Exit status 0 if it violates its claim, 1 if not."""
    from verify.judge.replay import load_witness
    from verify.judge.witness import NotConfirmed
    from verify.solvers.registry import load_solver, reference_to

    if solver is not None:
        load_solver(solver := reference_to(solver))  # a bad name is bad input, not a witness that fails
    loaded = load_witness(witness, solver)
    print("\n".join(_heading(loaded)))
    try:
        loaded, outcome = loaded.confirmed()
    except NotConfirmed as reason:
        print(f"not confirmed: {reason}")
        raise typer.Exit(1) from None
    print("\n".join(_confirmation(loaded, outcome)))


def _heading(loaded: "Witness") -> list[str]:
    from verify.claims.catalogue import is_ours
    from verify.solvers.registry import APRSOM

    claim, setting = loaded.claim, loaded.setting
    solver = "" if setting.solver == APRSOM else f" with {setting.solver}"
    lines = [f"{claim.id} on {setting.model.name}{solver}: {claim.text}"]
    if not is_ours(claim.id):
        lines += [f"    if {hypothesis}" for hypothesis in claim.hypotheses]
        lines += [f"    {name} = {formula}" for name, formula in claim.definitions]
        lines.append("    (not a claim of the paper: the witness itself defines it)")
    if setting.solver != loaded.found_for:
        lines.append(f"the witness was found for the solver {loaded.found_for!r}")
    return lines


def _confirmation(loaded: "Witness", outcome: "Outcome") -> list[str]:
    from model.numbers.rounded import FLOAT
    from reports.solutions import digits_apart, fault_in, short, sides_json
    from verify.claims.protocol import is_answers
    from verify.judge.solver_record import solver_record
    from verify.solvers.registry import foreign

    numbers, solver = loaded.setting.numbers, foreign(loaded.setting.solver)
    floats = solver.floats if solver else None
    mark = [f"the solver works in floats ({floats.reason}); tolerance {floats.tolerance:g}"] if floats else []
    if solver and is_answers(loaded.claim):
        return [*mark, f"confirmed: {solver.last_failure}"]
    sides = sides_json(outcome.lhs, outcome.rhs, FLOAT if floats else numbers)
    left, right = (Decimal(side["decimal"]) for side in sides)
    lhs, rhs = (short(side, digits_apart(left, right, 12)) for side in sides)
    lines = [f"left side:  {lhs}", f"right side: {rhs}", *mark]
    if loaded.example.limit is not None:
        lines.append(
            "along the family, their ratio exceeds ε^(-1/4) for all small ε, so no constant C will do"
        )
    if loaded.claim.subject == "ripple":
        lines.append("the ripple leaves the junction as it found it, so any N copies leave N times as much")
    beyond = " on the solver's floats, by more than its tolerance explains" if floats else ""
    fault = fault_in(solver_record(loaded.claim, loaded.example.case, loaded.setting))
    return [*lines, f"confirmed in {numbers.name} arithmetic{beyond}{fault}"]
