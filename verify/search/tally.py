"""Count the cases that bear on a claim, and keep the worst of them."""

import math
from collections import Counter
from collections.abc import Mapping
from typing import Any, Generic, TypeVar

from model.numbers.rounded import FLOAT
from reports.document import Search
from verify.claim import Claim
from verify.judge import Outcome, judge_of
from verify.solvers.answers import NoAnswer

Lead = TypeVar("Lead")


class Tally(Generic[Lead]):
    def __init__(self, claim: Claim) -> None:
        self.claim, self.judge = claim, judge_of(claim, FLOAT)
        self.cells: Counter[str] = Counter()
        self.worst_ratio: float | None = None
        self._worst: dict[str, tuple[float, Lead]] = {}

    def outcome(self, quantities: Mapping[str, Any]) -> Outcome | None:
        """Quantities are worked out on demand, so this is where a user's solver may give no answer."""
        try:
            return self.judge(quantities)
        except NoAnswer:
            return None

    def add(self, cell: str, quantities: Mapping[str, Any], lead: Lead) -> tuple[float, bool] | None:
        """(badness, whether it is worth following), or None if the claim does not speak of this case."""
        outcome = self.outcome(quantities)
        if outcome is None:
            return None
        self.cells[cell] += 1
        if self.claim.relation in ("<", "<=") and outcome.rhs > 0 and math.isfinite(ratio := outcome.ratio):
            self.worst_ratio = ratio if self.worst_ratio is None else max(self.worst_ratio, ratio)
        badness = self.judge.badness(outcome)
        suspect = outcome.violated or (self.claim.constant and badness > 0)
        if suspect and (cell not in self._worst or badness > self._worst[cell][0]):
            self._worst[cell] = (badness, lead)
        return badness, suspect

    def leads(self, count: int) -> list[Lead]:
        """The worst case of each of the worst cells."""
        return [lead for _, lead in sorted(self._worst.values(), key=lambda entry: -entry[0])[:count]]

    def search(self, engine: str) -> Search:
        worst = None if self.worst_ratio is None else float(f"{self.worst_ratio:.6g}")
        return Search(engine=engine, cases=self.cells.total(), cells=dict(self.cells), worst_ratio=worst)
