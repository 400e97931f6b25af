"""Space-time diagrams, and the functionals over time."""

from collections.abc import Callable, Iterable, Sequence
from itertools import cycle

from cases.first_order import as_shown
from model.tracking.history import Front, History
from model.tracking.returning import ReturningWave, backward_tree
from model.tracking.series import Sample
from reports.figures.scene import STYLES, Axis, Dots, Figure, Lines, Mark, Point


def eventful_time(history: History) -> float:
    """Somewhat past the last meeting. After that, the fronts only go straight on."""
    last = max(
        (float(t) for front in history.fronts for t in (front.born, front.died) if t is not None), default=0
    )
    return min(float(history.time), 1.5 * last) or float(history.time)


def space_time(history: History, place: int, picked: ReturningWave | None = None, end: float = 0) -> Figure:
    """One road, with traffic moving to the right. The backward tree of `picked` stands out, if it is here."""
    road, end = history.network.roads[place], end or float(history.time)
    wave = picked if picked and picked.front.road == place else None
    tree = backward_tree(wave.front) if wave else []
    chosen = set(tree)
    others = [front for front in history.fronts if front.road == place and front not in chosen]

    def paths(fronts: Iterable[Front], w_waves: bool) -> list[list[Point]]:
        return [_path(front, end) for front in fronts if front.is_w_wave == w_waves]

    lines = (
        Lines(paths(others, False), "ρ-wave", "blue", width=0.9),
        Lines(paths(others, True), "w-wave", "green", "dashed", 0.9),
        Lines(paths(tree, False), "ρ-wave of the backward tree", "red", width=2.6),
        Lines(paths(tree, True), "w-wave of the backward tree", "orange", "dashed", 2.6),
    )
    marks: list[Mark] = [mark for mark in lines if mark.paths]
    if wave:
        x = float(wave.departure.x)
        marks.append(Dots([(x, float(wave.t_o)), (x, float(wave.t_a))], names=["tₒ", "tₐ"]))
    low, high = (None if x is None else float(x) for x in (road.start, road.end))
    if not marks:
        low, high = (-1.0 if low is None else low), (1.0 if high is None else high)
    sides = [side for side, x in (("left", road.start), ("right", road.end)) if x is not None]
    caption = f"Road {road.name}, with a junction on the {' and on the '.join(sides)}."
    return Figure(caption, Axis("x", low, high), Axis("t", 0, end or 1), marks, aspect=0.9)


def _path(front: Front, end: float) -> list[Point]:
    x, born = float(front.x), float(front.born)
    last = end if front.died is None else float(front.died)
    return [(x, born), (x + float(front.speed) * (last - born), last)]


def functionals(history: History, series: Sequence[Sample], end: float = 0) -> dict[str, Figure]:
    """By the name of the functional. `series` is in floats."""
    end, nodes = end or float(history.time), history.network.nodes

    def figure(
        caption: str, label: str, values: Callable[[Sample], Sequence[float]], names: list[str]
    ) -> Figure:
        marks = [
            Lines([_stairs([(s.time, values(s)[k]) for s in series], end)], name, colour, dash)
            for (k, name), (colour, dash) in zip(enumerate(names), cycle(STYLES))
        ]
        return Figure(caption, Axis("t", 0, end or 1), Axis(label, 0), marks, aspect=0.5)

    names = [node.name if len(nodes) > 1 else "" for node in nodes]
    figures = {
        "gamma": figure("Γ, the flux through the junction.", "Γ", lambda s: s.gamma, names),
        "hbar": figure("h̄, the reach of the priority line.", "h̄", lambda s: s.hbar, names),
        "tv_q": figure("The total variation of the flux on all roads.", "TV(Q)", lambda s: [s.tv_q], [""]),
        "tv_w": figure("The total variation of w on all roads.", "TV(w)", lambda s: [s.tv_w], [""]),
    }
    return as_shown(figures, history.diagram.model.spec)


def _stairs(points: Sequence[Point], end: float) -> list[Point]:
    path = list(points[:1])
    for time, value in points[1:]:
        if value != path[-1][1]:
            path += [(time, path[-1][1]), (time, value)]
    return path + [(end, value) for _, value in path[-1:]]
