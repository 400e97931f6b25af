"""The worst points met so far: a few to a cell, so memory is flat and the leads stay diverse."""

from typing import NamedTuple

import numpy as np

from cases.batch.space import LIMITS, Points, Space
from model.batch.arrays import Array, places

LEVELS = len(LIMITS)


class Lead(NamedTuple):
    score: float
    cell: int
    rungs: tuple[int, ...]


def lead_at(points: Points, case: int, score: float = 0.0) -> Lead:
    return Lead(score, int(points.cell[case]), tuple(points.rungs[:, case].tolist()))


def niches(space: Space, points: Points) -> Array:
    """Within a cell, cases compete only with those that are close to the same limit.

    Each limit has its own way to a large ratio, and rounding can lend faint cases scores that they lack.
    """
    return np.asarray(LEVELS * points.cell + space.limit(points))


class Records:
    """The highest score in each niche."""

    def __init__(self, space: Space) -> None:
        self._best = np.full(LEVELS * len(space.cells), -np.inf)
        self._rungs = np.zeros((space.size, len(self._best)), np.int16)
        # A tie between roads is fragile, so leads from open cells must not be crowded out by it.
        self._classes = (LEVELS * ~space.is_open[:, None] + np.arange(LEVELS)).ravel()

    def offer(self, points: Points, cases: Array, niche: Array, scores: Array) -> None:
        """`niche` and `scores` belong to `cases` of the points. NaN is no score."""
        higher = places(scores > self._best.take(niche))
        if len(higher):
            np.maximum.at(self._best, niche[higher], scores[higher])
            winners = higher[scores[higher] == self._best[niche[higher]]]
            won, first = np.unique(niche[winners], return_index=True)
            self._rungs[:, won] = points.rungs[:, cases[winners[first]]]

    def leads(self, each: int) -> list[Lead]:
        """The best few of each class, by class: open cells before ties, and in each, plain cases first."""
        held = places(self._best > -np.inf)
        held = held[np.argsort(-self._best[held], kind="stable")]
        chosen = (k for kind in range(2 * LEVELS) for k in held[self._classes[held] == kind][:each])
        return [
            Lead(float(self._best[k]), int(k // LEVELS), tuple(self._rungs[:, k].tolist())) for k in chosen
        ]
