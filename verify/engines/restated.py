"""(P1) needs no repair, so the repaired theorem takes over its proof."""

from collections.abc import Sequence
from dataclasses import replace

from model.errors import Undecided
from verify.claim import Claim
from verify.engines import solver_proofs
from verify.evidence import Findings
from verify.job import Job, Task
from verify.repair.slopes import constant

APRSOM_ONLY = True

_GROUP = "repaired."


def plan(job: Job, claims: Sequence[Claim]) -> list[Task]:
    return [Task("(P1) in the repaired theorem", _prove, job, tuple(claims))]


def _prove(job: Job, claims: Sequence[Claim]) -> Findings:
    """On a model that is not transversal, the engine `transversality` speaks for these claims."""
    try:
        if constant(job.model, "kappa") >= 1:
            return Findings()
    except Undecided:
        return Findings()
    (task,) = solver_proofs.plan(job, [replace(claim, id=claim.id.removeprefix(_GROUP)) for claim in claims])
    findings = task.run()
    for piece in findings.evidence:
        piece.claim = _GROUP + piece.claim
    return findings
