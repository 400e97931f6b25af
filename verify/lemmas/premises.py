"""What a proof for a general V needs to know of the model, by whichever method reaches it."""

from model.errors import Undecided
from reports.document import Proof
from verify.lemmas.citing import CitingProver
from verify.lemmas.facts import FACTS
from verify.lemmas.smooth import by_signs
from verify.lemmas.standing import EXISTENCE, standing
from verify.smt.prover import Unproved


def premises(prover: CitingProver) -> Proof:
    """That the model meets the `FACTS`; else `Undecided`, with the reasons."""
    try:
        queries = prover.about_model(standing)
    except (Unproved, Undecided) as error:
        return _by_calculus(prover, str(error))
    method = "what it assumes of V is proved by z3"
    return Proof(engine="z3", method=method, queries=queries, pen_and_paper=[EXISTENCE])


def _by_calculus(prover: CitingProver, first_failure: str) -> Proof:
    try:
        proof = by_signs(prover.job.model, "H1", "H2", "H3", "H4", "H5", "H6")
    except Undecided as error:
        reasons = f"{first_failure}; {error}"
        raise Undecided(f"the paper assumes H1 to H6, which are not established here ({reasons})") from None
    follows = f"From H1 to H6 it follows that {'; '.join(fact.name for fact in FACTS)}."
    method = f"H1 to H6 are proved by {proof.method}"
    steps = [*proof.pen_and_paper, EXISTENCE, follows]
    return Proof(engine="sympy", method=method, pen_and_paper=steps, constants=proof.constants)
