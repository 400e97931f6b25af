"""Screen many interactions against many claims, a chunk at a time, and climb toward the worst of them."""

from collections.abc import Sequence

import numpy as np

from cases.batch.equilibria import equilibria
from cases.batch.space import RUNGS, Points, Space
from cases.batch.waves import interactions
from model.batch.arrays import CHUNK, places, quietly
from model.batch.diagram import ArrayDiagram
from model.batch.interaction import Equilibria
from verify.claim import Claim
from verify.screening.quantities import recipes
from verify.screening.records import Lead, niches
from verify.screening.watch import Selection, Watch
from verify.subjects import Quantities

_WAVES = 8
"""Waves sent at each equilibrium."""
_BARREN = 3
"""A screening gives up after this many times its number of attempts, should few of them be real."""


class Screen:
    """`screened` counts the real interactions drawn at random. Those of a climb repeat, and do not count."""

    def __init__(self, diagram: ArrayDiagram, space: Space, claims: Sequence[Claim], seed: int) -> None:
        self.diagram, self.space, self.screened = diagram, space, 0
        self.watches = [Watch(claim, space) for claim in claims]
        self._rng = np.random.default_rng(seed)

    @quietly
    def sample(self, count: int) -> None:
        """Screen at least `count` more interactions, from all cells."""
        goal, size = self.screened + count, min(CHUNK, -(-count // _WAVES))
        for _ in range(_BARREN * -(-count // (size * _WAVES))):
            points = self.space.random(self._rng, size)
            before = self._equilibria(points)
            for _ in range(_WAVES):
                self._screen(before, self.space.other_waves(self._rng, points), counted=True)
                if self.screened >= goal:
                    return

    @quietly
    def climb(self, generations: int, size: int = CHUNK) -> None:
        """In each generation, the worst points of all claims have children, which may take their places."""
        for _ in range(generations):
            leads = [lead for w in self.watches for lead in w.ratios.leads(2) + w.violations.leads(1)]
            if leads:
                points = self._children(leads, size)
                self._screen(self._equilibria(points), points, counted=False)

    def _children(self, leads: Sequence[Lead], size: int) -> Points:
        """About three choices of each child move, by a step of any size from one rung to all."""
        rng, parents = self._rng, self._rng.integers(len(leads), size=size)
        cells, rungs = np.array([lead.cell for lead in leads]), np.array([lead.rungs for lead in leads]).T
        rungs = rungs.take(parents, axis=1)
        moved = places(rng.random(rungs.shape) < 3 / len(rungs))
        steps = rng.integers(-RUNGS, RUNGS + 1, len(moved)) // 2 ** rng.integers(8, size=len(moved))
        rungs.put(moved, (rungs.take(moved) + steps).clip(0, RUNGS - 1))
        return Points(cells.take(parents), rungs)

    def _equilibria(self, points: Points) -> Equilibria:
        return equilibria(self.diagram, self.space.regimes(points), self.space.draws(points))

    def _screen(self, before: Equilibria, points: Points, counted: bool) -> None:
        events, real = interactions(before, self.space.wave_draws(points))
        whole = Quantities(recipes(self.space.shape), events)
        chunk = Selection(whole, places(real), niches(self.space, points))
        self.screened += counted * len(chunk.cases)
        for watch in self.watches:
            watch.add(points, chunk, counted)
