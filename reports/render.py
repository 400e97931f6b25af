"""Render a report from its result document."""

from collections.abc import Collection
from pathlib import Path

from reports.document import Document
from reports.explain.evidence import lemma_link
from reports.findings.survey import Entry, Survey
from reports.html.environment import STYLE, style_sheet
from reports.html.index import index_page
from reports.html.pages import Pages
from reports.junit import junit
from reports.summary import summary


def render(document: Document, folder: Path, without: Collection[str] = ()) -> None:
    """Write the renderings into `folder`, which already holds the witnesses and the SMT-LIB files.

    The counterexamples on the models `without` are left to `render_counterexamples`.
    """
    survey = Survey(document)
    pages = Pages(survey, folder)
    (folder / "junit.xml").write_bytes(junit(document))
    _write(folder, {"summary.md": summary(survey), "index.html": index_page(survey, folder)})
    _write(folder, {STYLE: style_sheet()} | {lemma_link(t).target: pages.lemma(t) for t in document.lemmas})
    _write(folder, {e.page: pages.claim(e) for e in survey.entries if not _refutes_on(e, without)})


def render_counterexamples(document: Document, folder: Path, models: Collection[str]) -> None:
    """Each is solved again, which is most of the work of a rendering."""
    survey = Survey(document)
    pages = Pages(survey, folder)
    _write(folder, {e.page: pages.claim(e) for e in survey.entries if _refutes_on(e, models)})


def page_names(survey: Survey) -> list[str]:
    """The renderings below the top of the report."""
    lemmas = (lemma_link(title).target for title in survey.document.lemmas)
    return [STYLE, *lemmas, *(entry.page for entry in survey.entries)]


def _refutes_on(entry: Entry, models: Collection[str]) -> bool:
    return bool(entry.result.witness) and entry.result.model in models


def _write(folder: Path, texts: dict[str, str]) -> None:
    for parent in {name.rpartition("/")[0] for name in texts}:
        (folder / parent).mkdir(parents=True, exist_ok=True)
    for name, text in texts.items():
        (folder / name).write_text(text, encoding="utf-8")
