"""The page of one claim in one column."""

import shlex
from collections.abc import Iterator
from pathlib import Path

from reports.blocks import Block, Code, Heading, Items, Line, Link, joined
from reports.explain.counterexample import counterexample_blocks, read_witness, replay_command
from reports.explain.evidence import proof_blocks, search_blocks
from reports.explain.statement import claim_blocks, model_line, reading_blocks, verdict_text
from reports.export.script import has_script
from reports.findings.survey import Entry, Survey
from reports.html.blocks import Html
from reports.html.environment import fill

_HTML = Html("../../")


def claim_page(survey: Survey, entry: Entry, folder: Path) -> str:
    return fill(
        "claim.html",
        html=_HTML,
        title=f"{entry.result.claim} on {entry.column}: {entry.result.verdict}",
        entry=entry,
        verdict=verdict_text(entry),
        siblings=survey.rows[entry.result.claim],
        blocks=list(_blocks(survey, entry, folder)),
        run=survey.document.run,
    )


def _blocks(survey: Survey, entry: Entry, folder: Path) -> Iterator[Block]:
    result = entry.result
    yield from (Heading("The claim"), *claim_blocks(entry), *reading_blocks(entry.statement))
    if relations := list(_relations(survey, entry)):
        yield Items(relations)
    if result.witness:
        witness = read_witness(folder, result.witness)
        yield from counterexample_blocks(entry, witness)
        yield Heading("Check it yourself")
        yield (
            "In the report's directory, this confirms ",
            Link("the witness", result.witness),
            " from scratch:",
        )
        yield Code(replay_command(result.witness, witness))
        if has_script(entry, witness):
            yield "This writes a short script that recomputes it with mpmath alone:"
            which = ["--claim", result.claim, "--column", str(entry.column)]
            yield Code(f"python -m verify export . {shlex.join(which)} --out check.py")
        if result.worst_witness:
            yield (
                "This is the simplest case found. There is also ",
                Link("the worst", result.worst_witness),
                ".",
            )
    else:
        yield model_line(survey.document.models[result.model])
    if result.proof:
        yield from proof_blocks(entry, result.proof)
    yield from search_blocks(entry)


def _relations(survey: Survey, entry: Entry) -> Iterator[Line]:
    statement, column = entry.statement, entry.column
    if statement.corrects:
        yield "It amends ", survey.verdict_link(statement.corrects, column)
    if mends := survey.corrections(entry):
        yield "It is amended by ", *joined(mend.link() for mend in mends)
    if statement.rests_on:
        yield "The argument for it uses ", *joined(survey.verdict_link(p, column) for p in statement.rests_on)
