"""Formulas as z3 terms, with as little written out as a step of a proof needs.

A name that stays opaque is a free variable. That only makes the step more general.
"""

import re
from functools import cache

from model.expression.syntax import parse
from verify.claim import Claim
from verify.claims.appendix.vocabulary import DEFINITIONS
from verify.proof.appendix.line_premises import EQUATIONS
from verify.proof.deduction import Terms

_SHIFT = re.compile(r"\babs\(wh([34]) - w\1\)")
SHIFTS = {f"shift{j}": f"abs(wh{j} - w{j})" for j in (3, 4)}
_MEANINGS = {
    **{name: _SHIFT.sub(r"shift\1", formula) for name, formula in EQUATIONS.items()},
    **dict(DEFINITIONS),
    **SHIFTS,
}


def spelled(claim: Claim, formula: str) -> str:
    """A formula of the claim in the names that `terms` knows; `shift3` is |ŵ3 - w3|."""
    shared = set(claim.definitions) & set(DEFINITIONS)
    for name, meaning in reversed(claim.definitions):
        if (name, meaning) not in shared:
            formula = re.sub(rf"\b{name}\b", f"({meaning})", formula)
    return _SHIFT.sub(r"shift\1", formula)


@cache
def cell_of(claim: Claim) -> tuple[str, ...]:
    return tuple(spelled(claim, hypothesis) for hypothesis in claim.hypotheses)


@cache
def names(formula: str) -> frozenset[str]:
    return parse(formula).names()


@cache
def terms(opaque: tuple[str, ...] = ()) -> Terms:
    return Terms({name: meaning for name, meaning in _MEANINGS.items() if name not in opaque})
