"""Climb toward a cell or a violation that a random survey is too coarse to hit."""

from collections.abc import Iterator

import numpy as np

from cases.batch.space import RUNGS, Points
from model.batch.arrays import Array, places
from verify.appendix.survey import CLEAR, Survey
from verify.claim import Claim
from verify.search.hunt import Trial

_LINEAGES, _CHILDREN = 64, 32
_GENERATIONS = 40
_ENOUGH, _BROODS = 8, 10
_STRENGTH = -3


def reach(cell: tuple[str, ...], survey: Survey, rng: np.random.Generator) -> Survey:
    """A survey with enough cases in the cell, bred from those that meet most of its hypotheses; if any is."""
    for _ in range(_BROODS):
        prefixes = (survey.meeting(cell[:k]).cases for k in range(len(cell), -1, -1))
        closest = next((cases for cases in prefixes if len(cases)), None)
        if closest is None or len(survey.meeting(cell).cases) >= _ENOUGH:
            break
        chosen = rng.choice(closest, _LINEAGES)
        cells, rungs = survey.points.cell[chosen], survey.points.rungs[:, chosen]
        survey = _brood(survey, cells, rungs, np.zeros(rungs.shape), rng)
    return survey


def climb(claim: Claim, survey: Survey, ascents: int, rng: np.random.Generator) -> Iterator[Trial]:
    """Leads, at most one for each ascent. Many lineages climb apart, since most end on a ridge at 0."""
    inside = places(np.isfinite(survey.excess(claim)))
    for _ in range(ascents if len(inside) else 0):
        chosen = rng.choice(inside, _LINEAGES)
        cells, rungs = survey.points.cell[chosen], survey.points.rungs[:, chosen]
        drift = np.zeros(rungs.shape)
        for _ in range(_GENERATIONS):
            brood = _brood(survey, cells, rungs, drift, rng)
            excess = brood.excess(claim)
            if excess.max() > CLEAR:
                yield from brood.trials(np.array([excess.argmax()]))
                break
            if claim.relation == "==":
                excess += CLEAR * _nearness_to_demand(brood)
            best = excess.reshape(_LINEAGES, -1).argmax(axis=1) + _CHILDREN * np.arange(_LINEAGES)
            heirs = brood.points.rungs[:, best]
            rungs, drift = heirs, 0.6 * drift + 0.4 * (heirs - rungs)


def _nearness_to_demand(survey: Survey) -> Array:
    """An identity gives no slope until it fails, as it may where a road without the wave meets its demand."""
    every, found = survey.meeting(()), np.zeros(len(survey.points.cell))
    flux, demand = (np.where(every["road"] == 2, every[f"{x}1"], every[f"{x}2"]) for x in ("qh", "dh"))
    found[every.cases] = np.divide(flux, demand, out=np.zeros(len(flux)), where=demand > 0)
    return found


def _brood(survey: Survey, cells: Array, parents: Array, drift: Array, rng: np.random.Generator) -> Survey:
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
    children = (rungs + steps.round().astype(int)).clip(0, RUNGS - 1)
    return Survey(survey.diagram, survey.space, Points(np.repeat(cells, _CHILDREN), children))
