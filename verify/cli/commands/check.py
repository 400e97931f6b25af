"""`all` and `check`."""

import os
import shlex
import sys
from dataclasses import replace
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from model.errors import located
from verify.cli.pulse import PULSE

_SOLVER_HELP = (
    "aprsom (the default), strict, proportional, soft, max-flux, tilted, FILE.py[:NAME] or MODULE:NAME."
    " Repeatable."
)
_COMPARED = ("solver", "solver.agrees", "P", "node")


class ProfileName(StrEnum):
    quick = "quick"
    default = "default"
    thorough = "thorough"


class Variant(StrEnum):
    main = "main"
    strict = "strict"
    zeros = "zeros"
    lanes = "lanes"


def register(app: typer.Typer) -> None:
    app.command("all", help="Decide every claim and write the report.")(check)
    app.command("check", help="Decide the claims with these ids; a prefix selects its group.")(check)
    app.command("compare", help="Set solvers side by side; by default all built-in ones, on `node`.")(check)
    app.command(
        "baseline", help="Decide the claims, and write the verdicts to --baseline as the expected ones."
    )(check)


def check(
    context: typer.Context,
    ids: Annotated[
        list[str] | None,
        typer.Argument(metavar="[ID]...", help="Ids, prefixes or claim files.", show_default=False),
    ] = None,
    claim: Annotated[
        list[Path] | None, typer.Option(metavar="FILE", help="A claim of your own. Repeatable.")
    ] = None,
    model: Annotated[
        list[str] | None, typer.Option(metavar="NAME|FILE", help="Repeatable; default: all built-in.")
    ] = None,
    shape: Annotated[list[str] | None, typer.Option(metavar="NxM", help="Repeatable; default: 2x2.")] = None,
    solver: Annotated[list[str] | None, typer.Option(metavar="NAME", help=_SOLVER_HELP)] = None,
    variant: Annotated[
        list[Variant] | None, typer.Option(help="Strict mode, zeros in A or unequal roads. Repeatable.")
    ] = None,
    engine: Annotated[list[str] | None, typer.Option(metavar="NAME", help="Use only these engines.")] = None,
    profile: Annotated[ProfileName, typer.Option(help="How hard to search.")] = ProfileName.default,
    seed: Annotated[int, typer.Option(help="The same seed gives the same verdicts and witnesses.")] = 0,
    budget: Annotated[
        float | None, typer.Option(metavar="SECONDS", help="CPU time for one task; default: by the profile.")
    ] = None,
    jobs: Annotated[
        int | None, typer.Option(min=1, help="Worker processes; default: one for each core.")
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster.")
    ] = None,
    resume: Annotated[bool, typer.Option("--resume", help="Go on with an interrupted run in --out.")] = False,
    cross_check: Annotated[
        bool, typer.Option("--cross-check", help="Have cvc5 decide each z3 proof again.")
    ] = False,
    baseline: Annotated[Path | None, typer.Option(metavar="FILE", help="Expected verdicts.")] = None,
    out: Annotated[Path, typer.Option(metavar="DIR", help="Where the report goes.")] = Path("verify-report"),
) -> None:
    PULSE.doing("  0% starting")
    from cases.model_file import find_model
    from model.flux.spec import BUILT_IN
    from model.shape import read_shape
    from verify.claims.own.claim_file import is_file_name
    from verify.cli.terminal import progress_bar, show_verdicts
    from verify.job import profile_named
    from verify.running.baseline import BaselineFile, is_sound
    from verify.running.planning import EVERY
    from verify.running.request import Request
    from verify.running.runner import run
    from verify.solvers.registry import APRSOM, reference_to
    from verify.solvers.registry import BUILT_IN as OUR_SOLVERS
    from verify.subjects.admission import load_claim

    command = context.info_name
    files = [*(claim or ()), *(Path(word) for word in ids or () if is_file_name(word))]
    ids = [word for word in ids or () if not is_file_name(word)]
    solvers = [reference_to(name) for name in solver or [APRSOM]]
    if command == "check" and not ids and not files:
        raise typer.BadParameter("name at least one claim; `list` shows them, and `all` checks them all")
    shapes = tuple(dict.fromkeys(map(read_shape, shape or ["2x2"])))
    if command == "compare":
        if not solver and not (ids or files):  # the matrix of docs/node-models.md
            ids = ["node"]
        elif solver and set(solvers) == {APRSOM}:
            raise typer.BadParameter("name a solver to set beside APRSOM, with --solver")
        ids, solvers = ids or list(_COMPARED), [APRSOM, *(solvers if solver else OUR_SOLVERS)]
        if "node" in ids and not variant and all(min(size) > 1 for size in shapes):
            ids.append("node.no_holding.zeros")  # what tells the field's solvers apart
    with located("--model"):
        models = tuple(dict.fromkeys(find_model(reference) for reference in model or BUILT_IN))
    request = Request(
        ids=tuple(ids) or ((EVERY,) if files and command != "check" else ()),
        own_claims=tuple(load_claim(path, shapes) for path in dict.fromkeys(files)),
        models=models,
        shapes=shapes,
        solvers=tuple(dict.fromkeys(solvers)),
        variants=tuple("" if name is Variant.main else name.value for name in variant or [Variant.main]),
        engines=tuple(engine or ()),
        profile=profile_named(profile, budget),
        seed=seed,
        cross_check=cross_check,
        baseline=baseline,
        out=out,
        scheduler=scheduler,
        resume=resume,
        jobs=jobs or _cores(),
        apart=not (set(solvers).issubset(OUR_SOLVERS) and set(models).issubset(BUILT_IN.values())),
    )
    recorder = BaselineFile(baseline or Path("baseline.json")) if command == "baseline" else None
    if recorder:
        request = replace(request, baseline=recorder.path if recorder.path.exists() else None)
    with progress_bar() as (progress, announce):
        document = run(request, progress, shlex.join(["python", "-m", "verify", *sys.argv[1:]]), announce)
    show_verdicts(document, out)
    if recorder:
        print(recorder.record(document))
    raise typer.Exit(0 if (is_sound(document) if recorder else document.passed) else 1)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
