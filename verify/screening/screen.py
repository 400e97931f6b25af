"""Screen many interactions against many claims, a chunk at a time, and climb toward the worst of them."""

from collections.abc import Sequence

import numpy as np

from cases.batch.equilibria import equilibria
from cases.batch.space import RUNGS, Points, Space
from cases.batch.waves import interactions
from model.batch.arrays import CHUNK, Array, places, quietly
from model.batch.diagram import ArrayDiagram
from model.batch.interaction import Equilibria
from model.expression.evaluate import compile_formula
from model.expression.syntax import Node
from verify.claim import Claim
from verify.screening.algebra import ARRAYS
from verify.screening.quantities import Selection, recipes
from verify.screening.records import Lead, Records, lead_at, niches
from verify.subjects import Quantities

_WAVES = 8
"""Waves sent at each equilibrium."""
_EXAMPLES = 3
_BARREN = 3
"""A screening gives up after this many times its number of attempts, should few of them be real."""


class Watch:
    """One claim under the screen."""

    def __init__(self, claim: Claim, space: Space) -> None:
        self.claim = claim
        self._lhs, self._rhs = (compile_formula(claim.expand(x), ARRAYS) for x in (claim.lhs, claim.rhs))
        self.violations, self.ratios = Records(space), Records(space)
        """Apart, so that a right side that merely rounds to 0 cannot crowd out the large ratios."""
        self.counts: Array = np.zeros(len(space.cells), int)
        self.examples: list[Lead] = []
        """A few cases that met the hypotheses."""

    def add(self, points: Points, niche: Array, selection: Selection) -> Array:
        """Keep the worst of these cases, which meet the hypotheses. Returns those where both sides exist."""
        claim, cases = self.claim, selection.cases
        lhs, rhs, _ = np.broadcast_arrays(self._lhs(selection), self._rhs(selection), cases)
        if not (defined := np.isfinite(excess := lhs - rhs)).all():
            lhs, rhs, excess, cases = (x[defined] for x in (lhs, rhs, excess, cases))
        violated = places((lhs > 0) & (rhs == 0) if claim.constant else ~ARRAYS.compare(claim.relation, lhs, rhs))
        niche = niche.take(cases)
        if len(violated):
            self.violations.offer(points, cases[violated], niche[violated], abs(excess[violated]))
        if claim.relation in ("<", "<=", ">", ">="):
            low, high = (lhs, rhs) if "<" in claim.relation else (rhs, lhs)
            self.ratios.offer(points, cases, niche, np.where(high > 0, low / high, np.nan))
        self.examples += [lead_at(points, case) for case in cases[: _EXAMPLES - len(self.examples)]]
        return cases


class Screen:
    """`screened` counts the real interactions drawn at random. Those of a climb repeat, and do not count."""

    def __init__(self, diagram: ArrayDiagram, space: Space, claims: Sequence[Claim], seed: int) -> None:
        self.diagram, self.space, self.screened = diagram, space, 0
        self.watches = [Watch(claim, space) for claim in claims]
        self._rng = np.random.default_rng(seed)
        numbered: dict[Node, int] = {}
        self._needs = [
            tuple(numbered.setdefault(claim.expand(h), len(numbered)) for h in claim.hypotheses) for claim in claims
        ]
        self._hypotheses = [compile_formula(node, ARRAYS) for node in numbered]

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
            leads = [lead for w in self.watches for lead in w.ratios.leads(3) + w.violations.leads(1)]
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
        everything = Selection(Quantities(recipes(self.space.shape), events), places(real))
        # Claims that begin with the same hypotheses share the work of narrowing down.
        selections: dict[tuple[int, ...], Selection] = {(): everything}

        def meeting(needs: tuple[int, ...]) -> Selection:
            if needs not in selections:
                wider = meeting(needs[:-1])
                selections[needs] = wider.where(self._hypotheses[needs[-1]](wider)) if len(wider.cases) else wider
            return selections[needs]

        niche = niches(self.space, points)
        self.screened += counted * len(everything.cases)
        for watch, needs in zip(self.watches, self._needs, strict=True):
            if len(meeting(needs).cases):
                cases = watch.add(points, niche, meeting(needs))
                if counted:
                    watch.counts += np.bincount(points.cell.take(cases), minlength=len(watch.counts))
