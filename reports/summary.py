"""`summary.md`, for a CI job's summary: what changed against the baseline, and the findings."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from reports.blocks import Line, Link
from reports.document import VERDICTS
from reports.findings.brief import brief
from reports.findings.causes import findings
from reports.findings.standing import standings
from reports.findings.survey import Survey
from reports.text import counted, printable

MOST_CHANGES = 200
"""GitHub refuses a summary of more than 1 MiB."""


def _text(line: Line) -> str:
    if isinstance(line, tuple):
        return "".join(map(_text, line))
    plain = line.text if isinstance(line, Link) else str(line)
    return re.sub(r"([\\`*_\[\]<>|&~$#!@])", r"\\\1", re.sub(r"\s+", " ", printable(plain)))


def table_row(cells: Sequence[str]) -> str:
    return f"| {' | '.join(map(_text, cells))} |"


def _table(columns: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    return "\n".join(table_row(row) for row in (columns, ["---"] * len(columns), *rows))


def summary(survey: Survey) -> str:
    return "\n\n".join(_parts(survey)) + "\n"


def _parts(survey: Survey) -> Iterator[str]:
    document = survey.document
    yield f"# aprsom-verify: {'all as expected' if document.passed else 'not as expected'}"
    if not document.run.complete:
        yield "**The run was interrupted.**"
    yield from (f"**Fault:** {_text(error.splitlines()[0][:500])}" for error in document.run.errors)
    for point in brief(survey):
        yield from (f"**{point.label}**", "\n".join(f"- {_text(line)}" for line in point.sentences))
    counts = {column: Counter(e.result.verdict for e in found) for column, found in survey.columns.items()}
    yield _table(["", *VERDICTS], ([str(c), *(str(n[v]) for v in VERDICTS)] for c, n in counts.items()))
    yield "## Changes against the baseline"
    changes = survey.surprises
    rows = [
        [e.result.claim, str(e.column), e.result.expected or "no entry", e.result.verdict, e.result.summary]
        for e in changes[:MOST_CHANGES]
    ]
    yield _table(["claim", "on", "baseline", "now", "why"], rows) if rows else "None."
    if len(changes) > len(rows):
        yield f"The report has {len(changes) - len(rows)} more."
    if newer := [e for e in survey.entries if e.result.new]:
        yield f"Newer than the baseline, and not held against it: {counted(len(newer), 'verdict')}."
        cells = (
            [e.result.claim, str(e.column), e.result.verdict + e.result.scope] for e in newer[:MOST_CHANGES]
        )
        yield _table(["claim", "on", "now"], cells)
    if absent := sum(not (r.expected or r.new) and r.as_expected for r in document.results):
        yield f"Not in the baseline, and neither refuted nor undecided: {counted(absent, 'verdict')}."
    yield "## Findings"
    yield from (f"**{_text(standing.headline)}.** {_text(standing.line)}" for standing in standings(survey))
    if found := findings(survey):
        nouns = {"false": "Error", "omitted": "Omission", "misprint": "Misprint"}
        yield "\n".join(f"- {nouns[f.fault]} in {_text(f.places)}. {_text(f.title)}" for f in found)
    yield _text(f"Profile {document.run.profile}, seed {document.run.seed}.")
