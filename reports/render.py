"""Render a report from its result document."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from reports.document import Document
from reports.explain.counterexample import case_key, read_witness
from reports.explain.evidence import lemma_link
from reports.findings.survey import Entry, Survey
from reports.html.environment import STYLE, style_sheet
from reports.html.index import index_page
from reports.html.pages import Pages
from reports.junit import junit
from reports.summary import summary
from reports.writing import fill

Batch = Callable[[], dict[str, bytes]]
"""Makes some of the files of a report, by path."""

_PAGES = 30
"""Without a counterexample. They take about as long as one case does."""


def render(document: Document, folder: Path) -> None:
    """Write the renderings into `folder`, which already holds the witnesses."""
    for batch in batches(document, folder):
        fill(folder, batch())


def batches(document: Document, folder: Path) -> list[Batch]:
    """They may run in any order. Neighbours share the most: a model's diagrams, or a claim's formulas."""
    survey = Survey(document)
    pages = Pages(survey)
    cases: dict[str, dict[Entry, dict[str, Any]]] = {}
    for entry in survey.entries:
        if entry.result.witness:
            witness = read_witness(folder, entry.result.witness)
            cases.setdefault(case_key(witness), {})[entry] = witness
    plain = [entry for row in survey.rows.values() for entry in row if not entry.result.witness]

    def refutations(witnesses: dict[Entry, dict[str, Any]]) -> dict[str, bytes]:
        first = next(iter(witnesses))
        return {
            entry.page: pages.claim(entry, witness, first).encode() for entry, witness in witnesses.items()
        }

    def others(start: int) -> dict[str, bytes]:
        return {entry.page: pages.claim(entry).encode() for entry in plain[start : start + _PAGES]}

    return [
        lambda: {"index.html": index_page(survey, folder).encode(), STYLE: style_sheet().encode()},
        *(partial(refutations, witnesses) for witnesses in cases.values()),
        *(partial(others, start) for start in range(0, len(plain), _PAGES)),
        lambda: {lemma_link(title).target: pages.lemma(title).encode() for title in document.lemmas},
        lambda: {"summary.md": summary(survey).encode(), "junit.xml": junit(document)},
    ]


def page_names(survey: Survey) -> list[str]:
    """The renderings below the top of the report."""
    lemmas = (lemma_link(title).target for title in survey.document.lemmas)
    return [STYLE, *lemmas, *(entry.page for entry in survey.entries)]
