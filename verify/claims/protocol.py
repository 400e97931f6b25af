"""What is asked of a solver other than APRSOM, beyond the paper: an answer, and on request APRSOM's."""

from model.shape import Shape
from verify.claim import Claim
from verify.claims.catalogue import with_variants

ANSWERS = Claim(
    "solver.answers",
    "The solver answers: it does not raise, hang or return nonsense",
    "Def. 3.2",
    subject="answer",
    lhs="failures",
    relation="==",
    rhs="0",
    engines=("answers",),
)
AGREES = Claim(
    "solver.agrees",
    "The solver gives APRSOM's answer",
    "Def. 4.2",
    subject="answer",
    lhs="aprsom_distance",
    relation="==",
    rhs="0",
    engines=("answers",),
    hypotheses=("answered",),
    readings=(1, 2, 3, 4),
    note="Checked only on request: a solver may differ from APRSOM by design.",
)
ANSWERS_ON_LANES, AGREES_ON_LANES = (
    claim for claim in with_variants([ANSWERS, AGREES], Shape(1, 1)) if claim.variant == "lanes"
)


def is_answers(claim: Claim) -> bool:
    return claim.id in (ANSWERS.id, ANSWERS_ON_LANES.id)


def is_agrees(claim: Claim) -> bool:
    return claim.id in (AGREES.id, AGREES_ON_LANES.id)


def claims(shape: Shape) -> list[Claim]:
    return [ANSWERS, AGREES, ANSWERS_ON_LANES, AGREES_ON_LANES]
