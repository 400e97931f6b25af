"""The space that the batch search moves in. A point of it is a cell and a column of whole numbers.

Each whole number picks a rung on a ladder of short decimals. So a point stands for one exact `Draw`, from
which the scalar enumerator builds the same case again, and no search can slip between rungs into noise.
"""

from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from cases.cells import WAVES, Cell, Regime, cells, regimes
from cases.classification import OTHER
from cases.equilibria import Draw
from model.batch.aprsom import Junctions
from model.batch.arrays import Array
from model.junction import Junction, Mode
from model.numbers.simplest import as_exact
from model.shape import Shape

RUNGS = 1024
LIMITS = ("none", "a vanishing wave", "vanishing fluxes", "capacity")

_EVEN = np.linspace(0, 1, RUNGS)


def _ladder(heights: list[float], values: list[float]) -> Array:
    """Three digits a rung. Between the given values it rises evenly, or by decades where they are tiny."""
    small = heights[np.searchsorted(values, 0.01)] > _EVEN
    by_decades = np.exp(np.interp(_EVEN, heights, np.log(values)))
    return np.array(
        [float(f"{x:.3g}") for x in np.where(small, by_decades, np.interp(_EVEN, heights, values))]
    )


# All are flat at the ends: that is where priorities and w do most harm.
_UNIT = np.interp(_EVEN, [0.12, 0.88], [0, 1]).round(3)
_INTERIOR = _UNIT.clip(0.01, 0.99)
_WEIGHT = (100 ** np.interp(_EVEN, [0.15, 0.85], [0, 1])).round()
_LOAD = _ladder([0.01, 0.12, 0.86], [1e-5, 0.01, 1])
_LOAD[_LOAD.searchsorted(1) :][:102] = np.repeat([0.9999, 0.99999, 0.999999], 34)
_STRENGTH = _ladder([0.04, 0.45, 0.97], [1e-6, 0.01, 1])

