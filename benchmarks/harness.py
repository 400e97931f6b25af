"""What the benchmarks share: a row of the table, and ways to measure."""

import gc
import time
import tracemalloc
from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Row:
    what: str
    against: str
    ratio: float
    target: float
    at_most: bool = False
    """The target is a ceiling, not a floor."""
    detail: str = ""
    """The two figures behind the ratio."""

    @property
    def holds(self) -> bool:
        return self.ratio <= self.target if self.at_most else self.ratio >= self.target


def cpu_seconds(*works: Callable[[], object], repeats: int = 3) -> list[float]:
    """The least CPU time of each piece of work. They take turns, so that a busy spell hits all alike."""
    times: list[list[float]] = [[] for _ in works]
    for _ in range(repeats):
        for work, taken in zip(works, times, strict=True):
            gc.collect()
            start = time.process_time()
            work()
            taken.append(time.process_time() - start)
    return [min(taken) for taken in times]


def peak_bytes(work: Callable[[], object]) -> int:
    """The most memory that the work holds at once in Python objects and numpy arrays."""
    gc.collect()
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
