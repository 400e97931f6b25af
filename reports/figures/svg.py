"""A figure as SVG. It has no ids, so a page can hold any number of them."""

import html
from functools import cache
from itertools import groupby

from markupsafe import Markup

from reports.figures.layout import DASHES, FONT, WIDTH, Disc, Path, Shape, Text, lay_out
from reports.figures.outline import outline
from reports.figures.scene import PALETTE, Figure
from reports.text import escaped, printable

_STROKE = 1.6
_ROOT = {
    "font-family": "Helvetica,Arial,sans-serif",
    "font-size": f"{FONT:g}px",
    "stroke-linejoin": "round",
    "stroke-width": f"{_STROKE}",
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
        (anchor, "".join([_element(shape, alone) for shape in run]))
        for anchor, run in groupby(drawing.shapes, _anchor)
    ]
    opening = 'aria-hidden="true">'  # the page has the caption
    if alone:
        opening = (
            f'xmlns="http://www.w3.org/2000/svg" width="{1.2 * WIDTH:g}" role="img" '
            f'aria-label="{html.escape(printable(figure.caption))}"{_attributes(_ROOT)}>'
            '<rect width="100%" height="100%" fill="#fff"/>'
        )
    shapes = "".join(
        run if anchor == "start" else f'<g text-anchor="{anchor}">{run}</g>' for anchor, run in runs
    )
    return Markup(f'<svg viewBox="0 0 {WIDTH:g} {drawing.height:.0f}" {opening}{shapes}</svg>')


def _attributes(values: dict[str, str]) -> str:
    return "".join(f' {key}="{x}"' for key, x in values.items())


@cache
def _paint(alone: bool, *names: str) -> str:
    known = [name for name in names if name in _PAINTS]
    if alone:
        return "".join(_attributes(_PAINTS[name]) for name in known)
    return f' class="{" ".join(known)}"' if known[1:] else f" class={known[0]}"


def _anchor(shape: Shape) -> str:
    """A run of like texts, such as the ticks of an axis, gives it once."""
    return shape.anchor if isinstance(shape, Text) else "start"


def _element(shape: Shape, alone: bool) -> str:
    shade, q = _SHADES[shape.colour], '"' * alone  # HTML needs no quotes around a number
    if isinstance(shape, Path):
        data = "".join([outline(part) for part in shape.parts if part])
        if shape.fill:
            paint = _paint(alone, f"f{shade}", shape.fill)
        else:
            width = f" stroke-width={q}{shape.width:g}{q}" if shape.width != _STROKE else ""
            paint = _paint(alone, f"s{shade}", shape.dash) + width
        return f'<path{paint} d="{data}"/>' if data else ""
    (x, y), fill = shape.at, "" if shape.colour == "ink" else _paint(alone, f"f{shade}")
    if isinstance(shape, Disc):
        paint = _paint(alone, f"s{shade}") if shape.hollow else fill
        return f'<circle{paint} cx={q}{x:.1f}{q} cy={q}{y:.1f}{q} r="{shape.radius}"/>'
    return f"<text x={q}{x:.0f}{q} y={q}{y:.0f}{q}{fill}>{escaped(shape.text)}</text>"
