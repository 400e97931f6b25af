"""Claims about a few states of one model: H1 to H6 and the lemmas. They hold or fail whatever the solver."""

from collections.abc import Sequence

from verify.catalogue import for_model
from verify.claim import Claim
from verify.evidence import Findings
from verify.job import Job, Task
from verify.lemmas.citing import CitingProver
from verify.lemmas.pointwise import decide_claim

APRSOM_ONLY = False

_CLAIMS_A_TASK = 20


def plan(job: Job, claims: Sequence[Claim]) -> list[Task]:
    parts = (tuple(claims[k : k + _CLAIMS_A_TASK]) for k in range(0, len(claims), _CLAIMS_A_TASK))
    return [Task(f"{part[0].id} to {part[-1].id}", _decide, job, part, cost=len(part) / 15) for part in parts]


def _decide(job: Job, claims: Sequence[Claim]) -> Findings:
    prover = CitingProver(job)
    return prover.findings([decide_claim(prover, for_model(claim, job.model)) for claim in claims])
