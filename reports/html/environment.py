"""Fill the templates. Every page carries its own style, so it can be sent by itself."""

from collections.abc import Iterable
from functools import cache
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from reports.blocks import Block
from reports.findings.survey import MEANINGS, SIGNS
from reports.html.blocks import Html, prose
from reports.text import counted, printable


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("reports"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.filters |= {"prose": prose, "counted": counted}
    environment.globals |= {"SIGNS": SIGNS, "MEANINGS": MEANINGS}
    return environment


def fill(template: str, **values: Any) -> str:
    return printable(_environment().get_template(template).render(values))


def sheet(title: str, blocks: Iterable[Block]) -> str:
    """A self-contained HTML page."""
    return fill("sheet.html", html=Html(None), title=title, blocks=blocks)
