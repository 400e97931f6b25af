"""H1 to H6 for one model, outside a run."""

from model.flux.spec import ModelSpec
from model.shape import Shape
from verify.claims.hypotheses import claims
from verify.job import Job
from verify.lemmas.citing import CitingProver
from verify.lemmas.pointwise import decide_claim
from verify.profiles import PROFILES
from verify.running.verdicts import Weighing, weigh


def decide_hypotheses(model: ModelSpec) -> dict[str, Weighing]:
    """By id. A refuted one has the states at which it fails under `witness["point"]`."""
    prover = CitingProver(Job(model, Shape(2, 2), PROFILES["default"]))
    return {claim.id: weigh([decide_claim(prover, claim)]) for claim in claims(prover.job.shape)}
