"""States as a file gives them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from cases.fields import optional, table
from model.errors import InputError, located
from model.flux.diagram import FEWEST_LANES, MOST_LANES, Diagram, Lanes, State
from model.flux.drivers import drivers_at
from model.flux.spec import ONLY_W
from model.numbers.backend import Exact, Real
from model.numbers.reading import read_number, read_rational


@dataclass(frozen=True)
class Point:
    """Two of ρ, w and v. A wave may give fewer, or `dq`, and take the rest from the equilibrium.

    In a first-order model it is one of ρ and v.
    """

    rho: Exact | None
    w: Exact | None
    v: Exact | None = None
    dq: Exact | None = None
    lanes: Lanes = 1

    def state(self, diagram: Diagram) -> State:
        diagram = diagram.with_lanes(self.lanes)
        rho, w, v = self._numbers(diagram)
        if diagram.model.spec.first_order and rho is None and v is None:
            raise InputError("is missing; a state needs rho or v", "rho")
        if sum(value is not None for value in (rho, w, v)) < 2:
            raise InputError("is missing; a state needs rho, and w or v", "rho" if rho is None else "w")
        return _completed(diagram, rho, w, v)

    def wave(self, diagram: Diagram, settled: State, incoming: bool) -> State:
        """The state behind a wave that meets `settled`: alone, ρ or v keeps its w, and w keeps its speed."""
        diagram = diagram.with_lanes(settled.lanes)
        rho, w, v = self._numbers(diagram)
        if rho is not None and v is not None:
            return _completed(diagram, rho, None, v)
        w = settled.w if w is None else w
        if rho is not None or v is not None:
            return _completed(diagram, rho, w, v)
        _check_drivers(diagram, w)
        if self.dq is None:
            return diagram.state_at_speed(w, settled.v)
        q, capacity = settled.q + diagram.numbers.number(self.dq), diagram.q_max(w)
        if diagram.numbers.compare(q, 0) < 0 or diagram.numbers.compare(q, capacity) > 0:
            raise InputError(f"makes the flux {float(q):g}, outside [0, {float(capacity):g}]", "dq")
        return diagram.free_state(q, w) if incoming else diagram.congested_state(q, w)

    def _numbers(self, diagram: Diagram) -> list[Real]:
        if diagram.defect:
            raise InputError(diagram.defect)
        w = self._only_w() if diagram.model.spec.first_order else self.w
        return [None if x is None else diagram.numbers.number(x) for x in (self.rho, w, self.v)]

    def _only_w(self) -> Exact:
        if self.w not in (None, ONLY_W):
            raise InputError("the model is of first order, and has no w; leave it out", "w")
        if self.rho is not None and self.v is not None:
            raise InputError("in a first-order model rho fixes the speed; give one of the two", "v")
        return ONLY_W


def _completed(diagram: Diagram, rho: Real | None, w: Real | None, v: Real | None) -> State:
    compare = diagram.numbers.compare
    for name, value in (("rho", rho), ("v", v)):
        if value is not None and compare(value, 0) < 0:
            raise InputError(f"{float(value):g} is negative", name)
    if w is None:
        with located("v"):
            w = drivers_at(diagram, rho, v)
    _check_drivers(diagram, w)
    if rho is None:
        return _at_speed(diagram, w, v)
    if compare(rho, jam := diagram.rho_max(w)) > 0:
        cause = f"{float(rho):g} is above the jam density {float(jam):g}"
        cause += "" if diagram.model.spec.first_order else f" of w = {float(w):g}"
        cause += "" if diagram.lanes == 1 else f" on {diagram.lanes} lanes"
        raise InputError(f"{cause}; lower it, and check that its units are the model's", "rho")
    return diagram.state(rho, w)


def _at_speed(diagram: Diagram, w: Real, v: Real) -> State:
    top, compare = diagram.v_max(w), diagram.numbers.compare
    if compare(v, top) > 0:
        whose = "" if diagram.model.spec.first_order else " of this w"
        raise InputError(f"{float(v):g} is above {float(top):g}, the speed{whose} on an empty road", "v")
    if compare(v, top) == 0:
        raise InputError("is the speed on an empty road, which need not fix the density; give rho", "v")
    return diagram.state_at_speed(w, v)


def _check_drivers(diagram: Diagram, w: Real) -> None:
    compare, model = diagram.numbers.compare, diagram.model
    if compare(w, diagram.w_low) < 0 or compare(w, diagram.w_high) > 0:
        raise InputError(f"{float(w):g} lies outside the model's range [{model.w_low}, {model.w_high}]", "w")


def read_point(data: object, also: Sequence[str] = ("further", "lanes")) -> Point:
    """`also` names the keys beside the state's own that are the caller's business."""
    if isinstance(data, dict) and "lanes" in data and "lanes" not in also:
        raise InputError("belongs to the road, beside its first state, and holds all along it", "lanes")
    fields = table(data, ("rho", "w", "v", *also))
    if {"rho", "w", "v"} <= fields.keys():
        raise InputError("rho and w fix the speed already; give two of rho, w and v", "v")
    if "dq" in fields and fields.keys() & {"rho", "v"}:
        raise InputError("stands in place of rho and v; give one of the three", "dq")
    rho, w, v, dq = (optional(fields, key, read_number) for key in ("rho", "w", "v", "dq"))
    return Point(rho, w, v, dq, optional(fields, "lanes", read_lanes) or 1)


def read_lanes(value: object) -> Lanes:
    """A fraction is a road whose capacity is no whole multiple of the model's."""
    lanes = read_rational(value)
    if lanes <= 0:
        raise InputError("must be positive; for a closed road, give it the jam density or no traffic")
    if not FEWEST_LANES <= lanes <= MOST_LANES:
        raise InputError(f"must lie between {FEWEST_LANES} and {MOST_LANES}")
    return int(lanes) if lanes.denominator == 1 else lanes


def lanes_of(case: Mapping[str, Any]) -> list[Lanes]:
    """Of each road of a scenario or a network, which need not have been read yet."""
    sides = (case.get(key) for key in ("incoming", "outgoing", "roads"))
    roads = (road for side in sides if isinstance(side, list) for road in side if isinstance(road, dict))
    return [optional(road, "lanes", read_lanes) or 1 for road in roads]
