"""The proof of a claim, and the searches that were made for a counterexample."""

from collections import Counter
from collections.abc import Iterator

from model.errors import InputError
from model.expression.syntax import parse
from reports.blocks import Block, Folded, Formula, Heading, Items, Line, Link, Span, Table, joined
from reports.document import Proof, Query
from reports.findings.survey import Entry
from reports.text import counted, sentence
from reports.typeset.numbers import decimal_form

CROSS_CHECKS = {None: "not asked", "agrees": "agrees", "disagrees": "DISAGREES", "timeout": "timed out"}
_UNFOLDED = 8


def worst_ratio(entry: Entry) -> str:
    ratios = [search.worst_ratio for search in entry.result.searches if search.worst_ratio is not None]
    return decimal_form(max(ratios), 4) if ratios else ""


def constants(entry: Entry) -> list[Span]:
    def equation(name: str, value: str) -> Span:
        try:
            parse(text := f"{name} == ({value})")
        except InputError:
            return f"{name}: {value}"
        return Formula(text)

    proof = entry.result.proof
    return [equation(name, value) for name, value in proof.constants.items()] if proof else []


def proof_blocks(entry: Entry, proof: Proof) -> Iterator[Block]:
    yield Heading("Why no case meets the hypotheses" if entry.result.verdict == "vacuous" else "The proof")
    yield f"{sentence(proof.method)} Engine: {proof.engine}."
    if proof.hypotheses:
        yield from ("It also assumes:", Items(proof.hypotheses))
    if proof.constants:
        yield from (Heading("Constants"), joined(constants(entry), ";\u2003"))
        if ratio := worst_ratio(entry):
            yield f"The worst ratio of left side to right side that a search reached is {ratio}."
    yield Heading("Pen-and-paper steps")
    if proof.pen_and_paper:
        yield from ("No machine has checked these:", Items(list(map(sentence, proof.pen_and_paper))))
    else:
        yield "The proof lists none."
    if proof.queries:
        yield from _queries(proof.queries)


def _queries(queries: list[Query]) -> Iterator[Block]:
    yield Heading("SMT-LIB files")
    yield "Any SMT solver can decide these again. unsat rules out a violation; sat shows that a case exists."
    rows: list[list[Line]] = [[Link(q.name, q.file), q.answer, CROSS_CHECKS[q.cross_check]] for q in queries]
    table = Table(["question", "z3", "cvc5"], rows)
    yield table if len(rows) <= _UNFOLDED else Folded(f"{len(rows)} files. {cross_checks(queries)}", [table])


def cross_checks(queries: list[Query]) -> str:
    counts = Counter({query.file: query.cross_check for query in queries}.values())
    if set(counts) <= {None}:
        return "cvc5 was not asked for a second opinion (--cross-check)."
    words = {"agrees": "agrees on", "timeout": "timed out on", "disagrees": "DISAGREES on"}
    said = (f"{words[key]} {counts[key]:,}" for key in words if counts[key])  # type: ignore[index]
    return f"cvc5 {', '.join(said)} of {counted(counts.total(), 'file')}."


def search_blocks(entry: Entry) -> Iterator[Block]:
    result = entry.result
    cells: dict[str, Counter[str]] = {}
    for search in result.searches:
        cells.setdefault(search.engine, Counter()).update(search.cells)
    rows = []
    for engine, seen in cells.items():
        own = [search for search in result.searches if search.engine == engine]
        ratios = [search.worst_ratio for search in own if search.worst_ratio is not None]
        worst = decimal_form(max(ratios), 4) if ratios else "–"
        rows.append([engine, f"{sum(search.cases for search in own):,}", str(len(seen)), worst])
    if rows:
        yield Heading("Searches")
        yield Table(["engine", "cases that met the hypotheses", "cells", "worst ratio"], rows)
        merged = sum(cells.values(), Counter[str]())
        if merged and result.verdict == "survived":
            yield Folded("Cases by cell", ["; ".join(f"{name}: {n:,}" for name, n in merged.items())])
    if result.notes:
        yield from (Heading("Notes from the engines"), Items(list(map(sentence, result.notes))))
