"""How far the tilt moves the priorities and Γ. These are measurements in floats, and no verdicts."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from model.batch.lanes import curves_of
from model.batch.polynomial import array_diagram
from model.batch.solver import BatchSolver
from model.batch.tilted import tilted_priority
from model.flux.diagram import Diagram
from model.flux.rate_bound import rate_bound
from model.flux.spec import ModelSpec
from model.junction import Junction, Solver
from model.shape import Shape

CASES = 100_000
_NOISE = 1e-9


class Shift(NamedTuple):
    """Over all junctions drawn, those with no change among them."""

    changed: float
    mean: float
    percentile_99: float

    @staticmethod
    def of(sizes: np.ndarray) -> "Shift":
        return Shift(float((sizes > _NOISE).mean()), float(sizes.mean()), float(np.quantile(sizes, 0.99)))


def shifts(spec: ModelSpec, shape: Shape, seed: int = 0, cases: int = CASES) -> tuple[Shift, Shift]:
    """The largest |p̃_i − p_i|, and |ΔΓ| over the larger Γ. p, the rows of A, w and ρ are drawn uniformly."""
    rng, (n, m) = np.random.default_rng(seed), shape
    p, a = rng.dirichlet(np.ones(n), cases), rng.dirichlet(np.ones(m), (cases, n))
    low, high = map(float, spec.w_range)
    w = rng.uniform(low, high, (cases, n + m))
    rho = rng.random(w.shape) * curves_of(array_diagram(spec), w.T.copy(), 1).rho_max.T
    tilted = tilted_priority(rate_bound(spec), p.T, np.moveaxis(a, 0, -1), w.T[:n]).T
    old, new = (BatchSolver(spec, solver=name).solve(p, a, rho, w).gamma for name in ("aprsom", "tilted"))
    return Shift.of(abs(tilted - p).max(axis=1)), Shift.of(abs(new - old) / np.maximum(old, new))


def merged(
    diagram: Diagram, solver: Solver, p2: Fraction, w: Sequence[Fraction], v: Fraction, demand: float
) -> tuple[float, float]:
    """q1 and q2 at a merge where road 1 has this demand, and road 2 its capacity."""
    slow, fast = map(float, w)
    states = (
        diagram.free_state(demand, slow),
        diagram.state(diagram.sigma(fast), fast),
        diagram.state_at_speed(slow, float(v)),
    )
    first, second, _ = solver(diagram, Junction((1 - p2, p2), ((Fraction(1),),) * 2), states).states
    return first.q, second.q
