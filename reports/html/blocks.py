"""Blocks as HTML. All text is escaped here."""

import html
import re
from collections.abc import Iterable
from functools import lru_cache
from urllib.parse import quote

from markupsafe import Markup

from reports.blocks import Beside, Block, Code, Folded, Formula, Heading, Items, Line, Link, Table
from reports.figures.scene import Figure
from reports.figures.svg import svg
from reports.findings.survey import SIGNS
from reports.text import SUBSCRIPTED, printable
from reports.typeset.boxes import Box, contents, row
from reports.typeset.formulas import typeset
from reports.typeset.numbers import number_forms

_UNBROKEN = 12
"""The most signs in a formula that is never broken across lines."""
_TAG = re.compile("<[^>]*>")


def _escaped(text: str) -> str:
    return html.escape(printable(text), quote=False)


@lru_cache(maxsize=8192)
def prose(text: str) -> Markup:
    return Markup(SUBSCRIPTED.sub(r"TV<sub>\1</sub>", _escaped(text)) if "TV_" in text else _escaped(text))


@lru_cache(maxsize=8192)
def mathml(formula: Formula) -> Markup:
    """Browsers do not break a `math` element across lines, so a long formula gets several."""
    runs: list[list[Box]] = []
    length = _UNBROKEN
    for piece in typeset(formula.text, formula.paper):
        own = len(_TAG.sub("", piece.xml))
        if not runs or length + own > _UNBROKEN:
            runs.append([])
            length = 0
        runs[-1].append(piece)
        length += own
    return Markup("<wbr>".join(map(_math, runs)))


@lru_cache(maxsize=8192)
def _set(formula: Formula) -> str:
    flat = row(*typeset(formula.text, formula.paper)).flat
    if not flat:
        return mathml(formula)
    short = len(_TAG.sub("", flat)) <= 2 * _UNBROKEN  # it has spaces around its signs
    return "<var>{}</var>".format(flat.replace(" ", "\xa0") if short else flat)


def _math(pieces: list[Box]) -> str:
    style = ' displaystyle="true"' * any(piece.tall for piece in pieces)
    return f"<math{style}>{''.join(map(contents, pieces))}</math>"


@lru_cache(maxsize=8192)
def _number(decimal: str, exact: str) -> str:
    exact, rounded = number_forms({"decimal": decimal, "exact": exact})
    beside = f" <small>{_escaped(rounded)}</small>" * bool(exact and rounded)
    text = _escaped(exact or rounded)
    return (f"<span class=n>{text}</span>" if "+" in text or "−" in text else text) + beside


@lru_cache(maxsize=1024)
def _figure(figure: Figure) -> str:
    """Claims that share a case share its figures."""
    return f"<figure>{svg(figure, alone=False)}<figcaption>{prose(figure.caption)}</figcaption></figure>"


class Html:
    """`root` leads from the page to the top of the report. A page that travels alone has None.

    Paragraphs, cells, rows and items go without their end tags, as HTML allows.
    """

    def __init__(self, root: str | None, level: int = 2) -> None:
        self.root, self.level = root, level
        self._link = lru_cache(maxsize=8192)(self._anchor)

    def href(self, target: str) -> str:
        if target.startswith("#"):
            return target
        if self.root == "../../" and target.startswith("pages/"):
            return f"..{quote(target.removeprefix('pages'))}"
        return f"{self.root}{target if target.startswith('index.html#') else quote(target.lstrip('/'))}"

    def line(self, line: Line) -> Markup:
        return Markup(self._line(line))

    def _line(self, line: Line) -> str:
        if isinstance(line, str):
            return prose(line)
        if isinstance(line, dict):
            return _number(line["decimal"], line.get("exact", ""))
        if isinstance(line, tuple):
            return "".join(map(self._line, line)).replace("</var>;\u2003<var>", ";\u2003")
        return _set(line) if isinstance(line, Formula) else self._link(line)

    def _anchor(self, link: Link) -> str:
        text, style = str(prose(link.text)), ""
        if link.verdict:
            text = f"{SIGNS[link.verdict]}\xa0{text}"
            style = f' class="v {link.verdict}"' + f" title={link.verdict}" * (link.text != link.verdict)
        if self.root is None and not link.target.startswith("#"):
            return f"<span{style}>{text}</span>"
        return f'<a{style} href="{html.escape(self.href(link.target))}">{text}</a>'

    def blocks(self, blocks: Iterable[Block]) -> Markup:
        return Markup("\n".join(map(self._block, blocks)))

    def _block(self, block: Block) -> str:
        match block:
            case str() | tuple():
                pass
            case Heading(text):
                return f"<h{self.level}>{prose(text)}</h{self.level}>"
            case Table():
                return self._table(block)
            case Items(lines, numbered=True):
                return f"<ol class=steps>{self._each('<li>', lines)}</ol>"
            case Items(lines):
                return f"<ul>{self._each('<li>', lines)}</ul>"
            case Code(text):
                return f"<pre><code>{_escaped(text)}</code></pre>"
            case Figure():
                return _figure(block)
            case Beside(parts):
                return f"<div class=beside>{self.blocks(parts)}</div>"
            case Folded(summary, inside):
                return f"<details><summary>{prose(summary)}</summary>{self.blocks(inside)}</details>"
            case Formula():
                return f"<div class=display>{_set(block)}</div>"
        return f"<p>{self._line(block)}"

    def _each(self, tag: str, lines: Iterable[Line]) -> str:
        return tag.join(["", *map(self._line, lines)])

    def _table(self, table: Table) -> str:
        caption = f"<caption>{prose(table.caption)}</caption>" * bool(table.caption)
        head = f"<thead><tr>{self._each('<th>', table.columns)}<tbody>" * any(table.columns)
        body = "".join([f"<tr>{self._each('<td>', cells)}" for cells in table.rows])
        return f"<div class=scroll><table>{caption}{head}{body}</table></div>"
