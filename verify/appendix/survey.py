"""Search the cells of the appendix over arrays."""

from collections.abc import Iterator
from functools import cache

import numpy as np

from cases.batch.equilibria import equilibria
from cases.batch.space import RUNGS, Points, Space
from cases.batch.waves import interactions
from model.batch.arrays import Array, places, quietly
from model.batch.diagram import ArrayDiagram
from model.expression.evaluate import Formula, compile_formula
from model.numbers.backend import Backend
from model.numbers.rounded import FLOAT
from reports.document import Search
from verify.appendix.terms import SHARED, cell_of, spelled
from verify.claim import Claim
from verify.engines.interactions import RegimeSource
from verify.screening.algebra import ARRAYS
from verify.screening.quantities import recipes
from verify.screening.records import niches
from verify.screening.watch import Selection
from verify.search.hunt import Trial
from verify.subjects import Quantities, Setting

ENGINE = "appendix"

CLEAR = 1e-3
"""An excess above this is no rounding error, and is likely to outlast the rounding of its case."""
NOISE = 1e-8
"""Of Γ. Two sides that are both smaller may be rounding errors around 0."""

_STEEP = 200
"""The ratio from which a claim with a constant is worth following along a family."""
_IN_THE_PAPER = ("A:2<1", "B:1<3", "B:1<4", "C:3")


@cache
def _compiled(formula: str) -> Formula:
    return compile_formula(SHARED.expand(formula), ARRAYS)


class Survey:
    """The interactions of some points. Faint ones are left out, since there rounding can pass for a lead."""

    @quietly
    def __init__(self, diagram: ArrayDiagram, space: Space, points: Points) -> None:
        self.diagram, self.space, self.points = diagram, space, points
        before = equilibria(diagram, space.regimes(points), space.draws(points))
        events, real = interactions(before, space.wave_draws(points))
        plain = places(real & ~space.is_faint(points))
        self._all = Selection(Quantities(recipes(space.shape), events), plain, niches(space, points))

    @quietly
    def meeting(self, formulas: tuple[str, ...]) -> Selection:
        return self._all.meeting([_compiled(formula) for formula in formulas])

    @quietly
    def _sides(self, claim: Claim) -> tuple[Selection, Array, Array]:
        met = self.meeting(cell_of(claim))
        lhs, rhs = (met.value(_compiled(spelled(claim, side))) for side in (claim.lhs, claim.rhs))
        return met, lhs, rhs

    @quietly
    def excess(self, claim: Claim) -> Array:
        """For each point: how far it is beyond the claim, from -1 to 1; or -inf where the claim is silent."""
        met, lhs, rhs = self._sides(claim)
        if claim.constant:
            rhs = _STEEP * rhs
        gap = ARRAYS.subtract(lhs, rhs) / (abs(lhs) + abs(rhs) + NOISE * met["gamma"])
        gap = abs(gap) if claim.relation == "==" else gap if claim.relation[0] == "<" else -gap
        if claim.relation in ("<", ">"):
            gap[gap == 0] = 2 * CLEAR
        found = np.full(len(self.points.cell), -np.inf)
        found[met.cases] = np.where(np.isnan(gap), -np.inf, gap)
        return found

    @quietly
    def search(self, claim: Claim) -> Search:
        met, lhs, rhs = self._sides(claim)
        cells = {self.space.name(place): int(met.counts[place]) for place in places(met.counts)}
        telling = (rhs > NOISE * met["gamma"]) & np.isfinite(lhs) & (claim.relation[0] == "<")
        ratios = (lhs / rhs)[telling]
        worst = float(f"{ratios.max():.6g}") if len(ratios) else None
        return Search(engine=ENGINE, cases=len(met.cases), cells=cells, worst_ratio=worst)

    def oddity(self, cases: Array) -> Array:
        """From 0 to 1: how far the choices lie from the middle, where the numbers are easiest to read."""
        return np.asarray(abs(2 * self.points.rungs[:, cases] / RUNGS - 1).mean(axis=0))

    def trials(self, cases: Array, numbers: Backend = FLOAT) -> Iterator[Trial]:
        """The same interactions, built again by the scalar enumerator."""
        setting = Setting(self.diagram.model.spec, numbers)
        for case in cases:
            place, rungs = int(self.points.cell[case]), tuple(self.points.rungs[:, case].tolist())
            source = RegimeSource(self.space.cells[place].regime, self.space.shape)
            try:
                yield from source.trials(self.space.exact(place, rungs), setting, self.space.name(place))
            except ArithmeticError:
                continue


def random_points(space: Space, rng: np.random.Generator, count: int) -> Points:
    """Most lie in the regimes that the paper writes out, and the rest in its mirror images and ties."""
    weights = np.array([40.0 if cell.regime.name in _IN_THE_PAPER else 1.0 for cell in space.cells])
    drawn = space.random(rng, 3 * count)
    rungs = drawn.rungs[:, ~space.is_faint(drawn)][:, :count]
    cells = rng.choice(len(weights), rungs.shape[1:], p=weights / weights.sum())
    return Points(np.asarray(cells), rungs)
