"""What a proof for a general V needs to know of the model, by whichever method reaches it."""

from msgspec.structs import replace

from model.errors import Undecided
from model.flux.choice import is_quadratic
from reports.document import Proof
from verify.judge.evidence import Known
from verify.proof.deduction import together
from verify.proof.model.assumption_proofs import EXISTENCE, prove_fact, standing
from verify.proof.model.assumptions import FACTS, STRICT, Fact
from verify.proof.model.calculus import facts_from_signs, is_product, of_a_product
from verify.proof.model.hypotheses_by_signs import CONCAVE, GROWS, STOPS, STRICTLY_CONCAVE, by_signs
from verify.proof.smt.prover import Prover, Unproved


def premises(prover: Prover, strict: bool = False) -> Proof:
    """That the model meets the `FACTS`, and with `strict` the `STRICT` ones too; else `Undecided`."""
    methods, reasons = [_by_z3, _by_calculus], []
    for method in methods if is_quadratic(prover.job.model) else reversed(methods):  # the quicker first
        try:
            return method(prover, strict)
        except (Unproved, Undecided) as error:
            reasons.append(str(error))
    raise Undecided(f"the paper assumes H1 to H6, which are not established here ({'; '.join(reasons)})")


def of_this_model(prover: Prover, fact: Fact) -> Known:
    """For a model that meets the `FACTS`: from its formulas, or else because its V is a product."""
    try:
        return Known(queries=(prove_fact(prover, fact),))
    except (Unproved, Undecided):
        if not is_product(prover.job.model):
            raise
    strict = prover.once(premises, True)
    grounds = Known(lemmas=tuple(strict.lemmas), theorems=tuple(strict.pen_and_paper))
    return together(grounds, of_a_product(prover, fact))


def _by_z3(prover: Prover, strict: bool) -> Proof:
    name, lemmas = prover.job.model.name, list[str]()
    titles = {FACTS: f"The model {name} meets the standing assumptions"}
    titles |= {STRICT: f"The model {name} has no flat speed and no flat top"} if strict else {}
    for facts, title in titles.items():
        lemmas += prover.shared(title, Known(queries=tuple(prover.once(standing, facts)))).lemmas
    method = "what it assumes of V is proved by z3"
    return Proof(engine="z3", method=method, lemmas=lemmas, pen_and_paper=[EXISTENCE])


def _by_calculus(prover: Prover, strict: bool) -> Proof:
    proof = by_signs(prover.job.model, STOPS, STRICTLY_CONCAVE if strict else CONCAVE, GROWS)
    return replace(
        proof,
        method=f"what it assumes of V is proved by {proof.method}",
        pen_and_paper=[*proof.pen_and_paper, EXISTENCE],
        lemmas=list(facts_from_signs(prover, strict).lemmas),
    )
