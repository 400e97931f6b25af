"""Blocks as HTML. All text is escaped here."""

import re
from collections.abc import Iterable
from functools import lru_cache
from urllib.parse import quote

from markupsafe import Markup

from reports.blocks import Beside, Block, Code, Folded, Formula, Heading, Items, Line, Link, Table
from reports.figures.scene import Figure
from reports.figures.svg import svg
from reports.findings.survey import SIGNS
from reports.text import SUBSCRIPTED, escaped
from reports.typeset.boxes import MATH
from reports.typeset.formulas import typeset
from reports.typeset.numbers import number_forms

_UNBROKEN = 24
"""The most signs and spaces in a formula that is never broken across lines."""
_PLAIN_PATH = re.compile(r"[\w./-]*|index\.html#\w+", re.ASCII)
_TAG = re.compile("<[^>]*>")
_QUOTED_CODE = re.compile(r"`([\w -]+)`")
_BAR = re.compile(r"\|(?! |$)")
"""A browser would break the line after it, even in |x|."""


@lru_cache(maxsize=8192)
def prose(text: str) -> str:
    text = _QUOTED_CODE.sub(r"<code>\1</code>", escaped(text)) if "`" in text else escaped(text)
    return SUBSCRIPTED.sub(r"TV<sub>\1</sub>", text) if "TV_" in text else text


@lru_cache(maxsize=8192)
def _set(formula: Formula) -> str:
    text = "".join([piece.html for piece in typeset(formula.text, formula.paper)])
    text = text.replace("</i>\u202f<i>", "\u202f")
    if len(_TAG.sub("", text)) > _UNBROKEN:
        text = text.replace(" = ", "\xa0= ", 1)
    else:
        text = f'<span class="n">{text}</span>' if MATH in text and " " in text else text.replace(" ", "\xa0")
    return "<var>{}</var>".format(_BAR.sub("|\u2060", text))


@lru_cache(maxsize=8192)
def _number(decimal: str, exact: str) -> str:
    exact, rounded = number_forms({"decimal": decimal, "exact": exact})
    beside = f" <small>{escaped(rounded)}</small>" * bool(exact and rounded)
    text = escaped(exact or rounded)
    return (f"<span class=n>{text}</span>" if "+" in text or "−" in text else text) + beside


@lru_cache(maxsize=1024)
def _figure(figure: Figure) -> str:
    """Claims that share a case share its figures."""
    return f"<figure>{svg(figure, alone=False)}<figcaption>{prose(figure.caption)}</figcaption></figure>"


class Html:
    """`folder` is that of the page, as in `pages/arz/`: empty at the top, and None if it travels alone.

    Paragraphs, cells, rows and items go without their end tags, as HTML allows.
    """

    def __init__(self, folder: str | None, level: int = 2) -> None:
        self.folder, self.level = folder, level
        self._link = lru_cache(maxsize=8192)(self._anchor)

    def href(self, target: str) -> str:
        """It has no sign that would call for quotes."""
        if target.startswith("#"):
            return f"#{quote(target[1:])}"
        shared, target = self.folder or "", target.lstrip("/")
        while not target.startswith(shared):
            shared = shared[: shared.rfind("/", 0, -1) + 1]
        up = "../" * (self.folder or "").count("/", len(shared))
        path = target[len(shared) :]
        return up + (path if _PLAIN_PATH.fullmatch(path) else quote(path))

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
        text, style = prose(link.text), ""
        if link.verdict:
            text = f"{SIGNS[link.verdict]}\xa0{text}"
            style = f' class="v {link.verdict}"' + f" title={link.verdict}" * (link.text != link.verdict)
        if self.folder is None and not link.target.startswith("#"):
            return f"<span{style}>{text}</span>"
        return f"<a{style} href={self.href(link.target)}>{text}</a>"

    def blocks(self, blocks: Iterable[Block]) -> Markup:
        return Markup("".join(map(self._block, blocks)))

    def _block(self, block: Block) -> str:
        match block:
            case str() | tuple():
                pass
            case Heading(text):
                return f"\n<h{self.level}>{prose(text)}</h{self.level}>"
            case Table():
                return self._table(block)
            case Items(lines, numbered=True):
                return f"<ol class=steps>{self._each('<li>', lines)}</ol>"
            case Items(lines):
                return f"<ul>{self._each('<li>', lines)}</ul>"
            case Code(text):
                return f"<pre><code>{escaped(text)}</code></pre>"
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
