"""The quantities of `verify.subjects.interaction`, over arrays."""

from functools import cache, partial
from typing import Any

import numpy as np

from model.batch.interaction import Interactions
from model.batch.lanes import curves_of, of_roads
from model.functionals import Variations
from model.shape import Shape
from verify.subjects.roads import Recipes, per_road


def _before(name: str, road: int, e: Interactions) -> Any:
    return getattr(e.before.states, name)[road]


def _after(name: str, road: int, e: Interactions) -> Any:
    return getattr(e.after if name in ("q", "w") else e.after.states, name)[road]


def _capacity(e: Interactions, road: int, w: Any) -> Any:
    return np.broadcast_to(_curves(e, road, w).q_max, w.shape)


def _alpha(j: int, i: int, e: Interactions) -> Any:
    return e.before.junctions.distribution[i, j - e.after.n - 1]


def _curves(e: Interactions, road: int, w: Any) -> Any:
    return curves_of(e.after.diagram, w, of_roads(e.after.data.lanes, road))


@cache
def recipes(shape: Shape) -> Recipes:
    ins, outs, n = shape.incoming, shape.outgoing, shape.n
    tables: list[Recipes] = [
        *(per_road(name, [*ins, *outs], partial(_before, name)) for name in ("rho", "w", "v", "q")),
        *(per_road(f"{name}h", [*ins, *outs], partial(_after, name)) for name in ("rho", "w", "v", "q")),
        *(per_road(f"a{j}", ins, partial(_alpha, j)) for j in outs),
        per_road("p", ins, lambda i, e: e.before.junctions.priority[i]),
        per_road("d", ins, lambda i, e: e.before.demand[i]),
        per_road("dh", ins, lambda i, e: e.after.demand[i]),
        per_road("qmax", [*ins, *outs], lambda r, e: _capacity(e, r, e.before.states.w[r])),
        per_road("qmaxh", [*ins, *outs], lambda r, e: _capacity(e, r, e.after.w[r])),
        per_road("s", outs, lambda j, e: _curves(e, j, e.before.states.w[j]).supply(e.before.states.v[j])),
        per_road("sh", outs, lambda j, e: _curves(e, j, e.after.w[j]).supply(e.after.data.v[j])),
        per_road("lanes", [*ins, *outs], lambda k, e: np.float64(1) * of_roads(e.after.data.lanes, k)),
        {name: partial(lambda name, e: getattr(e.change, name), name) for name in Variations._fields},
        {f"{name}t": partial(lambda name, e: getattr(e.wave, name), name) for name in ("rho", "w", "v", "q")},
    ]
    return {name: recipe for table in tables for name, recipe in table.items()} | {
        "wL": lambda e: np.float64(e.after.diagram.w_low),
        "wR": lambda e: np.float64(e.after.diagram.w_high),
        "road": lambda e: e.road + 1.0,
        "incoming": lambda e: e.road < n,
        "q_road": lambda e: e.before.on_road(e.road).q,
        "w_road": lambda e: e.before.on_road(e.road).w,
        "v_road": lambda e: e.before.on_road(e.road).v,
        "gamma": lambda e: e.before.states.q[:n].sum(axis=0),
        "gammah": lambda e: e.after.q[:n].sum(axis=0),
        "hbar": lambda e: e.before.hbar,
        "hbarh": lambda e: e.after.hbar,
        "q_least": lambda e: np.minimum(e.before.states.q[n:], e.after.q[n:]).min(axis=0),
    }
