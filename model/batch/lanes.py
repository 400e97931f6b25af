"""Roads of several lanes, over arrays. `lanes` is an array like the others, or 1, which costs nothing."""

from functools import cached_property
from typing import Any

import numpy as np

from model.batch.arrays import Array
from model.batch.diagram import ArrayDiagram, Curves
from model.flux.diagram import State


def curves_of(diagram: ArrayDiagram, w: Array, lanes: Any) -> Curves:
    return WideCurves(diagram.at(w), lanes) if isinstance(lanes, np.ndarray) else diagram.at(w)


def of_roads(lanes: Any, roads: int | slice) -> Any:
    return lanes[roads] if isinstance(lanes, np.ndarray) else lanes


def saturation(diagram: ArrayDiagram, lanes: Any, step: tuple[Array, ...], places: Array) -> Any:
    """`ArrayDiagram.saturation` at some places of its arguments `step`."""
    start, stop, v, w_limit, offset = (x.take(places) for x in step)
    if not isinstance(lanes, np.ndarray):
        return diagram.saturation(start, stop, v, w_limit, offset)
    k = lanes.take(places)
    return k * diagram.saturation(start / k, stop / k, v, w_limit, offset / k)


class WideCurves(Curves):
    """The twin of `model.flux.diagram.WideDiagram`."""

    def __init__(self, lane: Curves, lanes: Array) -> None:
        super().__init__(lane.diagram, lane.w)
        self.lane, self.lanes = lane, lanes

    @cached_property
    def rho_max(self) -> Any:
        return self.lanes * self.lane.rho_max

    @cached_property
    def sigma(self) -> Any:
        return self.lanes * self.lane.sigma

    @cached_property
    def q_max(self) -> Any:
        return self.lanes * self.lane.q_max

    def velocity(self, rho: Any) -> Any:
        return self.lane.velocity(rho / self.lanes)

    def state(self, rho: Array) -> State:
        v = self.lane.state(rho / self.lanes).v
        return State(rho, self.w, v, rho * v, self.lanes)

    def rho_dagger(self, v: Array) -> Any:
        return self.lanes * self.lane.rho_dagger(v)

    def state_carrying(self, q: Array, congested: Array) -> State:
        one = self.lane.state_carrying(q / self.lanes, congested)
        return State(self.lanes * one.rho, self.w, one.v, q, self.lanes)

    def supply(self, v: Array) -> Any:
        return self.lanes * self.lane.supply(v)
