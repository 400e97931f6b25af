"""Render a report from its result document."""

from pathlib import Path

from reports.document import Document, load_document
from reports.findings.survey import Survey
from reports.html.index import index_page
from reports.html.pages import claim_page
from reports.junit import junit
from reports.summary import summary


def render(document: Document, folder: Path, parts: int = 1) -> None:
    """Write the renderings into `folder`, which already holds the witnesses and the SMT-LIB files.

    With several `parts`, the pages of all but the first are left to `render_part`.
    """
    survey = Survey(document)
    (folder / "junit.xml").write_bytes(junit(document))
    (folder / "summary.md").write_text(summary(survey), encoding="utf-8")
    (folder / "index.html").write_text(index_page(survey, folder), encoding="utf-8")
    _write_pages(survey, folder, 0, parts)


def render_part(folder: Path, part: int, parts: int) -> None:
    """One share of the pages, from the `results.json` in `folder`; for another process to do."""
    _write_pages(Survey(load_document(folder)), folder, part, parts)


def _write_pages(survey: Survey, folder: Path, part: int, parts: int) -> None:
    entries = list(survey.entries)
    for entry in entries[len(entries) * part // parts : len(entries) * (part + 1) // parts]:
        page = folder / entry.page
        page.parent.mkdir(parents=True, exist_ok=True)
        page.write_text(claim_page(survey, entry, folder), encoding="utf-8")
