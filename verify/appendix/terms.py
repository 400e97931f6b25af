"""Formulas as z3 terms, with as little written out as a step of a proof needs.

A name that stays opaque is a free variable. That only makes the step more general.
"""

import re
from functools import cache
from typing import Any

import z3

from model.expression.evaluate import compile_formula
from model.expression.syntax import parse
from verify.appendix.facts import EQUATIONS
from verify.claim import Claim
from verify.claims.appendix.vocabulary import DEFINITIONS
from verify.smt.terms import Z3Algebra

_SHIFT = re.compile(r"\babs\(wh([34]) - w\1\)")
_SHIFTS = {f"shift{j}": f"abs(wh{j} - w{j})" for j in (3, 4)}
_MEANINGS = {
    **{name: _SHIFT.sub(r"shift\1", formula) for name, formula in EQUATIONS.items()},
    **dict(DEFINITIONS),
    **_SHIFTS,
}

SHARED = Claim("", "", "", "interaction", "0", "==", "0", definitions=(*DEFINITIONS, *_SHIFTS.items()))
"""Its `expand` writes out what `spelled` leaves abbreviated."""


def spelled(claim: Claim, formula: str) -> str:
    """A formula of the claim in the names that a `Scope` knows; `shift3` is |ŵ3 - w3|."""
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


class Scope(dict[str, Any]):
    """The term of each formula, a name being the shortest kind."""

    def __init__(self, opaque: frozenset[str]) -> None:
        self._opaque = opaque

    def __missing__(self, formula: str) -> Any:
        node = parse(formula)
        if node.op != "name":
            term = compile_formula(node, Z3Algebra())(self)
        elif node.name in _MEANINGS and node.name not in self._opaque:
            term = self[_MEANINGS[node.name]]
        else:
            term = z3.Real(node.name)
        self[formula] = term
        return term


@cache
def scope(opaque: frozenset[str]) -> Scope:
    return Scope(opaque)
