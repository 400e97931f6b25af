"""A model's flux, speed and supply diagrams."""

import math
from collections.abc import Callable
from fractions import Fraction

from model.flux.choice import diagram_of
from model.flux.diagram import Diagram
from model.flux.spec import ModelSpec
from model.numbers.rounded import FLOAT
from reports.figures.scene import STYLES, Axis, Dots, Figure, Lines, Mark

_POINTS = 160


def drivers(spec: ModelSpec) -> list[Fraction]:
    """The values of w that are shown."""
    low, high = spec.w_range
    return sorted({low, (low + high) / 2, high})


def _or_nan(function: Callable[..., float], *arguments: float) -> float:
    """A model that breaks a hypothesis is drawn as far as it goes."""
    try:
        return function(*arguments)
    except ArithmeticError:
        return math.nan


def _curves(
    diagram: Diagram, y: Callable[[float, float], float], end: Callable[[float], float]
) -> list[Mark]:
    """y(x, w) for x from 0 to end(w)."""
    marks: list[Mark] = []
    for w, (colour, dash) in zip(map(float, drivers(diagram.model.spec)), STYLES, strict=False):
        last = _or_nan(end, w)
        xs = [(last if 0 < last < math.inf else 1) * k / _POINTS for k in range(_POINTS + 1)]
        label = "" if diagram.model.spec.first_order else f"w = {w:g}"
        marks.append(Lines([[(x, _or_nan(y, x, w)) for x in xs]], label, colour, dash))
    return marks


def diagrams(spec: ModelSpec) -> dict[str, Figure]:
    diagram, density = diagram_of(spec, FLOAT), Axis("density ρ", low=0)
    flux, speed = (_curves(diagram, y, diagram.rho_max) for y in (diagram.flux, diagram.velocity))
    if not diagram.defect:
        flux.append(
            Dots([(diagram.sigma(w), diagram.q_max(w)) for w in map(float, drivers(spec))], "(σ, Qmax)")
        )
    of, whose = ("ρ", "") if spec.first_order else ("ρ, w", ", for drivers w")
    figures = {
        "flux": Figure(f"The flux Q({of}).", density, Axis("flux Q"), flux),
        "speed": Figure(f"The speed V({of}).", density, Axis("speed V"), speed),
    }
    if not diagram.defect:
        supply = _curves(diagram, lambda v, w: diagram.supply(w, v), diagram.v_max)
        caption = f"The supply of a road at speed v{whose}."
        figures["supply"] = Figure(caption, Axis("speed v", low=0), Axis("supply s"), supply)
    return figures
