from pathlib import Path

from model.shape import read_shape
from tests.inputs import model
from tests.verify.runs import BRIEF, QUICK, claim_of, evidence_in, planned, weighed
from verify.job import Job
from verify.proof import any_solver
from verify.running.stages import stages
from verify.subjects.admission import admitted

MERGES, FOOLING = (Path(__file__).with_name(f"{name}.py") for name in ("merges", "fooling"))
FOUR = ["node.demand", "node.supply", "node.no_holding", "node.invariance"]


def symbolic(claims, solver="aprsom", shape="2x1", on="lwr"):
    """The evidence of this engine alone, so that no search can cover up a wrong proof."""
    shape = read_shape(shape)
    claims = [
        claim_of(claim, shape) if isinstance(claim, str) else admitted(claim, shape) for claim in claims
    ]
    findings = any_solver.prove(Job(model(on), shape, QUICK, solver=str(solver)), claims)
    return {piece.claim: piece for piece in findings.evidence}


def proved(claims, *arguments, **options):
    """Those without a proof come with the reason, for the message of a failed test."""
    found = symbolic(claims, *arguments, **options)
    return {name: bool(piece.proof) or piece.obstacle for name, piece in found.items()}


def decided(ids, solver="aprsom", shape="2x1", on="lwr", **options):
    """With the judge. A plan adds `solver.answers`, which is always searched, so it is kept only if named."""
    plan = planned(ids, solver, shape, model(on), profile=BRIEF, engines=("symbolic",), **options)
    chosen = {job: [c for c in claims if c.id in ids or not ids] for job, claims in plan.claims.items()}
    return weighed(evidence_in(stages(chosen, ("symbolic",))))
