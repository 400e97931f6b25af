"""A figure as a TikZ picture that fills the line. It needs no TikZ library."""

from reports.figures.layout import DASHES, WIDTH, Disc, Path, Shape, lay_out
from reports.figures.scene import PALETTE, Figure, Point
from reports.typeset.tex import tex_text

COLOURS = "\n".join(rf"\definecolor{{av{name}}}{{HTML}}{{{code.upper()}}}" for name, code in PALETTE.items())
_ANCHORS = {"start": "base west", "middle": "base", "end": "base east"}
_FONT = r"\sffamily\fontsize{6}{7}\selectfont"
_POINT = 0.5
"""TeX points to a unit of the drawing, before it is scaled to the line."""


def tikz(figure: Figure) -> str:
    drawing = lay_out(figure)
    options = f"x={_POINT}pt,y=-{_POINT}pt,line join=round,inner sep=0pt,font={_FONT}"
    lines = [
        rf"\resizebox{{\linewidth}}{{!}}{{\begin{{tikzpicture}}[{options}]",
        rf"\useasboundingbox (0,0) rectangle {_at((WIDTH, drawing.height))};",
        *filter(None, map(_command, drawing.shapes)),
        r"\end{tikzpicture}}",
    ]
    return "\n".join(lines)


def _at(point: Point) -> str:
    return f"({point[0]:.1f},{point[1]:.1f})"


def _command(shape: Shape) -> str:
    colour = f"av{shape.colour}"
    if isinstance(shape, Path):
        return _path(shape, colour)
    if isinstance(shape, Disc):
        paint = rf"\draw[{colour},line width=.8pt]" if shape.hollow else rf"\fill[{colour}]"
        return f"{paint} {_at(shape.at)} circle[radius={shape.radius * _POINT:g}pt];"
    return rf"\node[{colour},anchor={_ANCHORS[shape.anchor]}] at {_at(shape.at)} {{{tex_text(shape.text)}}};"


def _path(path: Path, colour: str) -> str:
    parts = "\n".join(" -- ".join(map(_at, part)) for part in path.parts if part)
    if path.fill:
        paint = rf"\fill[{colour}{'!14' * (path.fill == 'tint')}]"
    else:
        pattern = " ".join(
            f"{('on', 'off')[k % 2]} {x * _POINT:g}pt" for k, x in enumerate(DASHES[path.dash])
        )
        dashes = f",dash pattern={pattern}" * bool(pattern)
        paint = rf"\draw[{colour},line width={path.width * _POINT:g}pt{dashes}]"
    return f"{paint} {parts};" if parts else ""
