"""A figure as SVG. It has no ids and no style sheet, so it serves inline and as a file alike."""

from markupsafe import Markup, escape

from reports.figures.layout import DASHES, FONT, WIDTH, Disc, Path, Shape, lay_out
from reports.figures.scene import PALETTE, Figure
from reports.text import printable


def svg(figure: Figure) -> Markup:
    drawing = lay_out(figure)
    return Markup(
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH:g} {drawing.height:.0f}" role="img" '
        f'aria-label="{escape(printable(figure.caption))}" font-family="Helvetica,Arial,sans-serif" '
        f'width="{1.2 * WIDTH:g}" font-size="{FONT:g}" stroke-linejoin="round">'
        '<rect width="100%" height="100%" fill="#fff"/>'
        f"{''.join(map(_element, drawing.shapes))}</svg>"
    )


def _element(shape: Shape) -> str:
    colour = f"#{PALETTE[shape.colour]}"
    if isinstance(shape, Path):
        return _path(shape, colour)
    x, y = shape.at
    if isinstance(shape, Disc):
        paint = f'fill="none" stroke-width="1.6" stroke="{colour}"' if shape.hollow else f'fill="{colour}"'
        return f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{shape.radius}" {paint}/>'
    place = f'x="{x:.1f}" y="{y:.1f}" text-anchor="{shape.anchor}"'
    return f'<text {place} fill="{colour}">{escape(printable(shape.text))}</text>'


def _path(path: Path, colour: str) -> str:
    data = "".join("M" + " ".join([f"{x:.1f},{y:.1f}" for x, y in part]) for part in path.parts if part)
    if path.fill:
        paint = f'fill="{colour}"' + ' fill-opacity=".14"' * (path.fill == "tint")
    else:
        dashes = " ".join(map(str, DASHES[path.dash]))
        paint = f'fill="none" stroke="{colour}" stroke-width="{path.width}"'
        paint += f' stroke-dasharray="{dashes}"' * bool(dashes)
    return f'<path d="{data}" {paint}/>' if data else ""
