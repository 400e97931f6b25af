"""Cut a request into independent tasks."""

import importlib
from dataclasses import dataclass
from itertools import product

from model.errors import InputError
from verify.catalogue import catalogue, select
from verify.claim import Claim
from verify.job import Job, Task
from verify.running.request import Request
from verify.solvers.registry import APRSOM


@dataclass(frozen=True)
class Plan:
    claims: dict[Job, list[Claim]]
    tasks: list[Task]


def plan(request: Request) -> Plan:
    names = [model.name for model in request.models]
    if twice := [name for name in names if names.count(name) > 1]:
        raise InputError(f"two models are named {twice[0]!r}; give each its own `name`", "--model")
    claims: dict[Job, list[Claim]] = {}
    tasks: list[Task] = []
    for shape, solver, model in product(request.shapes, request.solvers, request.models):
        job = Job(model, shape, request.profile, request.seed, solver, request.cross_check)
        only_own = request.own_claims and not request.ids
        claims[job] = [*([] if only_own else select(catalogue(shape), request.ids, request.variants))]
        claims[job] += request.own_claims
        tasks += _tasks(job, claims[job], request.engines)
    return Plan(claims, tasks)


def _tasks(job: Job, claims: list[Claim], allowed: tuple[str, ...]) -> list[Task]:
    tasks: list[Task] = []
    for name in dict.fromkeys(name for claim in claims for name in claim.engines):
        engine = importlib.import_module(f"verify.engines.{name}")
        # A proof about APRSOM says nothing of another solver.
        if (not allowed or name in allowed) and (job.solver == APRSOM or not engine.APRSOM_ONLY):
            tasks += engine.plan(job, [claim for claim in claims if name in claim.engines])
    return tasks
