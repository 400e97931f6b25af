"""`index.html`: the whole run on one self-contained page."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

from markupsafe import Markup

from reports.blocks import Block
from reports.explain import comparison
from reports.explain.counterexample import brief_blocks, case_key, read_witness
from reports.explain.evidence import cross_checks
from reports.explain.jump import jump_picture
from reports.explain.statement import model_line, notation_items
from reports.findings.brief import brief
from reports.findings.causes import Finding, findings, gravest
from reports.findings.coverage import coverage
from reports.findings.groups import OWN
from reports.findings.standing import standings
from reports.findings.survey import FAULTS, Entry, Survey, by_claim, tally
from reports.html.blocks import Html, prose
from reports.html.environment import fill
from reports.html.graph import graph
from reports.readings import READINGS
from reports.text import escaped

HEADLINES = 5
"""How many counterexamples the page shows itself. The others are one link away."""


def index_page(survey: Survey, folder: Path) -> str:
    document, found = survey.document, findings(survey)
    html = Html("")
    grids = {column: coverage(entries) for column, entries in survey.columns.items()}
    return fill(
        "index.html",
        html=html,
        title="aprsom-verify: " + ", ".join(document.models),
        survey=survey,
        run=document.run,
        brief=brief(survey),
        jump=jump_picture(survey, folder),
        standings=standings(survey),
        found={fault: [finding for finding in found if finding.fault == fault] for fault in FAULTS},
        headlines=list(_headlines(survey, found, folder)),
        surprises=survey.surprises,
        solvers=list(comparison.solver_tables(survey)),
        constants=comparison.constants_table(survey),
        studies=[(study, comparison.study_table(survey, study)) for study in document.studies],
        coverage={column: grid for column, grid in grids.items() if grid},
        graph=graph(survey),
        models=[model_line(reference) for reference in document.models.values()],
        cross_checks=cross_checks(queries) if (queries := document.queries) else "",
        lemmas=comparison.lemma_table(document),
        notation=notation_items(),
        readings=READINGS,
        by_claim=by_claim,
        tally=tally,
        filter_classes=_filter_classes,
        matrix_row=partial(_matrix_row, html, survey),
    )


def _filter_classes(entries: list[Entry]) -> str:
    classes = [f" is-{entry.result.verdict}" for entry in entries]
    classes += [" is-unexpected" for entry in entries if not entry.result.as_expected]
    return "".join(dict.fromkeys(classes))


def _matrix_row(html: Html, survey: Survey, row: list[Entry]) -> Markup:
    """Not in the template, which would take four times as long over the thousands of cells."""
    cells = dict.fromkeys(survey.columns, "<span class=soft>not run</span>")
    for entry in row:
        result = entry.result
        remark = " (new)" if result.new else "" if result.as_expected else " (!)"
        cells[entry.column] = html.line((entry.link(result.verdict), result.scope + remark))
    statement = row[0].statement
    source = "" if statement.id.startswith("appendix.") else f" {escaped(statement.source)}"
    head = f"{prose(statement.title)} <small><code>{escaped(statement.id)}</code>{source}</small>"
    return Markup(f'<tr class="row{_filter_classes(row)}"><th>{"<td>".join([head, *cells.values()])}')


def _headlines(survey: Survey, found: list[Finding], folder: Path) -> Iterator[tuple[Entry, list[Block]]]:
    """One for each of the first causes, then what fails of users' claims and of other solvers."""
    groups = [gravest(finding) for finding in found if finding.fault == "false"]
    groups += by_claim(
        entry
        for entry in survey.entries
        if entry.result.verdict == "refuted" and (entry.group == OWN or entry.column.solver != "aprsom")
    ).values()
    shown: set[str] = set()

    def effort(entry: Entry, witness: dict[str, Any]) -> tuple[int, ...]:
        key = case_key(witness)
        return (
            entry.column.model in survey.outside,
            entry.is_joint,
            key in shown,
            "family" in witness,
            len(key),
        )

    for group in groups[:HEADLINES]:
        witnesses = {
            entry: read_witness(folder, entry.result.witness) for entry in group if entry.result.witness
        }
        for entry in sorted(witnesses, key=lambda entry: effort(entry, witnesses[entry]))[:1]:
            shown.add(case_key(witnesses[entry]))
            yield entry, list(brief_blocks(entry, witnesses[entry]))
