"""Run tasks behind `concurrent.futures.Executor`: local processes, or a Dask cluster.

Either way, each thread of the executor hands its task to a process of its own. Neither z3 nor FLINT is
thread-safe, and a process that is killed takes no other task with it.
"""

import threading
import traceback
from collections import Counter
from collections.abc import Generator, Iterator, Mapping
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager, suppress
from itertools import chain

from model.errors import InputError, Undecided
from verify.catalogue import for_model
from verify.evidence import Evidence, Findings
from verify.job import Task
from verify.sandbox import Sandbox, TimedOut

ATTEMPTS = 3
CONNECT_SECONDS = 10

_workers: dict[int, Sandbox] = {}


def failed(task: Task, reason: str) -> Findings:
    message = f"task {task.name!r} on {task.job.model.name} failed: {reason}"
    notes = [
        Evidence(claim=claim.id, engine=task.name, note=message.splitlines()[0]) for claim in task.claims
    ]
    return Findings(evidence=notes, errors=[message])


def attempt(task: Task) -> Findings:
    try:
        findings = task.run()
        for claim in (claim for claim in task.claims if claim.derive):
            with suppress(Undecided):  # the engine has said so itself
                definitions = for_model(claim, task.job.model).definitions
                findings.derived[claim.id] = list(definitions[: len(definitions) - len(claim.definitions)])
        return findings
    except Exception as error:
        return failed(task, f"{type(error).__name__}: {error}\n{traceback.format_exc()}")


def attempt_in_worker(task: Task) -> Findings:
    thread = threading.get_ident()
    if thread not in _workers:
        _workers[thread] = Sandbox()
    try:
        return _workers[thread].call(task.job.profile.task_seconds, attempt, task)
    except TimedOut as error:
        return failed(task, str(error))


@contextmanager
def _local(jobs: int) -> Iterator[Executor]:
    executor = ThreadPoolExecutor(jobs)
    try:
        yield executor
    finally:
        executor.shutdown(wait=False, cancel_futures=True)
        while _workers:
            _workers.popitem()[1].close()


@contextmanager
def _cluster(address: str) -> Iterator[Executor]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError("needs Dask: install this package with its `dask` extra", "--scheduler") from None
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler answers at {address!r}: {error}", "--scheduler") from None
    with client:
        yield client.get_executor(pure=False)


def _next(tasks: Mapping[int, Task], order: list[int], freed: str, busy: set[str]) -> int:
    """Take from `order` the freed worker's team, else the longest task that no other worker's team holds."""
    own = (key for key in order if freed and tasks[key].team == freed)
    free = (key for key in order if not tasks[key].team or tasks[key].team not in busy)
    order.remove(key := next(chain(own, free, order)))
    return key


def execute(
    tasks: Mapping[int, Task], jobs: int, scheduler: str | None = None
) -> Generator[tuple[int, Findings], None, None]:
    """Each task's key and its findings, as they finish. One job without a scheduler runs in this process."""
    order = sorted(tasks, key=lambda key: -tasks[key].cost)
    if jobs == 1 and scheduler is None:
        yield from ((key, attempt(tasks[key])) for key in order)
        return
    with _local(jobs) if scheduler is None else _cluster(scheduler) as executor:
        running: dict[Future[Findings], int] = {}
        losses: Counter[int] = Counter()
        freed = ""
        while order or running:
            while order and (scheduler or len(running) < jobs):
                key = _next(tasks, order, freed, {tasks[key].team for key in running.values()})
                running[executor.submit(attempt_in_worker, tasks[key])] = key
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                key = running.pop(future)
                freed = tasks[key].team
                try:
                    findings = future.result()
                except (
                    Exception
                ) as error:  # the task's own errors are in its findings, so the worker was lost
                    losses[key] += 1
                    if losses[key] < ATTEMPTS:
                        order.insert(0, key)
                        continue
                    findings = failed(tasks[key], f"its worker was lost {ATTEMPTS} times: {error}")
                yield key, findings
