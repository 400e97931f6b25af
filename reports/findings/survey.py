"""The results of a run, arranged by claim and by column."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Literal, NamedTuple

from model.errors import InputError
from reports.blocks import Link
from reports.document import VERDICTS, Document, Result, Statement, Verdict
from reports.findings.groups import HYPOTHESES, group_of, is_printed, rank, under
from reports.text import file_name

SIGNS: dict[Verdict, str] = {
    "proved": "✓",
    "refuted": "✗",
    "survived": "~",
    "vacuous": "∅",
    "undecided": "?",
}
MEANINGS: dict[Verdict, str] = {
    "proved": "true on the whole stated domain, with hypotheses that can be met",
    "refuted": "false, by a counterexample confirmed exactly, or beyond the tolerance of a solver in floats",
    "survived": "not proved; a search found no counterexample",
    "vacuous": "its hypotheses can never be met",
    "undecided": "neither proved nor searched to the end",
}
Fault = Literal["false", "omitted", "misprint"]
FAULTS: dict[Fault, str] = {"false": "false statement", "omitted": "omitted case", "misprint": "misprint"}
"""The gravest first, each with the noun by which it is counted."""
NO_PROOF = "no proof: "
"""How the note of a prover that gave up begins."""
_WEAKEST_FIRST: tuple[Verdict, ...] = ("refuted", "undecided", "survived", "proved", "vacuous")


class Column(NamedTuple):
    model: str
    shape: str
    solver: str

    def __str__(self) -> str:
        if self.in_paper:
            return self.model
        return " ".join([self.model, *(word for word in self[1:] if word not in ("2x2", "aprsom"))])

    @property
    def in_paper(self) -> bool:
        return self[1:] == ("2x2", "aprsom")


@dataclass(frozen=True, eq=False)
class Entry:
    """One claim in one column."""

    statement: Statement
    result: Result

    @cached_property
    def column(self) -> Column:
        return Column(self.result.model, self.result.shape, self.result.solver)

    @cached_property
    def group(self) -> str:
        return group_of(self.statement)

    @cached_property
    def page(self) -> str:
        return f"pages/{file_name(str(self.column))}/{file_name(self.result.claim)}.html"

    @cached_property
    def is_printed(self) -> bool:
        return is_printed(self.statement, self.group)

    @property
    def about_paper(self) -> bool:
        return self.column.in_paper and self.is_printed

    @property
    def cause(self) -> str:
        """Older reports have only the cause that the claim expects."""
        return self.statement.cause if self.result.cause is None else self.result.cause

    @property
    def notes(self) -> list[str]:
        """That a refuted claim has no proof goes without saying."""
        refuted = self.result.verdict == "refuted"
        return [note for note in self.result.notes if not (refuted and note.startswith(NO_PROOF))]

    @property
    def fault(self) -> Fault:
        """What a refutation says of the paper."""
        return "omitted" if self.statement.omitted else "misprint" if self.statement.misprint else "false"

    @property
    def place(self) -> str:
        """The numbered statement or the line. Its links, readings and values of i are not told apart."""
        return re.sub(r", (link \d+|i = \d)", "", self.statement.source)

    @property
    def is_joint(self) -> bool:
        """Whether it lets a ρ-wave and a w-wave arrive as one jump."""
        return self.group == "P4" and not under(self.result.claim, "P4.single")

    def link(self, text: str = "") -> Link:
        return Link(text or self.result.claim + self.result.scope, self.page, self.result.verdict)


def weakest(entries: Iterable[Entry]) -> Entry:
    """A claim stands only as well as it does in its worst column."""
    return min(entries, key=lambda entry: _WEAKEST_FIRST.index(entry.result.verdict))


def by_claim(entries: Iterable[Entry]) -> dict[str, list[Entry]]:
    rows = defaultdict(list)
    for entry in entries:
        rows[entry.result.claim].append(entry)
    return dict(rows)


def tally(entries: Iterable[Entry]) -> dict[Verdict, int]:
    """How many claims have each verdict. A claim counts once, with its weakest."""
    counts = Counter(weakest(row).result.verdict for row in by_claim(entries).values())
    return {verdict: counts[verdict] for verdict in VERDICTS if counts[verdict]}


def faults(entries: Iterable[Entry]) -> Counter[Fault]:
    """How many distinct statements are refuted. Each counts once, with its gravest fault."""
    refuted = [entry for entry in entries if entry.result.verdict == "refuted"]
    gravest = {e.place: fault for fault in reversed(FAULTS) for e in refuted if e.fault == fault}
    return Counter(gravest.values())


def tally_text(entries: Iterable[Entry]) -> str:
    return ", ".join(f"{count} {verdict}" for verdict, count in tally(entries).items())


class Survey:
    def __init__(self, document: Document) -> None:
        self.document = document
        statements = {(statement.id, statement.shape): statement for statement in document.claims}
        try:
            self.entries = [Entry(statements[r.claim, r.shape], r) for r in document.results]
        except KeyError as error:
            raise InputError(f"has no statement of {error.args[0][0]!r}", "claims", "results.json") from None
        self.columns: dict[Column, list[Entry]] = {}
        self.groups: dict[str, list[Entry]] = {}
        self._corrections: dict[tuple[Column, str], list[Entry]] = defaultdict(list)
        for entry in self.entries:
            self.columns.setdefault(entry.column, []).append(entry)
            self.groups.setdefault(entry.group, []).append(entry)
            self._corrections[entry.column, entry.statement.corrects].append(entry)
        self.groups = {name: self.groups[name] for name in sorted(self.groups, key=rank)}
        self.rows = by_claim(self.entries)
        self._under: dict[str, list[Entry]] = {}
        self.verdict_link = cache(self._verdict_link)

    @cached_property
    def outside(self) -> set[str]:
        """The models that break one of H1-H6. What fails on them alone does not contradict the paper."""
        return {e.column.model for e in self.groups.get(HYPOTHESES, ()) if e.result.verdict == "refuted"}

    @property
    def surprises(self) -> list[Entry]:
        return [entry for entry in self.entries if not entry.result.as_expected]

    def under(self, prefix: str, column: Column | None = None) -> list[Entry]:
        if prefix not in self._under:
            self._under[prefix] = [e for claim, row in self.rows.items() if under(claim, prefix) for e in row]
        return [entry for entry in self._under[prefix] if column in (None, entry.column)]

    def corrections(self, entry: Entry) -> list[Entry]:
        """The claims that mend this one, or the printed line that it is a link of."""
        parts = entry.result.claim.split(".")
        prefixes = [".".join(parts[:k]) for k in range(len(parts), 0, -1) if not entry.statement.corrects]
        return [mend for prefix in prefixes for mend in self._corrections.get((entry.column, prefix), ())]

    def _verdict_link(self, prefix: str, column: Column) -> Link | str:
        """A claim, or the printed claims of a whole group, with the weakest verdict among them."""
        found = [
            e for e in self.under(prefix, column) if e.result.claim == prefix or not e.statement.corrects
        ]
        if not found:
            return f"{prefix} (not in this run)"
        return weakest(found).link(prefix if len(found) == 1 else f"{prefix} ({tally_text(found)})")
