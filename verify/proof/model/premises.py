"""What a proof for a general V needs to know of the model, by whichever method reaches it."""

from msgspec.structs import replace

from model.errors import Undecided
from reports.document import Proof
from verify.judge.evidence import Known
from verify.proof.model.assumption_proofs import EXISTENCE, standing
from verify.proof.model.calculus import facts_from_signs
from verify.proof.model.hypotheses_by_signs import by_signs
from verify.proof.smt.prover import Prover, Unproved


def premises(prover: Prover) -> Proof:
    """That the model meets the `FACTS`; else `Undecided`, with the reasons."""
    try:
        queries = prover.once(standing)
    except (Unproved, Undecided) as error:
        return _by_calculus(prover, str(error))
    method = "what it assumes of V is proved by z3"
    title = f"The model {prover.job.model.name} meets the standing assumptions"
    known = prover.shared(title, Known(queries=tuple(queries)))
    return Proof(engine="z3", method=method, lemmas=list(known.lemmas), pen_and_paper=[EXISTENCE])


def _by_calculus(prover: Prover, first_failure: str) -> Proof:
    try:
        proof = by_signs(prover.job.model, "H1", "H2", "H3", "H4", "H5", "H6")
    except Undecided as error:
        reasons = f"{first_failure}; {error}"
        raise Undecided(f"the paper assumes H1 to H6, which are not established here ({reasons})") from None
    return replace(
        proof,
        method=f"H1 to H6 are proved by {proof.method}",
        pen_and_paper=[*proof.pen_and_paper, EXISTENCE],
        lemmas=list(facts_from_signs(prover).lemmas),
    )