_LANES = np.repeat([1.0, 1, 1, 2, 2, 3, 4, 8], RUNGS // 8)

_FULL = int(_LOAD.searchsorted(0.98))
_PLAIN = np.array([_LOAD.searchsorted(0.01), *[_STRENGTH.searchsorted(0.001)] * 2])
"""The lowest rungs of the load and the two strengths at which a case is not faint."""


class Points(NamedTuple):
    cell: Array
    """Places in `Space.cells`."""
    rungs: Array
    """One row for each free choice. The last three are the wave's."""


class Draws(NamedTuple):
    """The part of `cases.equilibria.Draw` that fixes the equilibrium."""

    junctions: Junctions
    w: Array
    lag: Array
    load: Array
    lanes: Any = 1


class WaveDraws(NamedTuple):
    road: Array
    kind: Array
    """Places in `WAVES`."""
    strength: Array
    w_strength: Array
    w_rises: Array


class Regimes(NamedTuple):
    """The fields of `cases.cells.Regime` as masks, with a column for each case."""

    early: Array
    tight: Array
    """Of all roads: those at their demand or their supply."""
    empty: Array
    jam: Array


class Space:
    """`variant` is that of the claims: `strict`, `zeros`, `lanes` or none.

    With `favoured` regimes, most random points lie in those, and none is faint.
    """

    def __init__(self, shape: Shape, variant: str = "", favoured: tuple[str, ...] = ()) -> None:
        self.shape, self.variant, self.favoured = shape, variant, favoured
        n, m = shape
        self._ends = np.cumsum([n, n * m, n, n, n + m if variant == "lanes" else 1, 1, 3])
        self.size = int(self._ends[-1])
        kinds = regimes(shape)
        own = [[cell for cell in cells(regime, shape) if cell.obstacle is None] for regime in kinds]
        self.cells: list[Cell] = [cell for group in own for cell in group]
        counts = np.array([len(group) for group in own])
        self._first, self._count = (np.repeat(x, counts) for x in (counts.cumsum() - counts, counts))
        self.is_open = np.repeat([regime.is_open for regime in kinds], counts)
        """For each cell, whether its regime has no tie. Those have room for more cases than the others."""
        self._lots = np.repeat(
            np.arange(len(self.cells)),
            [40 if cell.regime.name in favoured else 1 for cell in self.cells]
            if favoured
            else np.where(self.is_open, 4, 1),
        )
        self._lowest = np.zeros((self.size, 1), np.int16)
        self._lowest[-4:-1, 0] = _PLAIN * bool(favoured)
        self._road = np.array([cell.road for cell in self.cells])
        self._kind = np.array([WAVES.index(cell.wave) for cell in self.cells])
        masks = (
            [[i in r.early for r in kinds] for i in range(n)],
            [[road in r.early + r.last + r.bound for r in kinds] for road in range(n + m)],
            *([r.degenerate == name for r in kinds] for name in ("empty", "jam")),
        )
        self._regimes = Regimes(*(np.repeat(np.array(mask), counts, axis=-1) for mask in masks))

    def name(self, place: int) -> str:
        """Of the cell that the cases end in. In strict mode the early roads stop all others."""
        cell = self.cells[place]
        if self.variant == "strict" and cell.regime.early and not cell.regime.degenerate:
            return Cell(Regime((), cell.regime.early, (), self.shape.n, OTHER), cell.road, cell.wave).name
        return cell.name

    def random(self, rng: np.random.Generator, count: int) -> Points:
        return Points(rng.choice(self._lots, count), self._rungs(rng, count, self._lowest))

    def _rungs(self, rng: np.random.Generator, count: int, lowest: Array) -> Array:
        return rng.integers(lowest if self.favoured else 0, RUNGS, (len(lowest), count), np.int16)

    def other_waves(self, rng: np.random.Generator, points: Points) -> Points:
        """The same equilibria, each with a new wave in any cell of its regime."""
        rungs, count = points.rungs.copy(), len(points.cell)
        rungs[-3:] = self._rungs(rng, count, self._lowest[-3:])
        within = (rng.random(count) * self._count.take(points.cell)).astype(np.intp)
        return Points(self._first.take(points.cell) + within, rungs)

    def is_faint(self, points: Points) -> Array:
        """Whether the fluxes or the wave are so small that differences come close to rounding."""
        return np.asarray((points.rungs[-4:-1] < _PLAIN[:, None]).any(axis=0))

    def limit(self, points: Points) -> Array:
        """Which of the `LIMITS` each point is close to."""
        load = _LOAD.take(points.rungs[-4])
        return np.where((load > 0.999) & (load < 1), 3, 1 * self.is_faint(points) + (load < 0.01))

    def tamed(self, rungs: tuple[int, ...]) -> list[tuple[int, ...]]:
        """The point with its load and its wave moved away from their limits; then with only one moved."""
        *fixed, load, strength, w_strength, rises = rungs
        loads = (RUNGS // 2 if load < _PLAIN[0] else _FULL if 0.98 < _LOAD[load] < 1 else load, load)
        strengths = (max(strength, int(_PLAIN[1])), strength)
        pairs = [(loads[0], strengths[0]), (loads[0], strengths[1]), (loads[1], strengths[0])]
        return [(*fixed, *pair, w_strength, rises) for pair in dict.fromkeys(pairs)]

    def with_one_w(self, rungs: tuple[int, ...]) -> tuple[int, ...]:
        """The point with the same drivers on all roads, from the middle of the range."""
        start, end = self._ends[1:3]
        return (*rungs[:start], *[RUNGS // 2] * (end - start), *rungs[end:])

    def regimes(self, points: Points) -> Regimes:
        return Regimes(*(mask.take(points.cell, axis=-1) for mask in self._regimes))

    def draws(self, points: Points) -> Draws:
        priority, turns, w, lag, varied, load, _ = np.split(points.rungs, self._ends[:-1])
        turns = turns.reshape(*self.shape, -1)
        p, a = _WEIGHT.take(priority), _WEIGHT.take(turns)
        if self.variant == "zeros":
            a *= (turns > RUNGS // 3) | self._open_turns(varied[0])
        mode: Mode = "adaptive"
        if self.variant == "strict":
            mode, lag = "strict", np.broadcast_to(lag[0], lag.shape)  # the early roads stop together
        junctions = Junctions(p / p.sum(axis=0), a / a.sum(axis=1, keepdims=True), mode)
        lanes = _unequal(_LANES.take(varied)) if self.variant == "lanes" else 1
        return Draws(junctions, _UNIT.take(w), _INTERIOR.take(lag), _LOAD.take(load[0]), lanes)

    def _open_turns(self, shift: Array) -> Array:
        """Enough turns that each incoming road has an exit and each outgoing one a feeder, as §4 assumes."""
        n, m = self.shape
        kept = np.zeros((n, m, len(shift)), bool)
        for k in range(max(n, m)):
            kept[k % n] |= (k + shift) % m == np.arange(m)[:, None]
        return kept

    def wave_draws(self, points: Points) -> WaveDraws:
        strength, w_strength = _STRENGTH.take(points.rungs[-3:-1])
        road, kind = self._road.take(points.cell), self._kind.take(points.cell)
        return WaveDraws(road, kind, strength, w_strength, points.rungs[-1] >= RUNGS // 2)

    def exact(self, rungs: tuple[int, ...]) -> Draw:
        """One point, for the scalar enumerator."""
        point = Points(np.array([0]), np.array(rungs)[:, None])
        (p, a, mode, _), w, lag, load, lanes = self.draws(point)
        wave = self.wave_draws(point)
        junction = Junction(_fractions(p), tuple(map(_fractions, a)), mode)
        load_, strength, w_strength = _fractions(np.array([load, wave.strength, wave.w_strength]))
        counts = tuple(map(int, lanes[:, 0])) if self.variant == "lanes" else ()
        rises = bool(wave.w_rises[0])
        return Draw(junction, _fractions(w), _fractions(lag), load_, strength, w_strength, rises, counts)


def _unequal(lanes: Array) -> Array:
    """Roads that are all alike would only repeat the main search, so the first of them gains a lane."""
    lanes[0] += (lanes == lanes[0]).all(axis=0)
    return lanes


_fraction = lru_cache(maxsize=2**14)(as_exact)
"""The same rungs come up again and again."""


def _fractions(column: Array) -> tuple[Fraction, ...]:
    return tuple(map(_fraction, column[:, 0].tolist()))
