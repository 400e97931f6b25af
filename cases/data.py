"""Arbitrary data at a junction, and second data that differ from them only where (P1) may allow it."""

from dataclasses import dataclass, replace
from fractions import Fraction

from cases.equilibria import roads_of
from cases.w_range import regular_range
from model.flux.diagram import Diagram, State
from model.junction import Junction


@dataclass(frozen=True)
class RoadDraw:
    w: Fraction
    congested: bool
    depth: Fraction
    """From 0 at the critical density to 1 at vacuum or at the jam."""
    other_depth: Fraction


@dataclass(frozen=True)
class DataDraw:
    junction: Junction
    roads: tuple[RoadDraw, ...]
    lanes: tuple[int, ...] = ()


def mirrored(draw: DataDraw) -> list[DataDraw]:
    """The draw; then with free and congested exchanged on the outgoing roads, and on the incoming ones."""
    n = draw.junction.shape.n
    other = tuple(replace(road, congested=not road.congested) for road in draw.roads)
    return [
        replace(draw, roads=r) for r in (draw.roads, draw.roads[:n] + other[n:], other[:n] + draw.roads[n:])
    ]


def without_priority(junction: Junction, road: int) -> Junction:
    rest = 1 - junction.priority[road]
    priority = tuple(p * (i != road) / rest for i, p in enumerate(junction.priority))
    return replace(junction, priority=priority)


def data_states(diagram: Diagram, draw: DataDraw) -> tuple[list[State], list[State]]:
    """The second data move each density that is good at the road's own w, and keep it so."""
    n, (low, high) = draw.junction.shape.n, regular_range(diagram.model.spec)
    diagrams = roads_of(diagram, draw.junction, draw.lanes)

    def state(k: int, depth: Fraction) -> State:
        road, diagram = draw.roads[k], diagrams[k]
        w = diagram.numbers.number(low + road.w * (high - low))
        end, share = diagram.rho_max(w) if road.congested else diagram.zero, diagram.numbers.number(depth)
        return diagram.state(diagram.sigma(w) * (1 - share) + end * share, w)

    other = [state(k, r.other_depth if r.congested == (k < n) else r.depth) for k, r in enumerate(draw.roads)]
    return [state(k, road.depth) for k, road in enumerate(draw.roads)], other
