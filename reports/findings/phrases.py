"""The parts that the first screen's sentences are made of."""

from typing import NamedTuple

from reports.blocks import Line, Span, joined
from reports.document import Verdict
from reports.findings.survey import Entry, by_claim, weakest
from reports.text import listed


class Standing(NamedTuple):
    headline: str
    line: Line
    verdict: Verdict | None = None


def with_verdict(verdict: Verdict, entries: list[Entry]) -> list[Entry]:
    return [entry for entry in entries if entry.result.verdict == verdict]


def on(entries: list[Entry]) -> str:
    return listed(str(entry.column) for entry in entries)


def links(entries: list[Entry], most: int = 6) -> tuple[Span, ...]:
    rows = list(by_claim(entries).values())
    more = [f"and {len(rows) - most} more"] * (len(rows) > most)
    return joined([*(weakest(row).link() for row in rows[:most]), *more])


def outcome(entries: list[Entry], columns: int) -> str:
    """The weakest verdict and where it is met, such as `fails on arz`. `columns` is how many there are."""
    verdict = weakest(entries).result.verdict
    alike = with_verdict(verdict, entries)
    words = {"refuted": "fails", "survived": "is unproved, but survived a search"}.get(
        verdict, f"is {verdict}"
    )
    return (
        f"{words} on {'each model' if len({entry.column for entry in alike}) == columns > 1 else on(alike)}"
    )
