"""From a history that violates a claim to a small witness."""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import Any

from model.numbers.backend import Backend
from model.numbers.rounded import FLOAT
from model.tracking.history import History
from verify.histories.run import capped, history_of
from verify.judge import Outcome
from verify.search.paths import changed
from verify.search.refuter import Refuter
from verify.search.shrink import shrink
from verify.subjects import Case
from verify.witness import Counterexample


class HistoryRefuter(Refuter):
    """Each look at a case is a whole run of the tracker, so it drops pieces first and shrinks in floats."""

    def refute(self, cases: Iterable[Case], worst: bool = False) -> dict[str, Any] | None:
        """The worst history is a long one, which no reader could check, so only the simplest is kept."""
        return None if worst else super().refute(cases)

    def promising(self, case: Case) -> bool:
        """Events at one time would ask exact arithmetic to prove them tied, which is often out of reach."""
        return self._severity(case, FLOAT) > 0 and not _has_ties(history_of(capped(case), self.setting))

    def _examples(self, case: Case, share: float) -> Iterator[Counterexample]:
        if self.promising(case):
            yield Counterexample(self._pruned(shrink(self._pruned(case), self.promising)))
        if self._severity(case, FLOAT) > 0:
            yield Counterexample(case)

    def _outcomes(self, case: Case, numbers: Backend) -> list[Outcome]:
        return super()._outcomes(capped(case), numbers)

    def _pruned(self, case: Case) -> Case:
        while smaller := next(filter(self.promising, _with_a_piece_less(case)), None):
            case = smaller
        return case


def _with_a_piece_less(case: Case) -> Iterator[Case]:
    for side in ("incoming", "outgoing"):
        for place, road in enumerate(case[side], 1):
            pieces, bare = road.get("further", []), {key: x for key, x in road.items() if key != "further"}
            for k in range(len(pieces)):
                rest = pieces[:k] + pieces[k + 1 :]
                yield changed(case, {f"{side}.{place}": bare | ({"further": rest} if rest else {})})


def _has_ties(history: History) -> bool:
    arrivals = [p.time for p in history.passages for fronts in p.absorbed for _ in fronts]
    meetings = {front.mothers: front.born for front in history.fronts if front.mothers}
    times = sorted([*arrivals, *meetings.values()])
    return any(len(mothers) > 2 for mothers in meetings) or any(
        FLOAT.compare(*pair) == 0 for pair in pairwise(times)
    )
