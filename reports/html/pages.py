"""The page of each claim in each column, and of each lemma."""

import shlex
from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cache
from typing import Any

from markupsafe import Markup

from reports.blocks import Block, Code, Heading, Items, Line, Link, joined
from reports.explain.counterexample import counterexample_blocks, replay_command
from reports.explain.evidence import lemma_blocks, proof_blocks, search_blocks
from reports.explain.second_opinion import has_script
from reports.explain.statement import claim_blocks, reading_blocks, references, verdict_text
from reports.findings.groups import under
from reports.findings.survey import SIGNS, Column, Entry, Survey
from reports.html.blocks import Html, prose
from reports.html.environment import fill
from reports.text import counted, escaped, listed

_SETTLED = ("proved", "vacuous")
_BACK = "← The report"
_SLOT = Markup("<slot>")


class Pages:
    """The page of a main counterexample is whole, to be printed. Others link to what many pages share."""

    def __init__(self, survey: Survey) -> None:
        self._survey, self._html = survey, cache(Html)
        self._claims: dict[tuple[object, ...], str] = {}
        self._frames: dict[int, list[str]] = {}
        self._uses: dict[str, Counter[Column]] = defaultdict(Counter)
        for entry in survey.entries:
            for title in entry.result.proof.lemmas if entry.result.proof else ():
                self._uses[title][entry.column] += 1

    def claim(self, entry: Entry, witness: dict[str, Any] | None = None, drawn: Entry | None = None) -> str:
        """`drawn` is the first entry with the case of this witness."""
        html, result = self._html(entry.page[: entry.page.rfind("/") + 1]), entry.result
        row = [
            f"<b>{prose(str(other.column))}</b>"
            if other is entry
            else html.line(other.link(str(other.column)))
            for other in self._survey.rows[result.claim]
        ]
        siblings = f" <span>This claim on {' '.join(row)}</span>" if len(row) > 1 else ""
        evidence = html.blocks(self._evidence(entry, witness, drawn))
        return self._page(
            html,
            f"{result.claim} on {entry.column}: {result.verdict}",
            f"{html.line(Link(_BACK, 'index.html'))}{siblings}",
            f"<h1>{prose(entry.statement.title)}</h1>{verdict_box(entry)}{self._statement(entry)}{evidence}",
        )

    def lemma(self, title: str) -> str:
        html, lemmas = self._html("shared/"), self._survey.document.lemmas
        uses = listed(f"{counted(count, 'claim')} on {column}" for column, count in self._uses[title].items())
        box = (
            "<b>A lemma that proofs share.</b> It is proved once in a run"
            + f", and used for {prose(uses)}" * bool(uses)
        )
        evidence = html.blocks(lemma_blocks(title, lemmas[title], lemmas))
        back = html.line(Link(_BACK, "index.html#lemmas"))
        return self._page(html, title, back, f"<h1>{prose(title)}</h1><p class=box>{box}.</p>{evidence}")

    def _page(self, html: Html, title: str, nav: str, main: str) -> str:
        """The template is filled once: it takes longer than all the rest of a proof's page."""
        if (depth := (html.folder or "").count("/")) not in self._frames:
            run = self._survey.document.run
            frame = fill("frame.html", root="../" * depth, title=_SLOT, body=_SLOT, run=run)
            self._frames[depth] = frame.split(_SLOT)
        head, middle, foot = self._frames[depth]
        return f"{head}{escaped(title)}{middle}<nav>{nav}</nav><main>{main}</main>{foot}"

    def _statement(self, entry: Entry) -> str:
        """It is mostly the same on every model."""
        result, whole = entry.result, _is_whole(entry)
        if (key := (result.claim, result.shape, whole, *result.derived)) not in self._claims:
            readings = reading_blocks(entry.statement) if whole else ()
            self._claims[key] = self._html(None).blocks(
                [Heading("The claim"), *claim_blocks(entry, whole), *readings]
            )
        return self._claims[key]

    def _evidence(self, entry: Entry, witness: dict[str, Any] | None, drawn: Entry | None) -> Iterator[Block]:
        result = entry.result
        if not _is_whole(entry) and (line := references(entry)):
            yield line
        if relations := list(_relations(self._survey, entry)):
            yield Items(relations)
        if witness and result.witness:
            elsewhere = drawn.link() if drawn and drawn is not entry and not _is_whole(entry) else None
            yield from counterexample_blocks(entry, witness, elsewhere)
            yield from _checks(entry, result.witness, witness)
        if result.proof:
            yield from proof_blocks(entry, result.proof, self._survey)
        yield from search_blocks(entry)


def verdict_box(entry: Entry) -> Markup:
    result = entry.result
    verdict = escaped(
        f"{SIGNS[result.verdict]} {result.verdict.capitalize()} on {entry.column}{result.scope}."
    )
    return Markup(
        f"<p class=soft>{prose(entry.statement.source)} · <code>{escaped(result.claim)}</code>"
        f'<p class="box {result.verdict}"><b>{verdict}</b> {prose(verdict_text(entry))}'
    )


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
