"""APRSOM, Def. 4.2, on many junctions at once. It follows `model.aprsom`, and is tested against it.

Arrays have one row for each road and one column for each case.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from model.batch.arrays import Array, at_most, pick, places
from model.batch.diagram import ArrayDiagram
from model.batch.lanes import curves_of, of_roads, saturation
from model.batch.tilted import tilted_priority
from model.flux.diagram import State
from model.flux.rate_bound import RateBound
from model.junction import Mode


class Junctions(NamedTuple):
    priority: Array
    distribution: Array
    """`distribution[i, j]` is the share of incoming road i that turns into outgoing road j."""
    mode: Mode = "adaptive"
    tilt: RateBound | None = None
    """The model's bound, if the solver is `tilted`."""

    def inflow(self, per_road: Array) -> Any:
        """What reaches each outgoing road, of something that leaves each incoming one."""
        return np.einsum("ijk,ik->jk", self.distribution, per_road)

    def mixture(self, q: Array, w: Array, w_default: Array) -> tuple[Array, Array]:
        """The flux and the w on each outgoing road, by equations (4.2) and (4.4)."""
        total = self.inflow(q)
        return total, np.where(total > 0, self.inflow(q * w) / total, w_default)


@dataclass(frozen=True)
class Solutions:
    diagram: ArrayDiagram
    data: State
    demand: Array
    q: Array
    w: Array
    hbar: Array
    binds: Array
    """Which incoming roads are at their demand, and which outgoing roads at their supply."""
    early: Array
    """Which incoming roads met their demand before the last step."""

    @property
    def n(self) -> int:
        return len(self.demand)

    @cached_property
    def rho_dagger(self) -> Any:
        """On each outgoing road, for the drivers who enter it."""
        out = slice(self.n, None)
        return curves_of(self.diagram, self.w[out], of_roads(self.data.lanes, out)).rho_dagger(
            self.data.v[out]
        )

    @cached_property
    def states(self) -> State:
        """Û, by Props. 3.3 and 3.7 and reading 2. Most claims do without the densities, so they wait."""
        n, data, curves = self.n, self.data, curves_of(self.diagram, self.w, self.data.lanes)
        incoming = np.arange(len(self.q))[:, None] < n
        carrying = curves.state_carrying(self.q, incoming)
        rho = np.concatenate([data.rho[:n], self.rho_dagger])
        kept = np.where(incoming, rho <= curves.sigma, rho > curves.sigma)
        rho = np.where(self.binds, np.where(kept, rho, curves.sigma), carrying.rho)
        v = np.where(rho > 0, self.q / rho, curves.v_max)
        jammed = ~incoming & (data.v == 0)
        return State(np.where(jammed, data.rho, rho), self.w, v * ~jammed, self.q, data.lanes)


def aprsom(
    diagram: ArrayDiagram, junctions: Junctions, data: State, demand: Array | None = None
) -> Solutions:
    """`demand` spares the work, if the caller knows it."""
    p, n = junctions.priority, len(junctions.priority)
    w, v, lanes = data.w[:n], data.v[n:], of_roads(data.lanes, slice(n, None))
    if junctions.tilt:
        p = tilted_priority(junctions.tilt, p, junctions.distribution, w)
        junctions = junctions._replace(priority=p)
    if demand is None:
        curves = curves_of(diagram, w, of_roads(data.lanes, slice(n)))
        demand = curves.demand(State(data.rho[:n], w, data.v[:n], data.q[:n]))
    empty = demand == 0
    limit = np.where(empty, np.inf, demand / p)
    h, bound = _first_step(diagram, junctions, limit, w, v, lanes)
    hbar = h * ~(empty & (p > 0)).any(axis=0)
    early = np.zeros(demand.shape, bool)
    cases = places(_goes_on(limit, h, bound) & (junctions.mode == "adaptive"))
    while len(cases):
        rule = Junctions(pick(p, cases), pick(junctions.distribution, cases))
        own, last = pick(limit, cases), h.take(cases)
        early[:, cases] = done = at_most(own, last)
        fixed, own = pick(demand, cases) * done, np.where(done, np.inf, own)
        step = _next_step(diagram, rule, own, pick(w, cases), pick(v, cases), pick(lanes, cases), fixed, last)
        h[cases], bound[:, cases] = step
        cases = cases[_goes_on(own, *step)]
    met = at_most(limit, h) | empty
    q = np.where(met, demand, p * h)
    q_out, w_out = junctions.mixture(q, w, data.w[n:])
    q, w, binds = (np.concatenate(pair) for pair in ((q, q_out), (w, w_out), (met, bound)))
    return Solutions(diagram, data, demand, q, w, hbar, binds, early)


def _goes_on(limit: Array, h: Array, bound: Array) -> Any:
    return ~bound.any(axis=0) & (~at_most(limit, h) & (limit < np.inf)).any(axis=0) & ~np.isnan(h)


def _first_step(
    diagram: ArrayDiagram, junctions: Junctions, limit: Array, w: Array, v: Array, lanes: Any
) -> tuple[Array, Array]:
    """h, and the outgoing roads that it saturates. `limit` is each growing road's h_i, else infinity."""
    slope, w_limit = junctions.mixture(junctions.priority * (limit < np.inf), w, w[0])
    h_out = np.where(slope > 0, curves_of(diagram, w_limit, lanes).supply(v) / slope, np.inf)
    h = np.minimum(limit.min(axis=0), h_out.min(axis=0))
    h[h == np.inf] = 0.0
    return h, at_most(h_out, h)


def _next_step(
    diagram: ArrayDiagram,
    junctions: Junctions,
    limit: Array,
    w: Array,
    v: Array,
    lanes: Any,
    fixed: Array,
    h: Array,
) -> tuple[Array, Array]:
    """The same from `h` on, once some roads have stopped at the fluxes `fixed`. Equation (4.14)."""
    slope, w_limit = junctions.mixture(junctions.priority * (limit < np.inf), w, w[0])
    base, h_in = junctions.inflow(fixed), limit.min(axis=0)
    offset = junctions.inflow(fixed * w) - base * w_limit
    fed, psi = places(slope > 0), np.full(slope.shape, np.inf)
    step = base + slope * h, base + slope * h_in, v, w_limit, offset
    psi.put(fed, saturation(diagram, lanes, step, fed))
    h = np.maximum(h, np.minimum(h_in, ((psi - base) / slope).min(axis=0)))
    return h, at_most(psi, base + slope * h)
