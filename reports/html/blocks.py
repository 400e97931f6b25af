"""Blocks as HTML. All text is escaped here."""

import re
from collections.abc import Iterable
from functools import lru_cache

from markupsafe import Markup, escape

from reports.blocks import Beside, Block, Code, Formula, Heading, Items, Line, Table
from reports.figures.scene import Figure
from reports.figures.svg import svg
from reports.text import printable
from reports.typeset.formulas import typeset
from reports.typeset.numbers import number_forms

_SUBSCRIPT = re.compile(r"\b(TV)_(Q|w|tree)\b")


def prose(text: str) -> Markup:
    return Markup(_SUBSCRIPT.sub(r"\1<sub>\2</sub>", str(escape(printable(text)))))


@lru_cache(maxsize=8192)
def mathml(formula: Formula) -> Markup:
    """Browsers do not break a `math` element across lines, so each piece gets its own."""
    pieces = typeset(formula.text, formula.paper)
    return Markup("<wbr>".join(f'<math displaystyle="true">{piece.xml}</math>' for piece in pieces))


def inline(line: Line) -> Markup:
    if isinstance(line, str):
        return prose(line)
    if isinstance(line, Formula):
        return mathml(line)
    if isinstance(line, tuple):
        return Markup("").join(map(inline, line))
    exact, rounded = number_forms(line)
    if exact and rounded:
        return Markup('<span class="n">{}</span> <span class="n soft">{}</span>').format(exact, rounded)
    return Markup('<span class="n">{}</span>').format(exact or rounded)


def blocks_html(blocks: Iterable[Block], level: int = 2) -> Markup:
    return Markup("\n".join(_block(block, level) for block in blocks))


def _block(block: Block, level: int) -> str:
    match block:
        case Heading(text):
            return f"<h{level}>{prose(text)}</h{level}>"
        case Table():
            return _table(block)
        case Items(lines):
            return f"<ul>{_each('li', lines)}</ul>"
        case Code(text):
            return f"<pre><code>{escape(printable(text))}</code></pre>"
        case Figure():
            return f"<figure>{svg(block)}<figcaption>{prose(block.caption)}</figcaption></figure>"
        case Beside(parts):
            return f'<div class="beside">{blocks_html(parts)}</div>'
        case Formula():
            return f'<div class="display">{mathml(block)}</div>'
    return f"<p>{inline(block)}</p>"


def _each(tag: str, lines: Iterable[Line]) -> str:
    return "".join(f"<{tag}>{inline(line)}</{tag}>" for line in lines)


def _table(table: Table) -> str:
    caption = f"<caption>{prose(table.caption)}</caption>" * bool(table.caption)
    head = f"<thead><tr>{_each('th', table.columns)}</tr></thead>" * any(table.columns)
    body = "".join(f"<tr>{_each('td', row)}</tr>" for row in table.rows)
    return f'<div class="scroll"><table>{caption}{head}<tbody>{body}</tbody></table></div>'
