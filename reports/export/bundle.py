"""Choose counterexamples from a report, and write them out."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from model.errors import InputError
from reports.blocks import Block, Heading, Link
from reports.explain.counterexample import counterexample_blocks, read_witness, witness_blocks
from reports.explain.second_opinion import has_script
from reports.explain.statement import claim_blocks, reading_blocks, reading_items, verdict_text
from reports.export.latex import fragment
from reports.export.script import script
from reports.findings.causes import findings
from reports.findings.groups import under
from reports.findings.standing import standings
from reports.findings.survey import Entry, Survey
from reports.html.blocks import Html
from reports.html.environment import fill
from reports.html.pages import verdict_box
from reports.text import counted, file_name, listed

Chosen = dict[Entry, dict[str, Any]]
"""Each refuted claim with its witness."""


def choose(survey: Survey, folder: Path, claims: Sequence[str], columns: Sequence[str]) -> Chosen:
    """In the order of the findings. A full id stands for that claim alone, and a prefix for its group."""
    names = [str(column) for column in survey.columns]
    if unknown := [name for name in columns if name not in names]:
        raise InputError(f"the report has no column {unknown[0]!r}, only {listed(names)}", "--column")
    ranked = dict.fromkeys([*(e for finding in findings(survey) for e in finding.entries), *survey.entries])
    refuted = [e for e in ranked if e.result.verdict == "refuted" and str(e.column) in (columns or names)]

    def selects(wanted: str, entry: Entry) -> bool:
        return entry.result.claim == wanted if wanted in survey.rows else under(entry.result.claim, wanted)

    if missing := [wanted for wanted in claims if not any(selects(wanted, entry) for entry in refuted)]:
        raise InputError(f"the report has no counterexample to {missing[0]!r}", "--claim")
    if not refuted:
        raise InputError("holds no counterexample", file=str(folder))
    picked = (entry for entry in refuted if not claims or any(selects(wanted, entry) for wanted in claims))
    return {entry: read_witness(folder, entry.result.witness or "") for entry in picked}


def _story(entry: Entry, witness: dict[str, Any], readings: bool) -> list[Block]:
    return [
        Heading("The claim"),
        *claim_blocks(entry),
        *(reading_blocks(entry.statement) if readings else ()),
        *counterexample_blocks(entry, witness),
        *witness_blocks(witness),
    ]


def as_html(survey: Survey, chosen: Chosen) -> str:
    articles = [
        (entry, verdict_box(entry), _story(entry, witness, True)) for entry, witness in chosen.items()
    ]
    return fill(
        "bundle.html",
        html=Html(None, level=3),
        title=f"aprsom-verify: {counted(len(chosen), 'counterexample')}",
        standings=standings(survey) if len(chosen) > 1 else [],
        contents=[Link(f"{e.result.claim} on {e.column}", f"#c{k}") for k, e in enumerate(chosen, 1)],
        articles=articles,
        run=survey.document.run,
    )


def as_latex(survey: Survey, chosen: Chosen) -> str:
    """Paper cannot fold the readings away, so they come once, at the end."""
    sections: list[tuple[str, list[Block]]] = []
    for entry, witness in chosen.items():
        statement = entry.statement
        used = f" Readings used: {listed(map(str, statement.readings))}." * bool(statement.readings)
        opening = f"{statement.title} ({statement.id}). Refuted. {verdict_text(entry)}{used}"
        sections.append((f"{statement.source}, on {entry.column}", [opening, *_story(entry, witness, False)]))
    numbers = sorted({number for entry in chosen for number in entry.statement.readings})
    return fragment(sections + [("Readings", [reading_items(numbers)])] * bool(numbers))


def as_scripts(chosen: Chosen) -> dict[str, str]:
    """By file name, for those that can have one."""
    return {
        f"{file_name(str(entry.column))}/{file_name(entry.result.claim)}.py": script(entry, witness)
        for entry, witness in chosen.items()
        if has_script(entry, witness)
    }
