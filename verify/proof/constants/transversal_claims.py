"""Decide κ < 1 for the model. Where it fails, the claims that assume it are vacuous."""

from msgspec.structs import replace

from cases.fields import written
from model.errors import Undecided
from model.flux.choice import is_algebraic
from reports.document import Proof
from verify.claim import Claim
from verify.claims.notation import TRANSVERSAL
from verify.judge.evidence import Evidence
from verify.proof.constants.kappa_range import lower_bound, range_certificate, transversality
from verify.proof.constants.supply_slopes import RATE, certificate
from verify.proof.model.premises import premises
from verify.proof.smt.prover import Prover
from verify.subjects.supply import LEFT_OUT


def _kappa(prover: Prover) -> tuple[bool, Proof]:
    """Whether κ < 1, and the proof of that on the model's range or a narrower one. Its method says which."""
    proof = Proof(
        engine="z3" if is_algebraic(prover.job.model) else "intervals", method="", pen_and_paper=[RATE]
    )
    try:
        found, known = transversality(prover.job.model, prover), prover.once(premises)
        proof.queries = certificate(prover, "kappa") if found.kappa_high < 1 else range_certificate(prover)
    except Undecided as error:
        return False, replace(proof, method=f"κ < 1 is proved on no range of w: {error}")
    proof.lemmas, proof.pen_and_paper = known.lemmas, [RATE, *known.pen_and_paper]
    return found.kappa_high < 1, replace(
        proof, method=found.summary, constants={"kappa": str(found.kappa_high)}
    )


def decide(prover: Prover, claim: Claim, _: object) -> Evidence | None:
    """One point with a value of 1 or more settles the matter, whatever else is known of the model."""
    holds, proof = prover.once(_kappa)
    if holds:
        proof = replace(proof, method=f"{proof.engine}: {proof.method}", hypotheses=list(LEFT_OUT))
        return (
            Evidence(claim=claim.id, engine=proof.engine, proof=proof) if claim.subject == "supply" else None
        )
    evidence = Evidence(claim=claim.id, engine=proof.engine, note=proof.method)
    try:
        low, case = lower_bound(prover.job.model)
    except ArithmeticError:
        return evidence
    if claim.subject == "supply":
        evidence.leads = [written(case)]
    elif low >= 1 and TRANSVERSAL in claim.hypotheses:
        point = ", ".join(f"{name} = {value}" for name, value in case["point"].items())
        method = f"the model is not transversal: (wR - w) s_w/s is at least {low} at {point}"
        shown = written(case["point"]) | {"κ is at least": str(low)}
        evidence.proof, evidence.vacuous = replace(proof, method=method, constants=shown), True
    return evidence
