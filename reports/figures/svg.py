"""A figure as SVG. It has no ids, so a page can hold any number of them."""

import html
import math
from collections.abc import Sequence
from functools import cache
from itertools import groupby, pairwise

from markupsafe import Markup

from reports.figures.layout import DASHES, FONT, WIDTH, Disc, Path, Shape, Text, lay_out
from reports.figures.scene import PALETTE, Figure, Point
from reports.text import printable

_UNSEEN = 0.1
"""How far a path may stray on average from the points that it leaves out, in units of the drawing."""

_ROOT = {
    "font-family": "Helvetica,Arial,sans-serif",
    "font-size": f"{FONT:g}px",
    "stroke-linejoin": "round",
    "fill": f"#{PALETTE['ink']}",
}
_PAINTS: dict[str, dict[str, str]] = {
    **{f"f{k}": {"fill": f"#{code}"} for k, code in enumerate(PALETTE.values())},
    **{f"s{k}": {"fill": "none", "stroke": f"#{code}"} for k, code in enumerate(PALETTE.values())},
    **{name: {"stroke-dasharray": " ".join(map(str, dashes))} for name, dashes in DASHES.items() if dashes},
    "tint": {"fill-opacity": ".14"},
}
_SHADES = {colour: k for k, colour in enumerate(PALETTE)}

STYLE = "\n".join(
    f"{selector} {{ {' '.join(f'{key}: {x};' for key, x in paint.items())} }}"
    for selector, paint in {"figure svg": _ROOT, **{f"svg .{name}": x for name, x in _PAINTS.items()}}.items()
)
"""What a page needs for figures that are not `alone`."""


def svg(figure: Figure, alone: bool = True) -> Markup:
    """A figure that is `alone` serves as a file. Any other takes its paints from `STYLE`."""
    drawing = lay_out(figure)
    runs = [
        (shared, "".join([_element(shape, alone) for shape in run]))
        for shared, run in groupby(drawing.shapes, _shared)
    ]
    opening = 'aria-hidden="true">'  # the page has the caption
    if alone:
        opening = (
            f'xmlns="http://www.w3.org/2000/svg" width="{1.2 * WIDTH:g}" role="img" '
            f'aria-label="{html.escape(printable(figure.caption))}"{_attributes(_ROOT)}>'
            '<rect width="100%" height="100%" fill="#fff"/>'
        )
    shapes = "".join(f"<g {shared}>{run}</g>" if shared else run for shared, run in runs)
    return Markup(f'<svg viewBox="0 0 {WIDTH:g} {drawing.height:.0f}" {opening}{shapes}</svg>')


def _attributes(values: dict[str, str]) -> str:
    return "".join(f' {key}="{x}"' for key, x in values.items())


@cache
def _paint(alone: bool, *names: str) -> str:
    known = [name for name in names if name in _PAINTS]
    return "".join(_attributes(_PAINTS[name]) for name in known) if alone else f' class="{" ".join(known)}"'


def _shared(shape: Shape) -> str:
    """The attribute that a run of like shapes, such as the ticks of an axis, gives once."""
    return f'text-anchor="{shape.anchor}"' if isinstance(shape, Text) and shape.anchor != "start" else ""


def _element(shape: Shape, alone: bool) -> str:
    shade = _SHADES[shape.colour]
    if isinstance(shape, Path):
        data = "".join([_polyline(part) for part in shape.parts if part])
        paint = (
            _paint(alone, f"f{shade}", shape.fill) if shape.fill else _paint(alone, f"s{shade}", shape.dash)
        )
        width = f' stroke-width="{shape.width:g}"' * (not shape.fill and shape.width != 1)
        return f'<path d="{data}"{paint}{width}/>' if data else ""
    (x, y), fill = shape.at, _paint(alone, f"f{shade}") * (shape.colour != "ink")
    if isinstance(shape, Disc):
        paint = f'{_paint(alone, f"s{shade}")} stroke-width="1.6"' if shape.hollow else fill
        return f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{shape.radius}"{paint}/>'
    return f'<text x="{x:.0f}" y="{y:.0f}"{fill}>{html.escape(printable(shape.text), quote=False)}</text>'


def _polyline(points: Sequence[Point]) -> str:
    """Steps are shorter to write than places. They are taken between rounded places, so no error adds up."""
    tenths = [(round(10 * x), round(10 * y)) for x, y in _corners(points)]
    steps = [f"{(x - a) / 10:g} {(y - b) / 10:g}" for (a, b), (x, y) in pairwise([(0, 0), *tenths])]
    return f"M{steps[0]}{'l' * (len(steps) > 1)}{' '.join(steps[1:])}".replace(" -", "-")


def _corners(points: Sequence[Point]) -> Sequence[Point]:
    """Without the points at which the path goes straight on."""
    if len(points) < 3:
        return points
    kept, cut_off = [points[0]], 0.0
    for (bx, by), (cx, cy) in pairwise(points[1:]):
        ax, ay = kept[-1]
        cut_off += abs((bx - ax) * (cy - ay) - (by - ay) * (cx - ax)) / 2
        turns_back = (bx - ax) * (cx - bx) + (by - ay) * (cy - by) < 0
        if turns_back or cut_off > _UNSEEN * math.hypot(cx - ax, cy - ay):
            kept.append((bx, by))
            cut_off = 0.0
    return [*kept, points[-1]]
