"""Render a report from its result document."""

from pathlib import Path

from reports.document import Document
from reports.findings.survey import Survey
from reports.html.index import index_page
from reports.html.pages import claim_page
from reports.junit import junit
from reports.summary import summary


def render(document: Document, folder: Path) -> None:
    """Write the renderings into `folder`, which already holds the witnesses and the SMT-LIB files."""
    survey = Survey(document)
    (folder / "junit.xml").write_bytes(junit(document))
    (folder / "summary.md").write_text(summary(survey), encoding="utf-8")
    (folder / "index.html").write_text(index_page(survey, folder), encoding="utf-8")
    for entry in survey.entries:
        page = folder / entry.page
        page.parent.mkdir(parents=True, exist_ok=True)
        page.write_text(claim_page(survey, entry, folder), encoding="utf-8")
