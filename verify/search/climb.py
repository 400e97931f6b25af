"""Climb toward a violation, or toward hypotheses, that a sample is too coarse to hit."""

from collections.abc import Iterator

import numpy as np

from cases.batch.space import RUNGS, Points
from model.batch.arrays import Array, places
from verify.search.survey import SILENT, Survey
from verify.search.tally import CLEAR, Tally

_HIGH = 0.9
"""A first ascent on a claim with a constant ends at this score. If it yields no family, the next go on."""
_SHORT = 4
"""Ascents after this many are twice as long: a violation in a corner of its cell is a long way off."""
_STRENGTH = -3
"""The rung of a wave's strength. The worst cases hug the edge of their cell, so it moves often."""


def climb(survey: Survey, tally: Tally, points: Points, scores: Array, ascents: int) -> Iterator[None]:
    """From the points with these scores. It pauses after each ascent, for the leads to be followed.

    Many lineages climb apart, since most end on a ridge at 0. Some start at the best of each kind, and the
    others at any that come as near to meeting the hypotheses.
    """
    rng, (lineages, children, generations) = survey.rng, survey.brood
    nearest = places(scores >= min(scores.max(), SILENT + 1))
    ranked = np.argsort(-scores, kind="stable")[: len(nearest)]
    champions = ranked[np.sort(np.unique(points.cell[ranked], return_index=True)[1])]
    for ascent in range(ascents if np.isfinite(scores.max()) else 0):
        chosen = rng.choice(nearest, lineages)
        best = champions[lineages // 2 * ascent :][: lineages // 2]
        chosen[: len(best)] = best
        kinds, rungs = np.repeat(points.cell[chosen], children), points.rungs[:, chosen].astype(int)
        drift = np.zeros(rungs.shape)
        for _ in range(generations if ascent < _SHORT else 2 * generations):
            brood = Points(kinds, _children(rungs, drift, children, rng))
            (found,) = survey.scores(brood, [tally])
            if found.max() > (CLEAR if not tally.claim.constant else 1 if ascent else _HIGH):
                break
            heirs = brood.rungs[
                :, found.reshape(lineages, -1).argmax(axis=1) + children * np.arange(lineages)
            ]
            rungs, drift = heirs, 0.6 * drift + 0.4 * (heirs - rungs)
        yield


def _children(parents: Array, drift: Array, children: int, rng: np.random.Generator) -> Array:
    """A few rungs move, by steps of any size, and some children go on the way that their lineage has come.

    The last child is its parent. So on a plateau, as an identity has until it fails, the lineage wanders.
    """
    rungs = np.repeat(parents, children, axis=1)
    shape, count = rungs.shape, rungs.shape[1]
    steps = rng.uniform(-RUNGS, RUNGS, shape) / 2 ** rng.integers(8, size=shape) * (rng.random(shape) < 0.2)
    steps += np.repeat(drift, children, axis=1) * rng.uniform(0, 2, count) * (rng.random(count) < 0.4)
    steps[max(_STRENGTH, -len(steps))] += rng.normal(0, RUNGS / 50, count) * (rng.random(count) < 0.5)
    steps[:, children - 1 :: children] = 0
    return np.asarray((rungs + steps.round().astype(int)).clip(0, RUNGS - 1))
