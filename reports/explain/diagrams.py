"""Fundamental diagrams, with the states of a counterexample on them."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import cycle

from model.flux.choice import diagram_of
from model.flux.diagram import Diagram
from model.flux.spec import ModelSpec
from model.numbers.rounded import FLOAT
from reports.explain.stages import Road, Solved, value, w_of
from reports.figures.scene import STYLES, Axis, Colour, Dots, Figure, Lines, Marker, Point
from reports.typeset.numbers import decimal_form, lowered

_SAMPLES = 36
_MOST_CURVES = 6


def flux_figure(caption: str, model: ModelSpec, ws: Sequence[float], dots: Sequence[Dots]) -> Figure:
    diagram = diagram_of(model, FLOAT)
    inside = (min(max(w, diagram.w_low), diagram.w_high) for w in ws)
    named = sorted({decimal_form(w, 4): w for w in inside}.items(), key=lambda item: item[1])
    curves = []
    for (name, w), style in zip(named, cycle(STYLES)):
        label = f"w = {name}" * (len(named) <= _MOST_CURVES and not model.first_order)
        curves.append(Lines([_curve(diagram, w)], label, *style))
    flux = "Q(ρ)" if model.first_order else "Q(ρ, w)"
    return Figure(caption, Axis("ρ", 0), Axis(flux, 0), [*curves, *dots], aspect=0.62)


@lru_cache(maxsize=1024)
def _curve(diagram: Diagram, w: float) -> list[Point]:
    jam = diagram.rho_max(w)
    densities = sorted([diagram.sigma(w), *(jam * k / _SAMPLES for k in range(1, _SAMPLES + 1))])
    return [(0, 0), *((rho, diagram.flux(rho, w)) for rho in densities)]


def state_diagrams(solved: Solved) -> list[Figure]:
    n, m = solved.scenario.junction.shape
    return [_side(solved, "incoming", range(n)), _side(solved, "outgoing", range(n, n + m))]


def _side(solved: Solved, side: str, roads: range) -> Figure:
    ws: list[float] = []
    lanes = solved.scenario.lanes

    def dots(
        label: str, sign: str, states: list[Road], at: Sequence[int], colour: Colour, marker: Marker
    ) -> Dots:
        ws.extend(w_of(states[k]) for k in at)
        points = [(value(states[k]["rho"]) / lanes[k], value(states[k]["q"]) / lanes[k]) for k in at]
        return Dots(points, label, colour, marker, [sign + lowered(k + 1) for k in at])

    first, road = solved.stages[0], solved.wave_road
    answer = first if road is None else solved.stages[1]
    marks = [
        dots("data" if road is None else "before", "U", first.data, roads, "ink", "ring"),
        dots("solution" if road is None else "after", "Û", answer.solution["roads"], roads, "red", "disc"),
    ]
    if road is not None and road in roads:
        marks.append(dots("the wave", "Ũ", answer.data, [road], "purple", "diamond"))
    scale = ", with ρ and Q for one lane" * any(lanes[k] != 1 for k in roads)
    return flux_figure(
        f"The {side} roads on their fundamental diagrams{scale}.", solved.scenario.model, ws, marks
    )
