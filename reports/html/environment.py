"""Fill the templates. A page that is given a `root` links to the style sheet; any other carries its own."""

from collections.abc import Iterable
from functools import cache
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from reports.blocks import Block
from reports.figures import svg
from reports.findings.survey import MEANINGS, SIGNS
from reports.html.blocks import Html, prose
from reports.text import counted, printable

STYLE = "shared/style.css"
STYLE_MARK = "/* aprsom-verify */"


def _clean(value: object) -> str:
    """Markup is made of text that has been cleaned already."""
    return value if isinstance(value, Markup) else printable(str(value))


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("reports"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
        finalize=_clean,
    )
    environment.filters |= {"prose": lambda text: Markup(prose(text)), "counted": counted}
    environment.globals |= {"SIGNS": SIGNS, "MEANINGS": MEANINGS, "STYLE": STYLE, "FIGURE_STYLE": svg.STYLE}
    return environment


def fill(template: str, **values: Any) -> str:
    return _environment().get_template(template).render(values)


def style_sheet() -> str:
    return f"{STYLE_MARK}\n{fill('page.css')}\n"


def sheet(title: str, blocks: Iterable[Block]) -> str:
    """A self-contained HTML page."""
    return fill("sheet.html", html=Html(None), title=title, blocks=blocks)
