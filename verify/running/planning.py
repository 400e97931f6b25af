"""Check a request, and choose its claims."""

import difflib
import importlib
import importlib.util
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

from model.errors import InputError, located
from model.shape import Shape
from verify.claim import Claim
from verify.claims.catalogue import catalogue, matches, select
from verify.claims.protocol import ANSWERS, ANSWERS_ON_LANES
from verify.job import Job
from verify.running.engines import ENGINES
from verify.running.request import Request
from verify.running.stages import stages
from verify.running.task import Stage
from verify.solvers.registry import APRSOM, TILTED, foreign, forget
from verify.solvers.scope import is_put_to
from verify.subjects.admission import admitted

EVERY = "*"
"""As an id: every built-in claim, beside the user's own."""


@dataclass(frozen=True)
class Plan:
    claims: dict[Job, list[Claim]]
    stages: list[Stage]


def plan(request: Request) -> Plan:
    _check_options(request)
    forget(request.solvers)
    claims: dict[Job, list[Claim]] = {}
    for shape, solver in product(request.shapes, request.solvers):
        chosen = _claims(request, shape, solver)
        for model in request.models if chosen else ():
            claims[Job(model, shape, request.profile, request.seed, solver, request.cross_check)] = list(
                chosen
            )
    planned = {claim.id for chosen in claims.values() for claim in chosen}
    for wanted in request.ids:
        if wanted != EVERY and not any(matches(claim_id, wanted) for claim_id in planned):
            others = set(request.solvers) == {APRSOM}
            mend = "is put only to a solver given with --solver" if others else "is checked only with APRSOM"
            mend = "is checked only with --solver tilted" if matches(wanted, TILTED) else mend
            raise InputError(f"{mend}; docs/solvers.md says which claims are put to which solver", wanted)
    return Plan(claims, stages(claims, request.engines))


def _check_options(request: Request) -> None:
    if twice := _repeated([model.name for model in request.models]):
        raise InputError(f"two models are named {twice!r}; give each its own `name`", "--model")
    if twice := _repeated([claim.id for claim in request.own_claims]):
        raise InputError(f"two claims are named {twice!r}; give each its own `id`", "--claim")
    engines = sorted(ENGINES)
    for name in request.engines:
        if name not in engines:
            close = "".join(
                f"did you mean {other}? " for other in difflib.get_close_matches(name, engines, 1)
            )
            raise InputError(
                f"there is no engine {name!r}; {close}The engines: {', '.join(engines)}", "--engine"
            )
    if request.cross_check and importlib.util.find_spec("cvc5") is None:
        raise InputError("needs cvc5: install this package with its `cvc5` extra", "--cross-check")


def _repeated(names: Sequence[str]) -> str | None:
    return next((name for name in names if names.count(name) > 1), None)


def _claims(request: Request, shape: Shape, solver: str) -> list[Claim]:
    """A user's solver is always asked `solver.answers`: other searches pass over the cases that it fails."""
    ids = [wanted for wanted in request.ids if wanted != EVERY]
    selected = (
        select(catalogue(shape), ids, request.variants) if request.ids or not request.own_claims else []
    )
    chosen = [
        claim
        for claim in selected
        if is_put_to(claim, solver, ids)
        and (solver == APRSOM or any(_applies(e, solver) for e in claim.engines))
    ]
    for claim in request.own_claims:
        with located(claim.id):
            chosen.append(admitted(claim, shape))
    asked = [ANSWERS, ANSWERS_ON_LANES] if any(claim.variant == "lanes" for claim in chosen) else [ANSWERS]
    return [*(claim for claim in asked if foreign(solver) and claim not in chosen), *chosen]


def _applies(engine: str, solver: str) -> bool:
    """A proof about APRSOM says nothing of another solver."""
    return solver == APRSOM or ENGINES[engine].any_solver
