"""Claims under the screen: which cases meet their hypotheses, and how close those come to a violation."""

from collections.abc import Sequence
from functools import cache, cached_property
from typing import Any

import numpy as np

from cases.batch.space import Points, Space
from model.batch.arrays import Array, pick, places
from model.expression.evaluate import Formula, compile_formula
from model.expression.syntax import Node
from verify.claim import Claim
from verify.screening.algebra import ARRAYS
from verify.screening.records import LEVELS, Lead, Records, lead_at
from verify.subjects import Quantities

_EXAMPLES = 3


@cache
def _compiled(node: Node) -> Formula:
    """Equal formulas become one object, so that claims share the work on them."""
    return compile_formula(node, ARRAYS)


class Selection(dict[str, Any]):
    """The quantities of some cases of a chunk, each picked out when it is first asked for."""

    def __init__(self, whole: Quantities, cases: Array, niches: Array) -> None:
        self.whole, self.cases, self._niches = whole, cases, niches
        self._values: dict[Formula, Array] = {}
        self._narrower: dict[Formula, Selection] = {}

    def __missing__(self, name: str) -> Any:
        value = self[name] = pick(self.whole[name], self.cases)
        return value

    @cached_property
    def niches(self) -> Array:
        return self._niches.take(self.cases)

    @cached_property
    def counts(self) -> Array:
        """By cell, up to the last that occurs."""
        return np.bincount(self.niches // LEVELS)

    def value(self, formula: Formula) -> Array:
        if formula not in self._values:
            value = formula(self)
            self._values[formula] = value if np.ndim(value) else np.full(len(self.cases), value)
        return self._values[formula]

    def meeting(self, hypotheses: Sequence[Formula]) -> "Selection":
        if not hypotheses or not len(self.cases):
            return self
        first = hypotheses[0]
        if first not in self._narrower:
            self._narrower[first] = self.where(self.value(first))
        return self._narrower[first].meeting(hypotheses[1:])

    def where(self, mask: Array) -> "Selection":
        return self if mask.all() else Selection(self.whole, self.cases.take(places(mask)), self._niches)


class Watch:
    """One claim, with the count of the cases that bore on it and the worst of them."""

    def __init__(self, claim: Claim, space: Space) -> None:
        self.claim = claim
        formulas = claim.lhs, claim.rhs, *claim.hypotheses
        self._lhs, self._rhs, *self._hypotheses = (_compiled(claim.expand(text)) for text in formulas)
        self.violations, self.ratios = Records(space), Records(space)
        """Apart, so that a right side that merely rounds to 0 cannot crowd out the large ratios."""
        self.counts = np.zeros(len(space.cells), int)
        self.examples: list[Lead] = []
        """A few cases that met the hypotheses."""

    def add(self, points: Points, chunk: Selection, counted: bool) -> None:
        met = chunk.meeting(self._hypotheses)
        if len(met.cases):  # the claim says nothing where a side has no value
            met = met.where(np.isfinite(met.value(self._lhs) + met.value(self._rhs)))
        if len(met.cases):
            self._keep_worst(points, met)
            self.examples += [lead_at(points, case) for case in met.cases[: _EXAMPLES - len(self.examples)]]
            if counted:
                self.counts[: len(met.counts)] += met.counts

    def _keep_worst(self, points: Points, met: Selection) -> None:
        relation, lhs, rhs = self.claim.relation, met.value(self._lhs), met.value(self._rhs)
        bad = places((lhs > 0) & (rhs == 0) if self.claim.constant else ~ARRAYS.compare(relation, lhs, rhs))
        if len(bad):
            self.violations.offer(points, met.cases[bad], met.niches[bad], abs(lhs[bad] - 1.0 * rhs[bad]))
        if relation[0] in "<>":
            low, high = (lhs, rhs) if relation[0] == "<" else (rhs, lhs)
            self.ratios.offer(points, met.cases, met.niches, np.where(high > 0, low / high, np.nan))
