"""The paper's refuted statements, grouped by the reason why they fail."""

from collections import defaultdict
from typing import NamedTuple

from reports.findings.groups import PROPERTIES
from reports.findings.survey import FAULTS, Entry, Fault, Survey, by_claim
from reports.text import counted, listed, sentence

_NAMED = 4


class Finding(NamedTuple):
    cause: str
    fault: Fault
    entries: list[Entry]
    """The gravest first."""
    outside: bool
    """Whether all of them are on models that break a hypothesis."""

    @property
    def misprint(self) -> bool:
        return self.fault == "misprint"

    @property
    def title(self) -> str:
        caveat = " Seen only on a model that breaks a hypothesis." * self.outside
        return sentence(self.cause or "the witness shows none of the known causes") + caveat

    @property
    def places(self) -> str:
        """The statements that fail, with the appendix's lines as a count."""
        rows = [row[0] for row in by_claim(self.entries).values()]
        lines = {entry.place for entry in rows if _gravity(entry) == 2}
        named = list(dict.fromkeys(_place(entry) for entry in rows if _gravity(entry) < 2))
        if len(named) > _NAMED:
            named[_NAMED - 1 :] = [f"{len(named) - _NAMED + 1} more statements"]
        if self.fault == "omitted":
            return listed(place.split(", ")[1] for place in sorted(lines))
        return listed(named + [f"{counted(len(lines), 'line')} of the appendix"] * bool(lines))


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
        list(FAULTS).index(finding.fault),
        finding.outside,
        minor,
        all(entry.is_joint for entry in gravest(finding)),
        not finding.cause,
        -len(by_claim(finding.entries)) * minor,
    )


def findings(survey: Survey) -> list[Finding]:
    """Errors that change a conclusion come first, then omitted cases, then misprints."""
    grouped = defaultdict(list)
    for entry in (entry for group in survey.groups.values() for entry in group):
        if entry.about_paper and entry.result.verdict == "refuted":
            grouped[entry.cause, entry.fault].append(entry)
    found = []
    for key, entries in grouped.items():
        outside = {entry.column.model for entry in entries} <= survey.outside
        found.append(Finding(*key, sorted(entries, key=_gravity), outside))
    return sorted(found, key=_weight)


def gravest(finding: Finding) -> list[Entry]:
    return [entry for entry in finding.entries if _gravity(entry) == _gravity(finding.entries[0])]
