"""Batch solves a second against UNsim's general node model, and the growth of the cost with the junction.

UNsim solves the first-order problem, and is handed its demands and supplies. `BatchSolver.solve` starts from
densities, checks them, and returns the states too. Each case has its own priorities and shares.
"""

from collections.abc import Callable
from functools import partial
from itertools import product
from typing import Any, NamedTuple

import numpy as np
import unsim

from benchmarks.harness import Row, cpu_seconds
from model.batch.arrays import Array, quietly
from model.batch.polynomial import array_diagram
from model.batch.solver import BatchSolver
from model.flux.spec import BUILT_IN

CASES, NODE_CASES = 200_000, 1_000


class Problems(NamedTuple):
    priority: Array
    distribution: Array
    rho: Array
    w: Array


@quietly
def problems(model: str, count: int, n: int = 2, m: int = 2, constant_w: bool = False) -> Problems:
    """Densities are uniform from vacuum to jam, and w over the model's range. All shares are positive."""
    diagram, rng = array_diagram(BUILT_IN[model]), np.random.default_rng(0)
    w = rng.uniform(diagram.w_low, diagram.w_high, (count, 1 if constant_w else n + m)) * np.ones(n + m)
    p, a = rng.uniform(0.05, 1, (count, n)), rng.uniform(0.05, 1, (count, n, m))
    rho = rng.random(w.shape) * diagram.at(w).rho_max
    return Problems(p / p.sum(-1, keepdims=True), a / a.sum(-1, keepdims=True), rho, w)


class NodeModel:
    """UNsim on these cases. Each has a node of its own, set up beforehand: only the solve is timed."""

    @quietly
    def __init__(self, model: str, given: Problems) -> None:
        curves = array_diagram(BUILT_IN[model]).at(given.w)
        state, n = curves.state(given.rho), given.priority.shape[1]
        limits = np.hstack([curves.demand(state)[:, :n], curves.supply(state.v)[:, n:]])
        self._nodes = [_node(*case) for case in zip(*(x.tolist() for x in (*given[:2], limits)), strict=True)]

    def solve(self) -> None:
        for node, limits in self._nodes:
            node._transfer_general(0, limits, limits)

    def fluxes(self) -> Array:
        self.solve()
        return np.array([[link.outflow_rate for link in node.inlinks.values()] for node, _ in self._nodes])


def _node(priority: list[float], distribution: list[list[float]], limits: list[float]) -> tuple[Any, Any]:
    world = unsim.World(print_mode=0, save_mode=0)
    node, far = world.addNode("junction"), world.addNode("far")
    links = [world.addLink(f"in{i}", far, node, 1000, merge_priority=p) for i, p in enumerate(priority)]
    links += [world.addLink(f"out{j}", node, far, 1000) for j in range(len(distribution[0]))]
    node.turning_fraction_matrix = distribution
    return node, dict(zip(links, limits, strict=True))


def speed(model: str, target: float) -> Row:
    given = problems(model, CASES)
    node = NodeModel(model, Problems(*(x[:NODE_CASES] for x in given)))
    passes = 20  # over few nodes, so that UNsim works from the cache
    ours, theirs = cpu_seconds(
        partial(BatchSolver(model).solve, *given), lambda: [node.solve() for _ in range(passes)], repeats=7
    )
    rate, their_rate = CASES / ours, passes * NODE_CASES / theirs
    figures = f"{rate:,.0f} against {their_rate:,.0f} a second"
    return Row(
        f"batch 2 × 2 solves on {model}", "UNsim's node model", rate / their_rate, target, detail=figures
    )


def agreement() -> Row:
    """With w constant and all shares positive, the two solve the same problem."""
    worst, shapes = 0.0, ((2, 2), (3, 2), (4, 4))
    for model, (n, m) in product(BUILT_IN, shapes):
        given = problems(model, NODE_CASES, n, m, constant_w=True)
        ours, theirs = BatchSolver(model).solve(*given).q[:, :n], NodeModel(model, given).fluxes()
        worst = float(np.maximum(worst, np.max(abs(ours - theirs) / theirs)))
    figures = f"the worst of {len(BUILT_IN) * len(shapes) * NODE_CASES:,} junctions"
    return Row("relative difference in flux, w constant", "UNsim's node model", worst, 1e-9, True, figures)


def growth() -> Row:
    """The demands are low, so that the solver has to take all n steps."""

    def work(size: int, count: int) -> Callable[[], object]:
        given = problems("arz", count, size, size)
        return partial(BatchSolver("arz").solve, *given._replace(rho=given.rho / 1000))

    small, large = cpu_seconds(work(2, CASES), work(20, CASES // 100))
    figures = f"{large * 100 / CASES * 1e6:.3g} µs against {small / CASES * 1e6:.3g} µs; n²m grows 1000 times"
    return Row("time of a 20 × 20 solve", "2 × 2", 100 * large / small, 20**3 / 2**3, True, figures)


def measure() -> list[Row]:
    return [speed("arz", 10), speed("cgarz", 3), agreement(), growth()]
