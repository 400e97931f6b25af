"""Solver against solver, constant against search, and the other tables."""

from collections import Counter
from collections.abc import Iterator

from reports.blocks import Block, Line, Table, joined
from reports.document import Document, Study
from reports.explain.evidence import constants, lemma_link, worst_ratio
from reports.explain.statement import inequality
from reports.findings.groups import NODE, under
from reports.findings.survey import Column, Entry, Survey, by_claim, tally_text
from reports.text import counted


def solver_tables(survey: Survey) -> Iterator[Block]:
    """For each model and shape with several solvers: each requirement, and the claims on which they part."""
    for place in dict.fromkeys(column[:2] for column in survey.columns):
        columns = [column for column in survey.columns if column[:2] == place]
        rows = by_claim(entry for column in columns for entry in survey.columns[column])
        shared = [row for row in rows.values() if len(row) == len(columns)]
        if len(columns) < 2 or not shared:
            continue
        names, where = [column.solver for column in columns], Column(*place, "aprsom")
        if required := [row for row in shared if row[0].group == NODE]:
            matrix: list[list[Line]] = [
                [row[0].result.claim, *(e.link(e.result.verdict) for e in row)] for row in required
            ]
            yield Table(["requirement", *names], matrix, f"On {where}: the requirements of node models")
        if not (shared := [row for row in shared if row[0].group != NODE]):
            continue
        differing = [row for row in shared if len({entry.result.verdict == "refuted" for entry in row}) > 1]
        totals: list[Line] = [tally_text(row[k] for row in shared) for k in range(len(columns))]
        body = [[row[0].result.claim, *map(_with_ratio, row)] for row in differing]
        caption = f"On {where}: {counted(len(differing), 'claim')} refuted for only some"
        yield Table(["claim", *names], [*body, ["all shared claims", *totals]], caption)


def _with_ratio(entry: Entry) -> Line:
    ratio = worst_ratio(entry) if entry.result.verdict != "refuted" else ""
    return entry.link(entry.result.verdict), f" worst ratio {ratio}" * bool(ratio)


def constants_table(survey: Survey) -> Table | None:
    """The appendix's many constants are on their own pages."""
    rows: list[list[Line]] = [
        [
            (entry.link(), f" on {entry.column}"),
            inequality(entry.statement),
            joined(constants(entry), ";\u2003"),
            worst_ratio(entry) or "–",
        ]
        for entry in survey.entries
        if entry.result.verdict == "proved" and constants(entry) and not under(entry.result.claim, "appendix")
    ]
    return Table(["claim", "bound", "constants", "worst ratio"], rows) if rows else None


def lemma_table(document: Document) -> Table | None:
    uses = Counter(title for result in document.results if result.proof for title in result.proof.lemmas)
    rows: list[list[Line]] = [
        [lemma_link(title), f"{uses[title]:,}", str(len({query.file for query in proof.queries}))]
        for title, proof in document.lemmas.items()
    ]
    return Table(["lemma", "proofs that use it", "SMT-LIB files"], rows) if rows else None


def study_table(survey: Survey, study: Study) -> Table:
    """A column headed `Claims` holds ids, which are shown with their verdicts on the study's model."""
    column = Column(study.model, "2x2", "aprsom")

    def cell(heading: str, text: str) -> Line:
        if heading != "Claims" or not text:
            return text
        return joined(survey.verdict_link(prefix, column) for prefix in text.split(", "))

    return Table(study.columns, [list(map(cell, study.columns, row)) for row in study.rows])
