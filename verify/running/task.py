"""The units of a run."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from verify.claim import Claim
from verify.job import Job
from verify.judge.evidence import Findings


@dataclass(frozen=True)
class Task:
    """`function(job, claims, *arguments)`, in any process. All of it must pickle."""

    name: str
    """It labels the progress bar and any failure."""
    function: Callable[..., Findings]
    job: Job
    claims: tuple[Claim, ...]
    arguments: tuple[Any, ...] = ()
    cost: float = 1.0
    """Rough seconds, with those of the tasks that wait for it. Long tasks start first."""
    role: Literal["derive", "prove", "search"] = "search"
    """Searches start last, so that a slow one holds back no proof."""

    @property
    def budget(self) -> float:
        """In CPU seconds. What is derived for every model is the same work in each run, and needs none."""
        return math.inf if self.role == "derive" else self.job.budget

    def run(self) -> Findings:
        return self.function(self.job, self.claims, *self.arguments)


class Stage(NamedTuple):
    """A task that may have to wait. `prepare` then fits it to the findings of the stages that it `needs`."""

    task: Task
    needs: tuple[int, ...] = ()
    prepare: Callable[[Task, list[Findings]], Task] = lambda task, earlier: task
