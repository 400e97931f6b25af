"""The appendix's lines. One task a model, since its claims share their cells, witnesses and lemmas."""

from collections.abc import Sequence

from verify.claim import Claim
from verify.evidence import Findings
from verify.job import Job, Task

APRSOM_ONLY = True


def plan(job: Job, claims: Sequence[Claim]) -> list[Task]:
    return [Task("appendix", _audit, job, tuple(claims), cost=1 + len(claims) / 25, team="appendix")]


def _audit(job: Job, claims: Sequence[Claim]) -> Findings:
    from verify.appendix.audit import Audit

    return Audit(job, claims).findings()
