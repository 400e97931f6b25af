"""Run tasks behind `concurrent.futures.Executor`: local processes, or a Dask cluster.

Either way, each thread of the executor hands its task to a process of its own. Neither z3 nor FLINT is
thread-safe, and a process that is killed takes no other task with it.
"""

import pickle
import sys
import threading
import time
from collections import Counter
from collections.abc import Callable, Collection, Generator, Iterator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager, suppress

from model.errors import InputError
from verify.judge.evidence import Findings
from verify.running.attempts import attempt, failed, out_of_time
from verify.running.task import Task
from verify.running.versions import CODE
from verify.sandbox import Sandbox, TimedOut
from verify.solvers.foreign import fork_sandbox
from verify.solvers.source import BUILT_IN_NAMES

ATTEMPTS = 3
CONNECT_SECONDS = 10
WATCH_SECONDS = 2
SILENT_SECONDS = 30
TO_WIND_UP = 5
"""CPU seconds beyond its budget, for a worker to load the code and to hand in what it has."""
_FOLLOWERS = 3
"""Workers to fork for each task that is ready, as it may release others."""

Outcome = Future[Findings | None]
Watch = Callable[[], None]
"""Raises if the executor is lost."""

_workers: dict[int, Sandbox] = {}
"""By the thread that feeds each."""
_forked: list[Sandbox] = []
"""Workers that wait for a thread. They are forked beforehand, since that is unsafe beside one."""


def _attempt_as(code: str, task: bytes) -> Findings | None:
    """None if this process has loaded other code than the run, and so may not even read the task."""
    if code != CODE:
        return None
    loaded: Task = pickle.loads(task)
    if loaded.job.solver not in BUILT_IN_NAMES:
        fork_sandbox()
    return attempt(loaded)


def attempt_in_worker(code: str, task: bytes, seconds: float, budget: float) -> Findings | None:
    """A task ends by itself when its `budget` is spent, unless it is stuck in C code."""
    thread = threading.get_ident()
    if thread not in _workers:
        try:
            _workers[thread] = _forked.pop()
        except IndexError:
            _workers[thread] = Sandbox()
    worker = _workers[thread]
    for _ in range(2):  # a new process loads the code that is installed now
        findings = worker.call(seconds, _attempt_as, code, task, cpu_seconds=budget + TO_WIND_UP)
        if findings is not None:
            return findings
        worker.close()
    return None


@contextmanager
def _local(jobs: int, ready: int, running: Collection[Outcome]) -> Iterator[tuple[Executor, Watch]]:
    executor = ThreadPoolExecutor(jobs)
    try:
        _forked.extend(Sandbox() for _ in range(min(jobs, _FOLLOWERS * ready) - len(_forked)))
        for worker in _forked:
            worker.fork()
        yield executor, lambda: None
    finally:
        executor.shutdown(wait=False, cancel_futures=True)
        busy = True
        while busy:  # a thread may be just about to start its process
            busy = not all(future.done() for future in running)
            for worker in (*_forked, *_workers.values()):
                worker.close()
            time.sleep(0.01 * busy)


@contextmanager
def _cluster(address: str) -> Iterator[tuple[Executor, Watch]]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError("needs Dask: install this package with its `dask` extra", "--scheduler") from None
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler answers at {address!r}: {error}", "--scheduler") from None
    staffed = True

    def watch() -> None:
        """A cluster may be waiting for its workers in a queue, so the want of them ends no run."""
        nonlocal staffed
        try:
            workers = client.nthreads(callback_timeout=SILENT_SECONDS)
        except Exception:  # which one depends on how far the client has got with closing
            cause = f"the Dask scheduler at {address!r} is lost; --resume reuses the finished tasks"
            raise InputError(cause, "--scheduler") from None
        if staffed and not workers:
            print(f"note: the Dask scheduler at {address!r} has no workers; waiting for one", file=sys.stderr)
        staffed = bool(workers)

    try:
        watch()
        yield client.get_executor(pure=False), watch
    finally:
        with suppress(OSError):
            client.close(timeout=CONNECT_SECONDS)


def _next(waiting: dict[int, Task], jobs: int) -> tuple[int, Task]:
    """Proofs before searches, and then the longest, so that the workers end together."""

    def urgency(key: int) -> tuple[bool, float, int]:
        task, model = waiting[key], waiting[key].job.model
        length = len(model.velocity or model.flux or "") if jobs > 1 else 0  # one keeps the user's order
        return task.role != "search", task.cost, length

    key = max(waiting, key=urgency)
    return key, waiting.pop(key)


def execute(
    waiting: dict[int, Task], jobs: int, scheduler: str | None = None, apart: bool = False
) -> Generator[tuple[int, Findings], None, None]:
    """Each task's key and findings, as they finish. The caller may add to `waiting` meanwhile.

    One local job runs in this process, unless `apart`.
    """
    if jobs == 1 and scheduler is None and not apart:
        while waiting:
            key, task = _next(waiting, jobs)
            yield key, attempt(task)
        return
    running: dict[Outcome, int] = {}
    place = _local(jobs, len(waiting), running) if scheduler is None else _cluster(scheduler)
    with place as (executor, watch):
        losses: Counter[int] = Counter()
        tasks: dict[int, Task] = {}
        while waiting or running:
            while waiting and (scheduler or len(running) < jobs):
                key, tasks[key] = _next(waiting, jobs)
                job = tasks[key].job
                limits = max(job.profile.task_seconds, 3 * job.budget), tasks[key].budget
                try:
                    running[executor.submit(attempt_in_worker, CODE, pickle.dumps(tasks[key]), *limits)] = key
                except Exception:
                    watch()
                    raise
            while not (done := wait(running, WATCH_SECONDS, FIRST_COMPLETED).done):
                watch()
            for future in done:
                key = running.pop(future)
                try:
                    findings = future.result()
                except TimedOut as error:
                    findings = out_of_time(tasks[key], str(error))
                except Exception as error:  # the worker's, since the task's own errors are in its findings
                    if scheduler and isinstance(error, ImportError | AttributeError | TypeError):
                        raise _other_code(scheduler, f" ({error})") from None
                    watch()
                    losses[key] += 1
                    if losses[key] < ATTEMPTS:
                        waiting[key] = tasks[key]
                        continue
                    findings = failed(tasks[key], f"its worker was lost {ATTEMPTS} times: {error}")
                if findings is None:
                    raise _other_code(scheduler)
                yield key, findings


def _other_code(scheduler: str | None, detail: str = "") -> InputError:
    if scheduler is None:
        return InputError("the code of aprsom-verify has changed since this process loaded it; start anew")
    cause = f"the cluster lacks this version of aprsom-verify{detail}; install it, and restart the cluster"
    return InputError(cause, "--scheduler")
