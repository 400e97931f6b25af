"""What a proof for a general V needs to know of the model, by whichever method reaches it."""

from model.errors import Undecided
from reports.document import Proof
from verify.lemmas.citing import CitingProver
from verify.lemmas.standing import EXISTENCE, standing
from verify.smt.prover import Unproved


def premises(prover: CitingProver) -> Proof:
    """That the model meets the `FACTS`; else `Undecided`, with the reason."""
    try:
        queries = prover.about_model(standing)
    except (Unproved, Undecided) as error:
        raise Undecided(f"the paper's assumptions on the model were not established ({error})") from None
    method = "what it assumes of V is proved by z3"
    return Proof(engine="z3", method=method, queries=queries, pen_and_paper=[EXISTENCE])
