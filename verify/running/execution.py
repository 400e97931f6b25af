"""Run tasks behind `concurrent.futures.Executor`."""

import multiprocessing
import traceback
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed

from verify.evidence import Evidence, Findings
from verify.job import Task


def failed(task: Task, reason: str) -> Findings:
    message = f"task {task.name!r} on {task.job.model.name} failed: {reason}"
    notes = [
        Evidence(claim=claim.id, engine=task.name, note=message.splitlines()[0]) for claim in task.claims
    ]
    return Findings(evidence=notes, errors=[message])


def attempt(task: Task) -> Findings:
    try:
        return task.run()
    except Exception as error:
        return failed(task, f"{type(error).__name__}: {error}\n{traceback.format_exc()}")


def execute(tasks: Sequence[Task], jobs: int) -> Iterator[tuple[int, Findings]]:
    """Each task's place in `tasks` and its findings, as they finish."""
    order = sorted(range(len(tasks)), key=lambda k: -tasks[k].cost)
    if jobs == 1:
        yield from ((k, attempt(tasks[k])) for k in order)
        return
    with ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn")) as executor:
        futures = {executor.submit(attempt, tasks[k]): k for k in order}
        yield from ((futures[future], future.result()) for future in as_completed(futures))
