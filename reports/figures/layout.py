"""Lay a figure out as paths and captions on a page whose y runs downwards."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Literal, NamedTuple

from reports.figures.scale import Scale, scale
from reports.figures.scene import Area, Colour, Dash, Dots, Figure, Lines, Mark, Point

WIDTH = 420.0
FONT = 13.0
DASHES: dict[Dash, tuple[float, ...]] = {
    "solid": (),
    "dashed": (6, 4),
    "dotted": (1.5, 3),
    "dashdot": (8, 3, 1.5, 3),
}
_LETTER = 0.56 * FONT
_TOP, _RIGHT = 26.0, WIDTH - 16


class Path(NamedTuple):
    """A path with a fill is closed."""

    parts: Sequence[Sequence[Point]]
    colour: Colour
    width: float = 1.0
    dash: Dash = "solid"
    fill: Literal["", "tint", "full"] = ""


class Disc(NamedTuple):
    at: Point
    radius: float
    colour: Colour
    hollow: bool


class Text(NamedTuple):
    """`at` is on the baseline."""

    at: Point
    text: str
    anchor: Literal["start", "middle", "end"] = "start"
    colour: Colour = "ink"


Shape = Path | Disc | Text


@dataclass
class Drawing:
    height: float
    shapes: list[Shape] = field(default_factory=list)


def lay_out(figure: Figure) -> Drawing:
    is_framed = None not in (figure.x.low, figure.x.high, figure.y.low, figure.y.high)
    points = [] if is_framed else [point for mark in figure.marks for point in _points(mark)]
    bottom = _TOP + figure.aspect * (WIDTH - 60)
    y = scale(figure.y, [p[1] for p in points], bottom, _TOP)
    left = 12 + _LETTER * max([2, *(len(name) for _, name in y.ticks)])
    x = scale(figure.x, [p[0] for p in points], left, _RIGHT)
    drawing = Drawing(bottom + 42, list(_axes(figure, x, y)))
    visible = []
    for mark in figure.marks:
        if shapes := [shape for shape in _shapes(mark, x, y) if not isinstance(shape, Path) or shape.parts]:
            drawing.shapes += shapes
            visible.append(mark)
    drawing.shapes += _names([mark for mark in figure.marks if isinstance(mark, Dots)], x, y)
    _add_legend(drawing, visible)
    return drawing


def _points(mark: Mark) -> Sequence[Point]:
    if isinstance(mark, Lines):
        return [point for path in mark.paths for point in path]
    return mark.corners if isinstance(mark, Area) else mark.points


def _axes(figure: Figure, x: Scale, y: Scale) -> Iterator[Shape]:
    across, up = x.ticks, y.ticks
    if sum(len(name) + 1 for _, name in across) * _LETTER > x.end - x.start:
        across = across[::2]
    frame = [[(x.start, y.end), (x.start, y.start), (x.end, y.start)]]
    frame += [[(at, y.start), (at, y.start + 4)] for at, _ in across]
    frame += [[(x.start - 4, at), (x.start, at)] for at, _ in up]
    yield Path(frame, "grey")
    for at, name in across:
        yield Text((min(at, WIDTH - len(name) * _LETTER / 2), y.start + 18), name, "middle")
    yield from (Text((x.start - 7, at + 4.5), name, "end") for at, name in up)
    yield Text(((x.start + x.end) / 2, y.start + 35), figure.x.label, "middle")
    yield Text((4, _TOP - 12), figure.y.label)


def _shapes(mark: Mark, x: Scale, y: Scale) -> Iterator[Shape]:
    if isinstance(mark, Area):
        placed = _placed(mark.corners, x, y)
        corners = [(min(max(a, x.start), x.end), min(max(b, y.end), y.start)) for a, b in placed]
        yield Path([[(a, b) for a, b in corners if math.isfinite(a + b)]], mark.colour, 0, fill="tint")
    elif isinstance(mark, Dots):
        yield from (_marker(mark, at) for a, b in mark.points if _inside(at := (x(a), y(b)), x, y))
    else:
        parts = [part for path in mark.paths for part in _clipped(_placed(path, x, y), x, y)]
        yield Path(parts, mark.colour, mark.width, mark.dash)
        if mark.arrow:
            heads = [_head(*part[-2:]) for part in parts if math.dist(part[0], part[-1]) > 14]
            yield Path(heads, mark.colour, 0, fill="full")


def _placed(points: Sequence[Point], x: Scale, y: Scale) -> list[Point]:
    if x.log or y.log:
        return [(x(a), y(b)) for a, b in points]
    (left, across), (bottom, up) = x.line, y.line
    return [(left + across * a, bottom + up * b) for a, b in points]


def _inside(point: Point, x: Scale, y: Scale) -> bool:
    return x.start - 0.5 <= point[0] <= x.end + 0.5 and y.end - 0.5 <= point[1] <= y.start + 0.5


def _clipped(path: list[Point], x: Scale, y: Scale) -> list[list[Point]]:
    """Cut here and not by the viewer, since TeX overflows on points far outside the page."""
    left, right, top, bottom = x.start - 0.5, x.end + 0.5, y.end - 0.5, y.start + 0.5
    sides = [
        (a < left) | (a > right) << 1 | (b < top) << 2 | (b > bottom) << 3 | math.isnan(a + b) << 4
        for a, b in path
    ]
    if len(path) > 1 and not any(sides):
        return [path]
    parts: list[list[Point]] = []
    for (a, b), (first, second) in zip(pairwise(path), pairwise(sides), strict=True):
        if first & second:  # both are beyond one edge
            continue
        if cut := _cut(a, b, ((x.start, x.end), (y.end, y.start))) if first or second else [a, b]:
            if not parts or math.dist(parts[-1][-1], cut[0]) > 0.01:
                parts.append([cut[0]])
            parts[-1].append(cut[1])
    return parts


def _cut(a: Point, b: Point, box: tuple[Point, Point]) -> list[Point]:
    first, last = 0.0, 1.0
    for start, end, (low, high) in zip(a, b, box, strict=True):
        if not math.isfinite(start + end) or max(start, end) < low or min(start, end) > high:
            return []
        if start != end:
            enter, leave = sorted((edge - start) / (end - start) for edge in (low, high))
            first, last = max(first, enter), min(last, leave)
    ends = (first, last) if first < last else ()
    return [(a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1])) for t in ends]


def _head(tail: Point, tip: Point) -> list[Point]:
    """It stops short of the tip, where a marker usually stands."""
    angle = math.atan2(tail[1] - tip[1], tail[0] - tip[0])
    polar = ((4, 0), (14, 0.28), (14, -0.28))
    return [(tip[0] + r * math.cos(angle + turn), tip[1] + r * math.sin(angle + turn)) for r, turn in polar]


def _marker(dots: Dots, at: Point) -> Shape:
    if dots.marker in ("disc", "ring"):
        return Disc(at, 3.2 if dots.marker == "disc" else 5.2, dots.colour, dots.marker == "ring")
    square = dots.marker == "square"
    offsets = ((-3, -3), (3, -3), (3, 3), (-3, 3)) if square else ((0, -5), (5, 0), (0, 5), (-5, 0))
    return Path([[(at[0] + a, at[1] + b) for a, b in offsets]], dots.colour, 0, fill="full")


def _names(marks: Sequence[Dots], x: Scale, y: Scale) -> Iterator[Text]:
    """Each name goes to the nearest place that no marker and no earlier name covers."""
    named = [
        (dots, (x(a), y(b)), name)
        for dots in marks
        for (a, b), name in zip(dots.points, dots.names, strict=False)
    ]
    taken = [(a - 5, a + 5, b - 5, b + 5) for _, (a, b), _ in named]
    for dots, (a, b), name in named:
        width = len(name) * _LETTER
        places = [(a + dx, b + dy) for dy in (-7, 17, -21, 31, -35, -49) for dx in (7, -7 - width)]
        for left, base in places if name and _inside((a, b), x, y) else ():
            box = (left, left + width, base - 11, base + 2)
            fits = x.start <= left <= WIDTH - width and 22 <= base <= y.start - 2
            if fits and not any(_overlap(box, other) for other in taken):
                taken.append(box)
                yield Text((left, base), name, colour=dots.colour)
                break


def _overlap(a: Sequence[float], b: Sequence[float]) -> bool:
    return a[0] < b[1] and b[0] < a[1] and a[2] < b[3] and b[2] < a[3]


def _add_legend(drawing: Drawing, marks: Sequence[Mark]) -> None:
    left = WIDTH
    for mark in {mark.label: mark for mark in marks if mark.label}.values():
        label = mark.label if len(mark.label) <= 52 else mark.label[:51] + "…"
        width = 42 + len(label) * _LETTER * 0.92
        if left + width > WIDTH + 10:
            left, drawing.height = 4.0, drawing.height + 18
        middle = drawing.height - 9
        drawing.shapes += [_sample(mark, left, middle), Text((left + 28, middle + 4.5), label)]
        left += width


def _sample(mark: Mark, left: float, middle: float) -> Shape:
    if isinstance(mark, Dots):
        return _marker(mark, (left + 14, middle))
    if isinstance(mark, Lines):
        return Path([[(left, middle), (left + 23, middle)]], mark.colour, max(mark.width, 1), mark.dash)
    corners = [(left + a, middle + b) for a, b in ((0, -6), (23, -6), (23, 6), (0, 6))]
    return Path([corners], mark.colour, 0, fill="tint")
