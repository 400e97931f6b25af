"""Share the making of a report's files with forked copies of this process, which have nothing to import."""

import json
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from pathlib import Path

from model.collector import rare_collections
from reports.render import Batch
from reports.writing import Digests, fill, scratch

_WORTH_A_FORK = 15
"""Batches for each process."""


def fill_together(stage: Path, batches: Sequence[Batch], jobs: int = 1) -> Digests:
    """Each process takes the next batch that is free. Pairs of them work towards one another."""
    may_fork = sys.platform == "linux" and threading.active_count() == 1
    count = min(jobs, len(batches) // _WORTH_A_FORK) if may_fork else 1
    done: dict[int, Digests] = {}
    with rare_collections(1_000_000):  # most of what a rendering makes is cached
        if count > 1:
            done = _shared(stage, batches, count)
        # What a copy has failed at is done here, so that the user sees why.
        parts = [done[k] if k in done else fill(stage, batch()) for k, batch in enumerate(batches)]
    return {name: digest for part in parts for name, digest in part.items()}


def _shared(stage: Path, batches: Sequence[Batch], count: int) -> dict[int, Digests]:
    def work(process: int) -> dict[int, Digests]:
        start, done = len(batches) * ((process + 1) // 2 * 2 % count) // count, {}
        order = [*range(start, len(batches)), *range(start)]
        for k in reversed(order) if process % 2 else order:
            try:
                (board / f"batch-{k}").mkdir()  # only one process can
            except FileExistsError:
                continue
            done[k] = fill(stage, batches[k]())
        return done

    def hand_in(process: int) -> None:
        (board / str(process)).write_text(json.dumps(list(work(process).items())), "utf-8")

    with scratch(stage.parent) as board, ExitStack() as stack:
        outcomes = {k: stack.enter_context(_forked(partial(hand_in, k))) for k in range(1, count)}
        done = work(0)
        for process, succeeded in outcomes.items():
            if succeeded():
                done.update(json.loads((board / str(process)).read_bytes()))
    return done


@contextmanager
def _forked(work: Callable[[], None]) -> Iterator[Callable[[], bool]]:
    """Gives a function that waits for the copy, and says whether it did the work."""
    copies: list[int] = []

    def succeeded() -> bool:
        status = 1
        with suppress(ChildProcessError):  # the host program may ignore SIGCHLD
            status = os.waitpid(copies[0], 0)[1] if copies else 1
        copies.clear()
        return status == 0

    with suppress(OSError):
        copies.append(os.fork())
    if copies == [0]:
        try:
            work()
            os._exit(0)
        finally:
            os._exit(1)
    try:
        yield succeeded
    finally:
        for copy in copies:
            with suppress(ProcessLookupError):
                os.kill(copy, signal.SIGKILL)
        succeeded()
