"""Blocks as a LaTeX fragment. All text is escaped here."""

import re
import textwrap
from collections.abc import Iterable

from reports.blocks import Beside, Block, Code, Folded, Formula, Heading, Items, Line, Link, Table
from reports.figures.scene import Figure
from reports.figures.tikz import COLOURS, tikz
from reports.text import SUBSCRIPTED
from reports.typeset.formulas import typeset
from reports.typeset.numbers import number_forms
from reports.typeset.tex import tex_text

_HEAD = rf"""% From aprsom-verify. \input this file after \usepackage{{amsmath,graphicx,tikz}}.
{COLOURS}
\providecommand{{\avfit}}[1]{{\resizebox{{\ifdim\width>\linewidth\linewidth\else\width\fi}}{{!}}{{#1}}}}"""


def fragment(sections: Iterable[tuple[str, list[Block]]]) -> str:
    parts = (rf"\subsection*{{{_line(title)}}}" + "\n\n" + _blocks(blocks) for title, blocks in sections)
    return (
        "\n\n".join(
            [_HEAD, r"\begingroup\raggedright\renewcommand{\arraystretch}{1.25}", *parts, r"\par\endgroup"]
        )
        + "\n"
    )


def _line(line: Line) -> str:
    match line:
        case str():
            parts = SUBSCRIPTED.split(line)
            return "".join(f"TV$_{{{part}}}$" if k % 2 else tex_text(part) for k, part in enumerate(parts))
        case Formula(text, paper):
            return "$" + r" \allowbreak ".join(piece.tex for piece in typeset(text, paper)) + "$"
        case Link():
            return _line(line.text)
        case tuple():
            return "".join(map(_line, line))
    exact, rounded = number_forms(line)
    exact = re.sub(r"√(\d+)", r"\\sqrt{\1}", exact).replace("−", "-")
    return f"${exact}$ " * bool(exact) + tex_text(rounded)


def _blocks(blocks: Iterable[Block]) -> str:
    return "\n\n".join(map(_block, blocks))


def _block(block: Block) -> str:
    match block:
        case Heading(text):
            return rf"\subsubsection*{{{_line(text)}}}"
        case Table() | Figure():
            return _beside([block])
        case Beside(parts) if any(isinstance(part, Table) and len(part.columns) > 4 for part in parts):
            return _blocks(parts)
        case Beside(parts):
            return "\n".join(_beside(list(parts[k : k + 2])) for k in range(0, len(parts), 2))
        case Items(lines):
            return "\n".join([r"\begin{itemize}", *(rf"\item {_line(x)}" for x in lines), r"\end{itemize}"])
        case Code(text):
            rows = (_verbatim(x) for line in text.splitlines() for x in textwrap.wrap(line, 64))
            return r"\par{\small\ttfamily\frenchspacing " + "\\par\n".join(rows) + r"\par}"
        case Folded(summary, inside):
            return rf"\emph{{{_line(summary)}}}" + "\n" + _blocks(inside)
        case Formula():
            return rf"\[\avfit{{$\displaystyle {_line(block)[1:]}}}\]"
    return _line(block)


def _verbatim(text: str) -> str:
    return r"\symbol{34}".join(tex_text(part).replace("-", "-{}") for part in text.split('"'))


def _beside(parts: list[Table | Figure]) -> str:
    width = ".485" if len(parts) > 1 or isinstance(parts[0], Figure) else ""
    boxes = [
        f"\\begin{{minipage}}[t]{{{width}\\linewidth}}\\vspace{{0pt}}\\raggedright\n{_part(part)}\n\\end{{minipage}}"
        for part in parts
    ]
    return r"\par\smallskip\noindent" + "\\hfill\n".join(boxes) + r"\par\medskip"


def _part(part: Table | Figure) -> str:
    if isinstance(part, Figure):
        return rf"{tikz(part)}\par{{\footnotesize {_line(part.caption)}\par}}"
    rows = [" & ".join(map(_line, row)) + r" \\" for row in (part.columns, *part.rows)]
    rows[0] = rows[0] + r"\hline" if any(part.columns) else ""
    columns = "l" * max(map(len, (part.columns, *part.rows)))
    table = "\n".join([rf"\begin{{tabular}}{{@{{}}{columns}@{{}}}}", *filter(None, rows), r"\end{tabular}"])
    return rf"\small\emph{{{_line(part.caption)}}}\par\avfit{{{table}}}"
