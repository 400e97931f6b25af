"""The paper's refuted statements, grouped by the reason why they fail."""

from collections import defaultdict
from typing import NamedTuple

from reports.findings.groups import PROPERTIES
from reports.findings.survey import Entry, Survey, by_claim
from reports.text import counted, listed, sentence

_NAMED = 4


class Finding(NamedTuple):
    cause: str
    misprint: bool
    entries: list[Entry]
    """The gravest first."""
    outside: bool
    """Whether all of them are on models that break a hypothesis."""

    @property
    def title(self) -> str:
        caveat = " Seen only on a model that breaks a hypothesis." * self.outside
        return sentence(self.cause or "no cause is on record") + caveat

    @property
    def places(self) -> str:
        """The statements that fail, with the appendix's lines as a count."""
        rows = [row[0] for row in by_claim(self.entries).values()]
        lines = [entry for entry in rows if _gravity(entry) == 2]
        named = list(dict.fromkeys(_place(entry) for entry in rows if _gravity(entry) < 2))
        if len(named) > _NAMED:
            named[_NAMED - 1 :] = [f"{len(named) - _NAMED + 1} more statements"]
        return listed(named + [f"{counted(len(lines), 'claim')} of the appendix"] * bool(lines))


def _place(entry: Entry) -> str:
    if entry.group in PROPERTIES:
        return f"({entry.group})"
    source = entry.statement.source
    return source if source.startswith("§") else source.split(",")[0]


def _gravity(entry: Entry) -> int:
    """What the two theorems state or cite, then the other numbered statements, then the appendix."""
    stem = entry.result.claim.split(".")[0]
    if stem in PROPERTIES or (stem == "returning" and entry.group.startswith("Prop")):
        return 0
    return 2 if stem == "appendix" else 1


def _weight(finding: Finding) -> tuple[int, ...]:
    """Those about the theorems keep the paper's order. The others go by how many claims they refute."""
    minor = _gravity(finding.entries[0]) > 0
    return (
        finding.misprint,
        finding.outside,
        minor,
        not finding.cause,
        -len(by_claim(finding.entries)) * minor,
    )


def findings(survey: Survey) -> list[Finding]:
    """Errors that change a conclusion come before misprints."""
    grouped = defaultdict(list)
    for entry in (entry for group in survey.groups.values() for entry in group):
        if entry.about_paper and entry.result.verdict == "refuted":
            grouped[entry.statement.cause, entry.statement.misprint].append(entry)
    found = []
    for key, entries in grouped.items():
        outside = {entry.column.model for entry in entries} <= survey.outside
        found.append(Finding(*key, sorted(entries, key=_gravity), outside))
    return sorted(found, key=_weight)


def gravest(finding: Finding) -> list[Entry]:
    return [entry for entry in finding.entries if _gravity(entry) == _gravity(finding.entries[0])]
