"""The parts of a page, which are written as HTML or as LaTeX. A plain `str` is text, never markup."""

from collections.abc import Iterable, Sequence

from msgspec import Struct

from reports.document import Verdict
from reports.figures.scene import Figure
from reports.typeset.numbers import Number, number_forms


class Formula(Struct, frozen=True):
    """A formula or a condition in the language of claims, to be typeset with the paper's symbols."""

    text: str
    paper: bool = True
    """False for a model's own formula, where `gamma` is γ and not Γ."""


class Link(Struct, frozen=True):
    """`target` is a path from the top of the report, `index.html#anchor` or `#anchor`.

    A verdict adds its sign.
    """

    text: str
    target: str
    verdict: Verdict | None = None


Span = str | Formula | Number | Link
Line = Span | tuple[Span, ...]


class Heading(Struct, frozen=True):
    text: str


class Table(Struct, frozen=True):
    columns: Sequence[Line]
    rows: Sequence[Sequence[Line]]
    caption: str = ""


class Items(Struct, frozen=True):
    lines: Sequence[Line]
    numbered: bool = False


class Code(Struct, frozen=True):
    text: str


class Beside(Struct, frozen=True):
    """Tables or figures side by side, as far as the page is wide enough."""

    parts: Sequence[Table | Figure]


class Folded(Struct, frozen=True):
    """Detail that a screen shows on request."""

    summary: str
    blocks: Sequence["Block"]


Block = Line | Heading | Table | Items | Code | Figure | Beside | Folded
"""A `Formula` by itself is displayed; any other line is a paragraph."""


def joined(spans: Iterable[Span], between: str = ", ") -> tuple[Span, ...]:
    return tuple(part for span in spans for part in (between, span))[1:]


def in_full(number: Number) -> Line:
    """For data, which a reader needs exactly even where they are long."""
    exact = number.get("exact", "")
    if number_forms(number)[0] or not 0 < len(exact) <= 60 or "CRootOf" in exact:
        return number
    return Formula(exact), " ", {"decimal": number["decimal"]}
