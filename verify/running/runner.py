"""A whole run: plan, execute, assemble, publish."""

import time
from collections.abc import Callable
from contextlib import closing
from dataclasses import asdict

from reports.document import Document, Run
from verify.judge.evidence import Findings
from verify.judge.verdicts import Weighing, weigh
from verify.running.assembly import assemble
from verify.running.baseline import load_baseline
from verify.running.engines import forget_last_run
from verify.running.execution import execute
from verify.running.journal import Journal
from verify.running.news import Announce, News
from verify.running.output import publish, reserved
from verify.running.planning import plan
from verify.running.request import Request
from verify.running.solver_guard import guarded
from verify.running.task import Stage, Task
from verify.running.versions import versions
from verify.solvers.registry import foreign

Progress = Callable[[float, str], None]
"""Gets the share of the work that is done, and the name of the task that has just ended."""


def run(
    request: Request,
    progress: Progress = lambda share, name: None,
    command: str = "",
    announce: Announce | None = None,
) -> Document:
    """After Ctrl-C the report holds the verdicts that were finished, and is marked incomplete."""
    started = time.monotonic()
    baseline = load_baseline(request.baseline, request.models)
    planned = plan(request)
    with reserved(request.out) as folder:
        journal = Journal(request.out)
        finished = carry_out(planned.stages, request, journal, progress, announce)
        record = Run(
            command=command,
            profile=request.profile.name,
            seed=request.seed,
            budgets={key: x for key, x in asdict(request.profile).items() if isinstance(x, int | float)},
            versions=versions(),
            seconds=round(time.monotonic() - started, 1),
            complete=len(finished) == len(planned.stages),
        )
        document, files = assemble(planned, finished, baseline, record)
        progress(1, "writing the report")
        publish(document, files, folder, request.jobs)
        if record.complete and not record.errors:
            journal.clear()
    return document


def weighed(request: Request) -> dict[str, Weighing]:
    """The verdicts by claim, with no report; for a request with one model, shape and solver."""
    planned = plan(request)
    evidence = [
        piece for findings in carry_out(planned.stages, request).values() for piece in findings.evidence
    ]
    claims = (claim.id for chosen in planned.claims.values() for claim in chosen)
    return {name: weigh([piece for piece in evidence if piece.claim == name]) for name in claims}


def carry_out(
    stages: list[Stage],
    request: Request,
    journal: Journal | None = None,
    progress: Progress = lambda *_: None,
    announce: Announce | None = None,
) -> dict[int, Findings]:
    """The findings of the stages that were finished, in the order of the plan."""
    forget_last_run()
    finished: dict[int, Findings] = {}
    blocked, tasks, waiting = dict(enumerate(stages)), dict[int, Task](), dict[int, Task]()
    total, solvers = (
        sum(stage.task.cost for stage in stages) or 1,
        {s.task.job: foreign(s.task.job.solver) for s in stages},
    )

    news = News(stages)

    def release() -> None:
        """A stage comes after all that it needs, so one pass is enough."""
        for place, (task, needs, prepare) in list(blocked.items()):
            if all(need in finished for need in needs):
                del blocked[place]
                task, solver = prepare(task, [finished[need] for need in needs]), solvers[task.job]
                tasks[place] = task = guarded(task, solver) if solver else task
                if known := (journal and request.resume and journal.recall(task)) or (
                    not task.claims and Findings()
                ):
                    finished[place] = known
                else:
                    waiting[place] = task
        if announce:
            announce(news.since(finished))

    try:
        release()
        with closing(execute(waiting, request.jobs, request.scheduler, request.apart)) as arrivals:
            for place, findings in arrivals:
                finished[place], task = findings, tasks[place]
                if journal:
                    journal.keep(task, findings)
                release()
                progress(sum(tasks[k].cost for k in finished) / total, f"{task.job.model.name}: {task.name}")
    except KeyboardInterrupt:
        if not journal or not any(findings.evidence for findings in finished.values()):
            raise  # nothing to keep, so an earlier report stays
    return dict(sorted(finished.items()))
