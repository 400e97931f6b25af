"""Blocks as HTML. All text is escaped here."""

from collections.abc import Iterable
from functools import lru_cache
from urllib.parse import quote

from markupsafe import Markup, escape

from reports.blocks import Beside, Block, Code, Folded, Formula, Heading, Items, Line, Link, Table
from reports.figures.scene import Figure
from reports.figures.svg import svg
from reports.findings.survey import SIGNS
from reports.text import SUBSCRIPTED, printable
from reports.typeset.formulas import typeset
from reports.typeset.numbers import number_forms


@lru_cache(maxsize=8192)
def prose(text: str) -> Markup:
    return Markup(SUBSCRIPTED.sub(r"TV<sub>\1</sub>", str(escape(printable(text)))))


@lru_cache(maxsize=8192)
def mathml(formula: Formula) -> Markup:
    """Browsers do not break a `math` element across lines, so each piece gets its own."""
    pieces = typeset(formula.text, formula.paper)
    return Markup("<wbr>".join(f'<math displaystyle="true">{piece.xml}</math>' for piece in pieces))


@lru_cache(maxsize=256)
def _figure(figure: Figure) -> str:
    """Claims that share a case share its figures."""
    return f"<figure>{svg(figure)}<figcaption>{prose(figure.caption)}</figcaption></figure>"


class Html:
    """`root` leads from the page to the top of the report. A page that travels alone has None."""

    def __init__(self, root: str | None, level: int = 2) -> None:
        self.root, self.level = root, level
        self._link = lru_cache(maxsize=8192)(self._anchor)

    def href(self, target: str) -> str:
        return target if target.startswith("#") else f"{self.root}{quote(target.lstrip('/'))}"

    def line(self, line: Line) -> Markup:
        match line:
            case str():
                return prose(line)
            case Formula():
                return mathml(line)
            case Link():
                return self._link(line)
            case tuple():
                return Markup("".join(map(self.line, line)))
        exact, rounded = number_forms(line)
        beside = f' <span class="n soft">{escape(rounded)}</span>' * bool(exact and rounded)
        return Markup(f'<span class="n">{escape(exact or rounded)}</span>{beside}')

    def _anchor(self, link: Link) -> Markup:
        text, style = str(prose(link.text)), ""
        if link.verdict:
            text = f"{SIGNS[link.verdict]}&nbsp;{text}"
            style = f' class="v {link.verdict}"' + f' title="{link.verdict}"' * (link.text != link.verdict)
        if self.root is None and not link.target.startswith("#"):
            return Markup(f"<span{style}>{text}</span>")
        return Markup(f'<a{style} href="{escape(self.href(link.target))}">{text}</a>')

    def blocks(self, blocks: Iterable[Block]) -> Markup:
        return Markup("\n".join(map(self._block, blocks)))

    def _block(self, block: Block) -> str:
        match block:
            case Heading(text):
                return f"<h{self.level}>{prose(text)}</h{self.level}>"
            case Table():
                return self._table(block)
            case Items(lines):
                return f"<ul>{self._each('li', lines)}</ul>"
            case Code(text):
                return f"<pre><code>{escape(printable(text))}</code></pre>"
            case Figure():
                return _figure(block)
            case Beside(parts):
                return f'<div class="beside">{self.blocks(parts)}</div>'
            case Folded(summary, inside):
                return f"<details><summary>{prose(summary)}</summary>{self.blocks(inside)}</details>"
            case Formula():
                return f'<div class="display">{mathml(block)}</div>'
        return f"<p>{self.line(block)}</p>"

    def _each(self, tag: str, lines: Iterable[Line]) -> str:
        return "".join(f"<{tag}>{self.line(line)}</{tag}>" for line in lines)

    def _table(self, table: Table) -> str:
        caption = f"<caption>{prose(table.caption)}</caption>" * bool(table.caption)
        head = f"<thead><tr>{self._each('th', table.columns)}</tr></thead>" * any(table.columns)
        body = "".join(f"<tr>{self._each('td', row)}</tr>" for row in table.rows)
        return f'<div class="scroll"><table>{caption}{head}<tbody>{body}</tbody></table></div>'
