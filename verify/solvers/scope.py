"""Which claims are put to which solver."""

from collections.abc import Collection

from verify.claim import Claim
from verify.claims.catalogue import is_ours, matches
from verify.claims.protocol import AGREES, is_agrees, is_answers
from verify.solvers.registry import APRSOM, TILTED

_OF_ANY_SOLVER = (
    *("solver", "P", "node", "existence"),
    *("returning.pairs", "returning.pairs_free", "returning.outgoing"),
)
"""The other claims speak of the model, of waves along a road, or of APRSOM's own cases and constants."""


def speaks_of_any_solver(claim: Claim) -> bool:
    return not is_ours(claim.id) or any(matches(claim.id, group) for group in _OF_ANY_SOLVER)


def speaks_of(claim: Claim, solver: str) -> bool:
    if is_ours(claim.id) and matches(claim.id, TILTED):
        return solver == TILTED
    return solver == APRSOM or speaks_of_any_solver(claim)


def is_put_to(claim: Claim, solver: str, ids: Collection[str]) -> bool:
    """A solver may differ from APRSOM by design, so `solver.agrees` comes only by its full id."""
    if solver == APRSOM:
        return speaks_of(claim, solver) and not (is_answers(claim) or is_agrees(claim))
    return (AGREES.id in ids or claim.id in ids) if is_agrees(claim) else speaks_of(claim, solver)
