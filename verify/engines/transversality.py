"""Decide κ < 1 for the model. Where it fails, the claims that assume it are vacuous."""

from collections.abc import Sequence

from msgspec.structs import replace

from model.errors import Undecided
from model.flux.choice import is_algebraic
from reports.document import Proof
from verify.claim import Claim
from verify.evidence import Evidence, Findings
from verify.job import Job, Task
from verify.lemmas.citing import CitingProver
from verify.lemmas.premises import premises
from verify.repair.slopes import certificate
from verify.repair.transversality import lower_bound, range_certificate, transversality
from verify.repair.vocabulary import TRANSVERSAL
from verify.search.refuter import Refuter
from verify.subjects.supply import LEFT_OUT

APRSOM_ONLY = False

_RATE = (
    "In a queue s = ρ†v, so s_w/s = -V_w/(ρV_ρ) at U†; at capacity it is the derivative of log Q(σ(w), w). "
    "The finitely many w at which σ crosses a kink are left out: they change no chord of s."
)


def plan(job: Job, claims: Sequence[Claim]) -> list[Task]:
    return [Task("transversality", _decide, job, tuple(claims))]


def _decide(job: Job, claims: Sequence[Claim]) -> Findings:
    prover, engine = CitingProver(job), "z3" if is_algebraic(job.model) else "intervals"
    proof = Proof(engine=engine, method="", pen_and_paper=[_RATE])
    try:
        found, known = transversality(job.model), premises(prover)
        holds, note = found.kappa_high < 1, found.summary
        proof.queries = [
            *known.queries,
            *(certificate(prover, "kappa") if holds else range_certificate(prover)),
        ]
        proof.pen_and_paper += known.pen_and_paper
    except Undecided as error:
        holds, note = False, f"κ < 1 is proved on no range of w: {error}"
    if holds:
        proof.method, proof.constants = f"{engine}: {note}", {"kappa": str(found.kappa_high)}
        proof.hypotheses = list(LEFT_OUT)
        own = [Evidence(claim=c.id, engine=engine, proof=proof) for c in claims if c.subject == "supply"]
        return prover.findings(own)
    return prover.findings([_without(claim, job, proof, note) for claim in claims])


def _without(claim: Claim, job: Job, proof: Proof, note: str) -> Evidence:
    """One point with a value of 1 or more settles the matter, whatever else is known of the model."""
    evidence = Evidence(claim=claim.id, engine=proof.engine, note=note)
    try:
        low, case = lower_bound(job.model)
    except ArithmeticError:
        return evidence
    if claim.subject == "supply":
        evidence.witness = Refuter(claim, job).refute([case], worst=True)
    elif low >= 1 and TRANSVERSAL in claim.hypotheses:
        point = ", ".join(f"{name} = {value}" for name, value in case["point"].items())
        method = f"the model is not transversal: (wR - w) s_w/s is at least {low} at {point}"
        shown = {name: str(x) for name, x in case["point"].items()} | {"κ is at least": str(low)}
        evidence.proof, evidence.vacuous = replace(proof, method=method, constants=shown), True
    return evidence
