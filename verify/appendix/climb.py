"""Climb toward a violation that a random survey is too coarse to hit."""

from collections.abc import Iterator

import numpy as np

from cases.batch.space import RUNGS, Points
from model.batch.arrays import Array, places
from verify.appendix.survey import CLEAR, Survey
from verify.claim import Claim
from verify.search.hunt import Trial

_LINEAGES, _CHILDREN = 64, 32
_GENERATIONS, _ASCENTS = 40, 10
"""These do not shrink with the profile, since a climb ends at its first success."""
_STRENGTH = -3


def climb(claim: Claim, survey: Survey, rng: np.random.Generator) -> Iterator[Trial]:
    """Leads, at most one for each ascent. Many lineages climb apart, since most end on a ridge at 0."""
    inside = places(np.isfinite(survey.excess(claim)))
    for _ in range(_ASCENTS if len(inside) else 0):
        chosen = rng.choice(inside, _LINEAGES)
        cells, rungs = np.repeat(survey.points.cell[chosen], _CHILDREN), survey.points.rungs[:, chosen]
        drift = np.zeros(rungs.shape)
        for _ in range(_GENERATIONS):
            brood = Survey(survey.diagram, survey.space, Points(cells, _children(rungs, drift, rng)))
            excess = brood.excess(claim)
            if excess.max() > CLEAR:
                yield from brood.trials(excess.argmax(keepdims=True))
                break
            best = excess.reshape(_LINEAGES, -1).argmax(axis=1) + _CHILDREN * np.arange(_LINEAGES)
            heirs = brood.points.rungs[:, best]
            rungs, drift = heirs, 0.6 * drift + 0.4 * (heirs - rungs)


def _children(parents: Array, drift: Array, rng: np.random.Generator) -> Array:
    """The first child is its parent. In the others a few choices move, by steps of any size.

    The worst cases hug the edge of their cell, so the wave's strength moves often, and some children go on
    the way their lineage has come.
    """
    rungs = np.repeat(parents, _CHILDREN, axis=1)
    shape, count = rungs.shape, rungs.shape[1]
    steps = rng.uniform(-RUNGS, RUNGS, shape) / 2 ** rng.integers(8, size=shape) * (rng.random(shape) < 0.2)
    steps += np.repeat(drift, _CHILDREN, axis=1) * rng.uniform(0, 2, count) * (rng.random(count) < 0.4)
    steps[_STRENGTH] += rng.normal(0, RUNGS / 50, count) * (rng.random(count) < 0.5)
    steps[:, ::_CHILDREN] = 0
    return np.asarray((rungs + steps.round().astype(int)).clip(0, RUNGS - 1))
