"""Decide κ < 1 for the model. Where it fails, the claims that assume it are vacuous."""

from collections.abc import Sequence

from model.errors import Undecided
from model.flux.choice import is_algebraic
from reports.document import Proof
from verify.claim import Claim
from verify.evidence import Evidence, Findings
from verify.job import Job, Task
from verify.lemmas.citing import CitingProver
from verify.lemmas.premises import premises
from verify.repair.slopes import certificate
from verify.repair.transversality import Transversality, range_certificate, transversality
from verify.repair.vocabulary import TRANSVERSAL
from verify.search.refuter import Refuter

APRSOM_ONLY = False

_RATE = (
    "In a queue s = ρ†v, so s_w/s = -V_w/(ρV_ρ) at U†; at capacity it is the derivative of log Q(σ(w), w)."
)


def plan(job: Job, claims: Sequence[Claim]) -> list[Task]:
    return [Task("transversality", _decide, job, tuple(claims))]


def _decide(job: Job, claims: Sequence[Claim]) -> Findings:
    prover, engine = CitingProver(job), "z3" if is_algebraic(job.model) else "intervals"
    try:
        found, known = transversality(job.model), premises(prover)
        holds = found.kappa_high < 1
        queries = prover.about_model(certificate, "kappa") if holds else range_certificate(prover)
    except Undecided as error:
        return Findings(evidence=[Evidence(claim=c.id, engine=engine, note=str(error)) for c in claims])
    proof = Proof(
        engine=engine,
        method=f"{engine}: {found.summary}",
        constants={"kappa": str(found.kappa_high)} if holds else {},
        pen_and_paper=[*known.pen_and_paper, _RATE],
        queries=[*known.queries, *queries],
    )
    own = [_verdict(claim, job, found, proof) for claim in claims if claim.subject == "supply"]
    vacuous = found.kappa_low >= 1
    rest = [
        Evidence(
            claim=c.id, engine=engine, proof=proof if vacuous else None, vacuous=vacuous, note=found.summary
        )
        for c in claims
        if TRANSVERSAL in c.hypotheses and not holds
    ]
    return prover.findings([*own, *rest])


def _verdict(claim: Claim, job: Job, found: Transversality, proof: Proof) -> Evidence:
    if found.kappa_high < 1:
        return Evidence(claim=claim.id, engine=proof.engine, proof=proof)
    witness = Refuter(claim, job).refute([found.case], worst=True)
    return Evidence(claim=claim.id, engine=proof.engine, witness=witness, note=found.summary)
