"""Screening of interactions over arrays."""

from collections.abc import Sequence

from verify.claim import Claim
from verify.job import Job, Task

APRSOM_ONLY = True


def plan(job: Job, claims: Sequence[Claim]) -> list[Task]:
    return []
