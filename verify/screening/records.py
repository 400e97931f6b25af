"""The worst points met so far. There are few, whatever the number of cases, so memory stays flat."""

from typing import NamedTuple

import numpy as np

from cases.batch.space import Points
from model.batch.arrays import Array, places

_CELLS = 12


class Lead(NamedTuple):
    score: float
    cell: int
    rungs: tuple[int, ...]


def lead_at(points: Points, case: int, score: float = 0.0) -> Lead:
    return Lead(score, int(points.cell[case]), tuple(points.rungs[:, case].tolist()))


class Records:
    """The highest score in each of the highest-scoring cells. One to a cell keeps the leads diverse."""

    def __init__(self) -> None:
        self.leads: list[Lead] = []

    def offer(self, points: Points, cases: Array, scores: Array) -> None:
        """`scores` belong to `cases` of the points. NaN is no score."""
        floor = self.leads[-1].score if len(self.leads) == _CELLS else -np.inf
        high = places(scores > floor)
        if not len(high):
            return
        cases, scores = cases.take(high), scores.take(high)
        cells = points.cell.take(cases)
        held = {lead.cell: lead for lead in self.leads}
        best = np.full(max([int(cells.max()), *held]) + 1, -np.inf)
        best[list(held)] = [np.nextafter(lead.score, np.inf) for lead in self.leads]
        np.maximum.at(best, cells, scores)
        winners = places(scores == best.take(cells))
        winners = winners[np.unique(cells[winners], return_index=True)[1]]
        for k in winners[np.argsort(-scores[winners], kind="stable")[:_CELLS]]:
            held[int(cells[k])] = lead_at(points, cases[k], float(scores[k]))
        self.leads = sorted(held.values(), reverse=True)[:_CELLS]
