"""Score cases against a claim, count them, and keep the worst. For arrays and single cases alike."""

from collections import Counter
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from model.batch.arrays import Array, difference, places
from model.errors import in_words
from reports.document import Search
from verify.claim import Claim
from verify.search.sources import Point, Source
from verify.solvers.answers import NoAnswer

CLEAR = 1e-3
"""A score above this is no rounding error, and is likely to outlast the rounding of its case."""
STEEP = 1000
"""The ratio at which a claim with a constant scores 0."""
_NOISE = 1e-8
"""Of the scale. Two sides that are both smaller may be rounding errors around 0."""
_CLASSES, _KEPT = 32, 3


class Lead(NamedTuple):
    score: float
    source: Source
    point: Point
    cell: str
    violated: bool
    """Else its ratio may be large, or it may only have come close."""


class Met(NamedTuple):
    """The cases that meet a claim's hypotheses."""

    lhs: Array
    rhs: Array
    scale: Any
    cells: Array
    classes: Array
    """Leads compete only within a class, lest rounding in one crowd out another. 0 is the plainest."""
    lead: Callable[[int], tuple[Source, Point, str]]


def scores(claim: Claim, lhs: Array, rhs: Array, scale: Any) -> Array:
    """From -1 to 1, and positive just where the claim looks false."""
    rhs = STEEP * rhs if claim.constant else rhs
    gap = difference(lhs, rhs) / (abs(lhs) + abs(rhs) + _NOISE * scale + 1e-300)
    if claim.relation in ("==", "!="):
        gap = abs(gap)
    gap = gap if claim.relation in ("<", "<=", "==") else -gap
    return np.where(gap == 0, 2 * CLEAR, gap) if claim.relation in ("<", ">", "!=") else gap


def _best_of_distinct_cells(cases: Array, found: Array, cells: Array) -> Iterator[int]:
    for _ in range(_KEPT):
        yield (best := int(cases[found[cases].argmax()]))
        if not len(cases := cases[cells[cases] != cells[best]]):
            return


class Tally:
    def __init__(self, claim: Claim) -> None:
        self.claim, self.cells = claim, Counter[str]()
        self.worst_ratio: float | None = None
        self._skipped, self._failures = Counter[str](), 0
        self._leads: dict[int, list[Lead]] = {}
        self._least = np.full(_CLASSES, -np.inf)

    def add(self, met: Met) -> Array:
        claim, (lhs, rhs, scale, cells, classes, _) = self.claim, met
        found = scores(claim, lhs, rhs, scale)
        if claim.constant:  # a right side that merely rounds to 0 must not hide the large ratios
            classes = classes + _CLASSES // 2 * (rhs == 0)
        higher = places(found > self._least.take(classes))
        for kind in np.bincount(kinds := classes[higher]).nonzero()[0].tolist() if len(higher) else ():
            for case in _best_of_distinct_cells(higher[kinds == kind], found, cells):
                violated = found[case] > 0 and not (claim.constant and rhs[case])
                self._keep(kind, Lead(float(found[case]), *met.lead(case), bool(violated)))
        if claim.relation[0] == "<" and (telling := (classes == 0) & (rhs > _NOISE * scale)).any():
            worst = float((lhs / rhs)[telling].max())
            self.worst_ratio = worst if self.worst_ratio is None else max(worst, self.worst_ratio)
        return found

    def _keep(self, kind: int, lead: Lead) -> None:
        ranked = sorted([*self._leads.get(kind, ()), lead], key=lambda lead: -lead.score)
        best = {(lead.source, lead.cell): lead for lead in reversed(ranked)}
        self._leads[kind] = kept = [lead for lead in ranked if best[lead.source, lead.cell] is lead][:_KEPT]
        self._least[kind] = kept[-1].score if len(kept) == _KEPT else min(kept[-1].score, 0)

    def skip(self, error: Exception, built: bool) -> None:
        """A case that could not be `built`, or on which the claim has no value."""
        if isinstance(error, ZeroDivisionError | NoAnswer):
            why = "the solver gives no answer" if isinstance(error, NoAnswer) else "a formula divides by zero"
        else:
            why, self._failures = f"no value was found ({in_words(error)})", self._failures + built
        self._skipped[why] += 1

    @property
    def left_out(self) -> list[str]:
        return [f"{count:,} cases are left out, where {why}" for why, count in self._skipped.most_common(3)]

    @property
    def doubt(self) -> str:
        """Failures may hide violations. A hypothesis on the model is in doubt wherever the model fails."""
        allowed = 0 if self.claim.id.startswith("H") else self.cells.total() // 20
        return self.left_out[0] if self._failures > allowed else ""

    def leads(self) -> list[Lead]:
        """The best of each class, plain classes first; then the second best, and so on."""
        by_class = [self._leads[kind] for kind in sorted(self._leads)]
        return [leads[rank] for rank in range(_KEPT) for leads in by_class if rank < len(leads)]

    def search(self, engine: str) -> Search:
        worst = None if self.worst_ratio is None else float(f"{self.worst_ratio:.6g}")
        return Search(engine=engine, cases=self.cells.total(), cells=dict(self.cells), worst_ratio=worst)
