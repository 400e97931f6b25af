"""A whole run: plan, execute, assemble, publish."""

import time
from collections.abc import Callable
from contextlib import closing
from dataclasses import asdict

from reports.document import Document, Run
from verify.evidence import Findings
from verify.job import Task
from verify.running.assembly import assemble
from verify.running.baseline import load_baseline
from verify.running.execution import execute
from verify.running.journal import Journal
from verify.running.output import publish, reserved
from verify.running.planning import plan
from verify.running.request import Request
from verify.running.versions import versions

Progress = Callable[[float, str], None]
"""Gets the share of the work that is done, and the name of the task that has just ended."""


def run(request: Request, progress: Progress = lambda share, name: None, command: str = "") -> Document:
    """After Ctrl-C the report holds the verdicts that were finished, and is marked incomplete."""
    started = time.monotonic()
    baseline = load_baseline(request.baseline, request.models)
    planned = plan(request)
    with reserved(request.out) as folder:
        journal = Journal(request.out)
        finished = _carry_out(planned.tasks, request, journal, progress)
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
        progress(1, "writing the report")
        publish(document, files, folder, request.jobs)
        if record.complete and not record.errors:
            journal.clear(planned.tasks)
    return document


def _carry_out(
    tasks: list[Task], request: Request, journal: Journal, progress: Progress
) -> dict[int, Findings]:
    recalled = enumerate(map(journal.recall, tasks) if request.resume else ())
    finished = {place: findings for place, findings in recalled if findings is not None}
    waiting = {place: task for place, task in enumerate(tasks) if place not in finished}
    total = sum(task.cost for task in tasks) or 1
    try:
        with closing(execute(waiting, request.jobs, request.scheduler, request.apart)) as arrivals:
            for place, findings in arrivals:
                finished[place], task = findings, tasks[place]
                journal.keep(task, findings)
                progress(sum(tasks[k].cost for k in finished) / total, f"{task.job.model.name}: {task.name}")
    except KeyboardInterrupt:
        if not finished:  # nothing to keep, so an earlier report stays
            raise
    return finished
