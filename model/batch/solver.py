"""The public interface: arrays with one row a case go in, are checked, and are solved in chunks."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from model.batch.aprsom import Junctions, aprsom
from model.batch.arrays import CHUNK, Array, at_most, clip, quietly
from model.batch.checks import cases_of, checked_lanes, numbers, refuse, shares
from model.batch.diagram import Curves
from model.batch.interaction import reaches, relax, send_wave
from model.batch.lanes import curves_of
from model.batch.polynomial import array_diagram
from model.errors import InputError
from model.flux.diagram import State
from model.flux.rate_bound import rate_bound
from model.flux.spec import BUILT_IN, ModelSpec
from model.junction import Mode


@dataclass(frozen=True)
class BatchSolution:
    """The states Û next to the junction, with the roads along the last axis, incoming first."""

    rho: Array
    w: Array
    q: Array
    gamma: Array
    hbar: Array


@dataclass(frozen=True)
class BatchInteraction:
    """How each wave changes the functionals of §5. They are NaN where it does not reach the junction."""

    reaches: Array
    dq: Array
    dw: Array
    d_gamma: Array
    d_hbar: Array
    d_tv_q: Array
    d_tv_q_profile: Array
    d_tv_w: Array


class BatchSolver:
    """APRSOM, or `solver="tilted"`, in floats for one model, which is a built-in name or a `ModelSpec`.

    `priority` has shape (..., n), `distribution` (..., n, m), and `rho`, `w` and `lanes` (..., n + m). The
    leading axes run over the cases and are broadcast together. A first-order model needs no `w`. Bad input
    raises `InputError`.
    """

    def __init__(self, model: str | ModelSpec, mode: Mode = "adaptive", solver: str = "aprsom") -> None:
        spec = BUILT_IN.get(model) if isinstance(model, str) else model
        if not isinstance(spec, ModelSpec):
            raise InputError(
                f"expected a ModelSpec or one of {', '.join(BUILT_IN)}, found {model!r}", "model"
            )
        if mode not in ("adaptive", "strict"):
            raise InputError(f'expected "adaptive" or "strict", found {mode!r}', "mode")
        if solver not in ("aprsom", "tilted"):
            raise InputError(f'expected "aprsom" or "tilted", found {solver!r}', "solver")
        self._diagram, self._mode = array_diagram(spec), mode
        self._tilt = rate_bound(spec) if solver == "tilted" else None

    def solve(
        self,
        priority: ArrayLike,
        distribution: ArrayLike,
        rho: ArrayLike,
        w: ArrayLike | None = None,
        lanes: ArrayLike | None = None,
    ) -> BatchSolution:
        """Solve the Riemann problem at each junction."""

        def work(first: int, junctions: Junctions, data: State) -> Sequence[Array]:
            solution = aprsom(self._diagram, junctions, data)
            return solution.states.rho, solution.w, solution.q, solution.q[: solution.n].sum(0), solution.hbar

        return BatchSolution(*self._run(work, priority, distribution, rho, w, lanes))

    def interact(
        self,
        priority: ArrayLike,
        distribution: ArrayLike,
        rho: ArrayLike,
        w: ArrayLike | None = None,
        road: ArrayLike | None = None,
        wave_rho: ArrayLike | None = None,
        wave_w: ArrayLike | None = None,
        lanes: ArrayLike | None = None,
    ) -> BatchInteraction:
        """Relax each junction to an equilibrium, then send a wave along `road`, which counts from 0.

        Without `wave_w`, it is a ρ-wave: it keeps the equilibrium's w. `road` and `wave_rho` are needed.
        """

        def work(first: int, junctions: Junctions, data: State, *wave: Array) -> Sequence[Array]:
            roads = len(data.q)
            refuse(
                ~np.isin(wave[0], np.arange(roads)), wave[0], first, "road", f"is none of 0 to {roads - 1}"
            )
            road, before = wave[0].astype(int), relax(self._diagram, junctions, data)
            state = before.on_road(road)
            drivers = state.w if wave_w is None else wave[2]
            curves, arriving = self._states(first, wave[1], drivers, state.lanes, "wave_")
            incoming = road < len(junctions.priority)
            real = before.valid & reaches(curves, state, arriving, incoming, curves.rho_dagger(state.v))
            return real, *(
                np.where(real, x, np.nan) for x in send_wave(before, road, arriving, curves).change
            )

        wave = {"road": road, "wave_rho": wave_rho} | ({} if wave_w is None else {"wave_w": wave_w})
        return BatchInteraction(*self._run(work, priority, distribution, rho, w, lanes, **wave))

    def _states(self, first: int, rho: Array, w: Array, lanes: Any, prefix: str = "") -> tuple[Curves, State]:
        model, low, high = self._diagram.model, self._diagram.w_low, self._diagram.w_high
        inside = clip(w, low, high)
        outside = ~(abs(w - inside) <= 1e-12 * abs(inside))
        cause = f"lies outside the model's range [{model.w_low}, {model.w_high}]"
        cause = "is no w of a first-order model; leave w out" if model.spec.first_order else cause
        refuse(outside, w, first, f"{prefix}w", cause)
        curves = curves_of(self._diagram, inside, lanes)
        possible = (rho >= 0) & at_most(rho, curves.rho_max)
        refuse(~possible, rho, first, f"{prefix}rho", "does not lie between 0 and the jam density")
        return curves, curves.state(rho)

    @quietly
    def _run(self, work: Callable[..., Sequence[Array]], *data: Any, **wave: Any) -> list[Array]:
        given = dict(zip(("priority", "distribution", "rho", "w", "lanes"), data, strict=True)) | wave
        if given["w"] is None and self._diagram.model.spec.first_order:
            given["w"] = self._diagram.w_low
        if not (has_lanes := given["lanes"] is not None):
            del given["lanes"]
        shape, columns = cases_of({name: numbers(values, name) for name, values in given.items()})
        results: list[Array] = []
        for first, (p, a, rho, w, *rest) in _chunks(columns):
            rule = shares(p, first, "priority"), shares(a, first, "distribution")
            junctions = Junctions(*rule, self._mode, self._tilt)
            lanes = checked_lanes(rest.pop(0), first) if has_lanes else 1
            parts = work(first, junctions, self._states(first, rho, w, lanes)[1], *rest)
            results = results or [np.empty((len(columns[0]), *x.shape[:-1]), x.dtype) for x in parts]
            for result, part in zip(results, parts, strict=True):
                result[first : first + part.shape[-1]] = part.T
        return [result.reshape(shape + result.shape[1:]) for result in results]


def _chunks(columns: Sequence[Array]) -> Iterator[tuple[int, list[Any]]]:
    """Some cases at a time, turned so that the cases run along the last axis."""
    count, n, m = columns[1].shape
    size = max(256, 2 * CHUNK // (n + m))
    for first in range(0, max(count, 1), size):
        yield first, [np.ascontiguousarray(np.moveaxis(x[first : first + size], 0, -1)) for x in columns]
