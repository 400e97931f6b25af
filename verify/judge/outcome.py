"""Evaluate a claim on one table of quantities."""

import math
from collections.abc import Mapping
from functools import lru_cache
from typing import Any, NamedTuple

from model.expression.evaluate import RELATIONS, Arithmetic, Formula, compile_formula
from model.numbers.backend import Backend, Real
from verify.claim import Claim, Definitions, expanded


class Outcome(NamedTuple):
    lhs: Real
    rhs: Real
    violated: bool
    """For a claim with a constant, this is reading 7 (a): the right side is 0 and the left is positive."""

    @property
    def ratio(self) -> float:
        lhs, rhs = float(self.lhs), float(self.rhs)
        return lhs / rhs if rhs > 0 else math.inf if lhs > 0 else 0.0


@lru_cache(maxsize=8192)
def compiled(formula: str, definitions: Definitions, numbers: Backend) -> Formula:
    return compile_formula(expanded(formula, definitions), Arithmetic(numbers))


class Judge:
    def __init__(self, claim: Claim, numbers: Backend) -> None:
        self.claim, self.numbers = claim, numbers
        self._lhs, self._rhs, *self._hypotheses = (
            compiled(formula, claim.definitions, numbers)
            for formula in (claim.lhs, claim.rhs, *claim.hypotheses)
        )

    def __call__(self, quantities: Mapping[str, Any]) -> Outcome | None:
        """None where the claim says nothing: a hypothesis fails, or a formula divides by zero."""
        try:
            return self.sides(quantities)
        except ZeroDivisionError:
            return None

    def sides(self, quantities: Mapping[str, Any]) -> Outcome | None:
        if not all(holds(quantities) for holds in self._hypotheses):
            return None
        lhs, rhs = self._lhs(quantities), self._rhs(quantities)
        compare = self.numbers.compare
        if self.claim.constant:
            return Outcome(lhs, rhs, compare(lhs, 0) > 0 and compare(rhs, 0) == 0)
        return Outcome(lhs, rhs, not RELATIONS[self.claim.relation](compare(lhs, rhs), 0))


@lru_cache(maxsize=4096)
def judge_of(claim: Claim, numbers: Backend) -> Judge:
    return Judge(claim, numbers)
