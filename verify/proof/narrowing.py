"""Where a model is not transversal, prove the repaired theorem for the range of w on which it is."""

from collections.abc import Callable
from dataclasses import replace

from model.errors import Undecided
from model.flux.choice import is_quadratic
from verify.claim import Claim
from verify.claims.catalogue import matches
from verify.claims.notation import TRANSVERSAL
from verify.judge.evidence import Evidence, Known, Narrowing
from verify.proof.constants.kappa_range import plain, transversality
from verify.proof.constants.supply_slopes import constants
from verify.proof.smt.prover import Prover, Unproved

Decide = Callable[[Prover, Claim, Known | str], Evidence | None]


def _narrowed(prover: Prover) -> tuple[Prover, Narrowing] | None:
    """Past square roots, a second set of constants would cost more than the run's other proofs."""
    model = prover.job.model
    if not is_quadratic(model):
        return None
    found = transversality(model, prover)
    if found.kappa_low < 1 or found.w_range[0] == found.w_range[1]:
        return None
    low, high = map(plain, found.w_range)
    narrow = replace(model, name=f"{model.name[:30]} with w in [{low}, {high}]"[:80], w_range=found.w_range)
    return prover.about(narrow), Narrowing((low, high), list(constants(narrow).items()))


def or_on_transversal_range(decide: Decide) -> Decide:
    """The narrower model is a model like any other: `decide` shows all its needs anew, κ < 1 among them."""

    def decided(prover: Prover, claim: Claim, known: Known | str) -> Evidence | None:
        whole = decide(prover, claim, known)
        if whole or not (matches(claim.id, "repaired") and TRANSVERSAL in claim.hypotheses):
            return whole
        try:
            narrowed = prover.once(_narrowed)
            piece = narrowed and decide(narrowed[0], claim, known)
        except (Unproved, Undecided):
            return None
        if not (narrowed and piece and piece.proof):
            return None
        piece.narrowing = narrowed[1]
        low, high = piece.narrowing.w_range
        piece.proof.hypotheses.append(
            f"Each w lies in [{low}, {high}], whose ends are wL and wR here. On the model's whole range"
            " κ < 1 fails, and the claim says nothing."
        )
        return piece

    return decided
