"""A whole run: plan, execute, assemble, publish."""

import platform
import time
from collections.abc import Callable
from dataclasses import asdict
from importlib import metadata

from reports.document import Document, Run
from verify.evidence import Findings
from verify.running.assembly import assemble
from verify.running.baseline import load_baseline
from verify.running.execution import execute
from verify.running.output import prepare, publish
from verify.running.planning import plan
from verify.running.request import Request

Progress = Callable[[float, str], None]
"""Gets the share of the work that is done, and the name of the task that has just ended."""


def versions() -> dict[str, str]:
    found = {"python": platform.python_version()}
    for name in (
        "aprsom-verify",
        "sympy",
        "mpmath",
        "python-flint",
        "z3-solver",
        "cvc5",
        "hypothesis",
        "numpy",
    ):
        try:
            found[name] = metadata.version(name)
        except metadata.PackageNotFoundError:
            continue
    return found


def run(request: Request, progress: Progress = lambda share, name: None, command: str = "") -> Document:
    started = time.monotonic()
    baseline = load_baseline(request.baseline, request.models)
    planned = plan(request)
    prepare(request.out)
    finished: dict[int, Findings] = {}
    total = sum(task.cost for task in planned.tasks)
    for place, findings in execute(planned.tasks, request.jobs):
        finished[place] = findings
        task = planned.tasks[place]
        progress(sum(planned.tasks[k].cost for k in finished) / total, f"{task.job.model.name}: {task.name}")
    record = Run(
        command=command,
        profile=request.profile.name,
        seed=request.seed,
        budgets={key: value for key, value in asdict(request.profile).items() if key != "name"},
        versions=versions(),
        seconds=round(time.monotonic() - started, 1),
        complete=len(finished) == len(planned.tasks),
    )
    document, files = assemble(planned, finished, baseline, record)
    publish(document, files, request.out)
    return document
