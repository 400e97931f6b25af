"""The page of each claim in each column, and of each lemma."""

import shlex
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from markupsafe import Markup

from reports.blocks import Block, Code, Heading, Items, Line, Link, joined
from reports.explain.counterexample import case_key, counterexample_blocks, read_witness, replay_command
from reports.explain.evidence import lemma_blocks, proof_blocks, search_blocks
from reports.explain.second_opinion import has_script
from reports.explain.statement import claim_blocks, reading_blocks, references, verdict_text
from reports.findings.groups import under
from reports.findings.survey import Entry, Survey
from reports.html.blocks import Html
from reports.html.environment import fill
from reports.text import counted, listed

_SETTLED = ("proved", "vacuous")


class Pages:
    """The page of a main counterexample is whole, to be printed. Others link to what many pages share."""

    def __init__(self, survey: Survey, folder: Path) -> None:
        self._survey, self._folder, self._html = survey, folder, Html("../../")
        self._claims: dict[tuple[object, ...], Markup] = {}
        self._drawn: dict[str, Entry] = {}

    def claim(self, entry: Entry) -> str:
        html, column = self._html, str(entry.column)
        row = self._survey.rows[entry.result.claim]
        others = (
            f"<b>{html.line(column)}</b>" if other is entry else html.line(other.link(str(other.column)))
            for other in row
        )
        return fill(
            "claim.html",
            root=html.root,
            title=f"{entry.result.claim} on {column}: {entry.result.verdict}",
            entry=entry,
            verdict=verdict_text(entry),
            siblings=Markup(" ".join(others)) if len(row) > 1 else "",
            statement=self._statement(entry),
            evidence=html.blocks(self._evidence(entry)),
            run=self._survey.document.run,
        )

    def lemma(self, title: str) -> str:
        html, document = Html("../"), self._survey.document
        proofs = ((entry.column, entry.result.proof) for entry in self._survey.entries)
        uses = Counter(column for column, proof in proofs if proof and title in proof.lemmas)
        return fill(
            "lemma.html",
            root=html.root,
            title=title,
            uses=listed(f"{counted(count, 'claim')} on {column}" for column, count in uses.items()),
            evidence=html.blocks(lemma_blocks(title, document.lemmas[title], document.lemmas)),
            run=document.run,
        )

    def _statement(self, entry: Entry) -> Markup:
        """It is mostly the same on every model."""
        result, whole = entry.result, _is_whole(entry)
        if (key := (result.claim, result.shape, whole, *result.derived)) not in self._claims:
            readings = reading_blocks(entry.statement) if whole else ()
            self._claims[key] = self._html.blocks(
                [Heading("The claim"), *claim_blocks(entry, whole), *readings]
            )
        return self._claims[key]

    def _evidence(self, entry: Entry) -> Iterator[Block]:
        result = entry.result
        if not _is_whole(entry) and (line := references(entry)):
            yield line
        if relations := list(_relations(self._survey, entry)):
            yield Items(relations)
        if result.witness:
            witness = read_witness(self._folder, result.witness)
            first = self._drawn.setdefault(case_key(witness), entry)
            drawn = None if first is entry or _is_whole(entry) else first.link()
            yield from counterexample_blocks(entry, witness, drawn)
            yield from _checks(entry, result.witness, witness)
        if result.proof:
            yield from proof_blocks(entry, result.proof, self._survey)
        yield from search_blocks(entry)


def _is_whole(entry: Entry) -> bool:
    return bool(entry.result.witness) and not under(entry.result.claim, "appendix")


def _checks(entry: Entry, path: str, witness: dict[str, Any]) -> Iterator[Block]:
    yield Heading("Check it yourself")
    yield "In the report's directory, this confirms ", Link("the witness", path), " from scratch:"
    yield Code(replay_command(path, witness))
    if has_script(entry, witness):
        yield "This writes a short script that recomputes it with mpmath alone:"
        which = ["--claim", entry.result.claim, "--column", str(entry.column)]
        yield Code(f"python -m verify export . {shlex.join(which)} --out check.py")
    if worst := entry.result.worst_witness:
        yield "This is the simplest case found. There is also ", Link("the worst", worst), "."


def _relations(survey: Survey, entry: Entry) -> Iterator[Line]:
    """A claim that holds needs no amendment, and a proof of ours does not use the paper's argument."""
    statement, column = entry.statement, entry.column
    if statement.corrects:
        printed = survey.verdict_link(statement.corrects, column)
        holds = isinstance(printed, Link) and printed.verdict in _SETTLED
        yield "It is a variant of " if holds else "It amends ", printed
    if entry.result.verdict in _SETTLED:
        return
    if mends := survey.corrections(entry):
        opening = "It is amended by " if entry.result.verdict == "refuted" else "See also "
        yield opening, *joined(mend.link(mend.result.claim + mend.result.scope) for mend in mends)
    if statement.rests_on:
        used = joined(survey.verdict_link(prefix, column) for prefix in statement.rests_on)
        yield "The paper's argument for it uses ", *used
