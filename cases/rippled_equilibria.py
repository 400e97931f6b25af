"""Data of small variation: a junction at equilibrium, with ripples in V and w on each of its roads."""

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

import numpy as np

from cases.batch.space import Space
from cases.cells import Regime, regimes
from cases.equilibria import Draw, equilibrium
from cases.scenario import scenario_data
from cases.w_range import regular_range
from model.flux.diagram import Diagram, State
from model.numbers.simplest import as_exact, simplest_near

SIZE = Fraction(1, 50)
"""A ripple moves V by at most this share of the top speed, and w by at most this share of its range."""

_UNTIL = Fraction(20)


@dataclass(frozen=True)
class Ripples:
    regime: Regime
    draw: Draw
    shifts: tuple[tuple[tuple[Fraction, Fraction], ...], ...]
    """For each road, the change in V and in w on each further piece. One half is no change."""


def ripples(space: Space, rng: np.random.Generator) -> Ripples:
    kinds = [regime for regime in regimes(space.shape) if not regime.degenerate]
    shifts = rng.integers(-25, 126, (sum(space.shape), 2, 2)).clip(0, 100).tolist()
    roads = tuple(tuple((Fraction(v, 100), Fraction(w, 100)) for v, w in road) for road in shifts)
    draw = space.exact(tuple(space.random(rng, 1).rungs[:, 0].tolist()))
    return Ripples(kinds[rng.integers(len(kinds))], draw, roads)


def ripple_data(diagram: Diagram, example: Ripples, count: int = 1) -> dict[str, Any]:
    """The scenario, without its model. The `count` ripples share one height. `diagram` works in floats."""
    busy = replace(example.draw, load=(2 + example.draw.load) / 3)  # waves turn round near capacity
    states = equilibrium(diagram, example.regime, busy).states
    low, high = regular_range(diagram.model.spec)
    top = simplest_near(diagram.v_max(diagram.w_high), 0.05)

    def piece(k: int, state: State, shift: tuple[Fraction, Fraction]) -> dict[str, Fraction]:
        dv, dw = (SIZE * (2 * share - 1) / count for share in shift)
        w = min(max(as_exact(state.w) + dw * (high - low), low), high)
        rho = diagram.rho_dagger(float(w), max(state.v + float(dv * top), float(top) / 1000))
        return {"distance": k * top / 10 / count, "rho": simplest_near(rho, 1e-6), "w": w}

    data = scenario_data(example.draw.junction, [(as_exact(s.rho), as_exact(s.w)) for s in states])
    for road, state, shifts in zip(data["incoming"] + data["outgoing"], states, example.shifts, strict=True):
        road["further"] = [piece(k, state, shift) for k, shift in enumerate(shifts * count, 1)]
    return data | {"track": {"until": _UNTIL, "step": SIZE * top}}
