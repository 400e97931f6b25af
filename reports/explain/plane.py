"""The (q₁, q₂)-plane of §4: demands, the priority line, and the supply boundaries, which are curves."""

import math
from bisect import bisect
from collections.abc import Callable
from functools import cache, lru_cache, partial

from model.flux.choice import diagram_of
from model.flux.spec import ModelSpec
from model.numbers.rounded import FLOAT
from reports.explain.stages import Solved, Stage, value, w_of
from reports.figures.scene import STYLES, Area, Axis, Dots, Figure, Lines, Mark, Point

_RAYS = 48
_STRAIGHT = 0.002
"""A share of the supply that comes to less than a pixel."""


def planes(solved: Solved) -> list[Figure]:
    """One for each stage, on the same axes. A junction without two incoming roads has none."""
    if solved.scenario.junction.shape.n != 2:
        return []
    box = _reach(solved, 0), _reach(solved, 1)
    axes = Axis("q₁", 0, box[0]), Axis("q₂", 0, box[1])
    marks = [_marks(solved, stage, box) for stage in solved.stages]
    if solved.scenario.wave:
        marks[1].append(Dots([_fluxes(solved.stages[0])], "before the wave", marker="ring"))
    return [
        Figure(_caption(solved, stage), *axes, own) for stage, own in zip(solved.stages, marks, strict=True)
    ]


def _caption(solved: Solved, stage: Stage) -> str:
    if solved.scenario.model.first_order:
        return f"{stage.title}."
    if w_of(stage.data[0]) == w_of(stage.data[1]):
        return f"{stage.title}. With w₁ = w₂, the supply boundaries are straight."
    return f"{stage.title}. Each supply depends on the mix of drivers, which can bend its boundary."


def _fluxes(stage: Stage) -> Point:
    return value(stage.solution["roads"][0]["q"]), value(stage.solution["roads"][1]["q"])


def _reach(solved: Solved, road: int) -> float:
    """Up to the demand, unless that would squeeze the solutions into a corner."""
    flux = max(_fluxes(stage)[road] for stage in solved.stages)
    demand = max(value(stage.limits[road]) for stage in solved.stages)
    return 1.35 * (max(flux, min(demand, 1.7 * flux)) or demand or 1.0)


@lru_cache(maxsize=256)
def _supplies(model: ModelSpec, v: float) -> Callable[[float], float]:
    """The stages of a case, and cases with the same data, mostly ask for the same ones."""
    return cache(partial(diagram_of(model, FLOAT).supply, v=v))


def supply_boundary(solved: Solved, stage: Stage, j: int, rays: list[Point]) -> list[float]:
    """How far along each ray outgoing road j is full. On a ray from the origin, ŵ is fixed."""
    supply = _supplies(solved.scenario.model, value(stage.data[2 + j]["v"]))
    a1, a2 = (float(row[j]) for row in solved.scenario.junction.distribution)
    w1, w2 = w_of(stage.data[0]), w_of(stage.data[1])
    loads = [(a1 * x, a2 * y) for x, y in rays]
    mixes = [w1 + (w2 - w1) * y / (x + y) if x + y else w1 for x, y in loads]
    supplies, lanes = _sampled(supply, sorted(set(mixes))), solved.scenario.lanes[2 + j]
    return [
        lanes * supplies[w] / (x + y) if x + y else math.inf for w, (x, y) in zip(mixes, loads, strict=True)
    ]


def _sampled(supply: Callable[[float], float], ws: list[float], depth: int = 0) -> dict[float, float]:
    """A supply is costly and mostly smooth. So where it is all but straight, the rest is interpolated."""
    if len(ws) <= 3:
        return {w: supply(w) for w in ws}
    k = min(max(bisect(ws, (ws[0] + ws[-1]) / 2), 1), len(ws) - 2)
    a, b, c = ws[0], ws[k], ws[-1]
    at_a, at_b, at_c = map(supply, (a, b, c))
    first = (at_b - at_a) / (b - a)
    bend = ((at_c - at_b) / (c - b) - first) / (c - a)
    if depth and abs(bend) * (c - a) ** 2 / 4 <= _STRAIGHT * at_b:
        return {w: at_a + (w - a) * (first + bend * (w - b)) for w in ws}
    return _sampled(supply, ws[: k + 1], depth + 1) | _sampled(supply, ws[k:], depth + 1)


def _marks(solved: Solved, stage: Stage, box: Point) -> list[Mark]:
    junction = solved.scenario.junction
    (p1, p2), (d1, d2) = map(float, junction.priority), map(value, stage.limits[:2])
    corners = [math.atan2(y / box[1], x / box[0]) for x, y in ((d1, d2), (p1, p2), _fluxes(stage), box)]
    angles = sorted([*corners, *(math.pi / 2 * k / _RAYS for k in range(_RAYS + 1))])
    rays = [(box[0] * math.cos(angle), box[1] * math.sin(angle)) for angle in angles]
    supplies = [supply_boundary(solved, stage, j, rays) for j in range(junction.shape.m)]
    walls = [min(min(d1, box[0]) / x, min(d2, box[1]) / y if y else math.inf) for x, y in rays]

    def along(lengths: list[float]) -> list[Point]:
        return [(x * length, y * length) for (x, y), length in zip(rays, lengths, strict=True)]

    far = 2 * sum(box)
    marks: list[Mark] = [
        Area([(0, 0), *along(list(map(min, walls, *supplies)))], "admissible"),
        Lines([[(d1, 0), (d1, far)], [(0, d2), (far, d2)]], "demands", "grey", width=1.3),
        Lines([[(0, 0), (p1 * far, p2 * far)]], "priority line", "ink", "dotted", 1.2),
    ]
    for j, lengths in enumerate(supplies):
        marks.append(Lines([along(lengths)], f"supply of road {j + 3}", *STYLES[j % 4], width=2))
    if steps := stage.solution["steps"]:
        path = [(min(p1 * (h := value(step["h"])), d1), min(p2 * h, d2)) for step in steps]
        marks.append(Lines([[(0, 0), *path]], "APRSOM's path", "red", width=1.5, arrow=True))
    return [*marks, Dots([_fluxes(stage)], "solution", "red")]
