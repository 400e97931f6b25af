"""The proof of a claim, and the searches that were made for a counterexample."""

import hashlib
from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from functools import lru_cache

from model.errors import InputError
from model.expression.syntax import parse
from reports.blocks import Block, Folded, Formula, Heading, Items, Line, Link, Span, Table, joined
from reports.document import Proof, Query
from reports.explain.argument import argument_blocks, method_blocks, step_name
from reports.explain.example import example_blocks
from reports.explain.statement import junction_text
from reports.findings.survey import NO_PROOF, Entry, Survey
from reports.text import counted, sentence
from reports.typeset.numbers import decimal_form

CROSS_CHECKS = {None: "not asked", "agrees": "agrees", "disagrees": "DISAGREES", "timeout": "timed out"}
_UNFOLDED = 8


def worst_ratio(entry: Entry) -> str:
    ratios = [search.worst_ratio for search in entry.result.searches if search.worst_ratio is not None]
    return decimal_form(max(ratios), 4) if ratios else ""


def constants(entry: Entry) -> list[Span]:
    return _equations(entry.result.proof) if entry.result.proof else []


def _equations(proof: Proof) -> list[Span]:
    def equation(name: str, value: str) -> Span:
        try:
            parse(text := f"{name} == ({value})")
        except InputError:
            return f"{name}: {value}"
        return Formula(text)

    return [equation(name, value) for name, value in proof.constants.items()]


@lru_cache(maxsize=256)
def lemma_link(title: str) -> Link:
    """A title may hold a user's name for a model, so it does not go into the path."""
    return Link(title, f"shared/{hashlib.sha256(title.encode()).hexdigest()[:8]}.html")


def proof_blocks(entry: Entry, proof: Proof, survey: Survey) -> Iterator[Block]:
    lemmas = survey.document.lemmas
    yield Heading("Why no case meets the hypotheses" if entry.result.verdict == "vacuous" else "The proof")
    yield from method_blocks(proof)
    yield from _grounds(proof, lemmas, stated=junction_text(entry.statement))
    if proof.constants and (ratio := worst_ratio(entry)):
        yield f"The worst ratio of left side to right side that a search reached is {ratio}."
    first = next(e for e in survey.rows[entry.result.claim] if e is entry or _alike(e.result.proof, proof))
    if first is entry or first.result.proof is None:
        yield from argument_blocks(proof)
        yield from _paper_steps(proof, lemmas, with_z3=bool(proof.lemmas))
        yield from _files(proof.queries, {step.file for step in proof.steps})
        return
    there = Link(f"the proof on {first.column}", first.page)
    theirs = first.result.proof.queries
    if theirs == proof.queries:
        yield "Its steps and SMT-LIB files are those of ", there, "."
        return
    lacking = "; ".join(step_name(query.name) for query in _without(theirs, proof.queries))
    yield "Its steps are those of ", there, ". So are its SMT-LIB files, with any below added."
    if lacking:
        yield f"It does not use these of them: {lacking}."
    yield from _files(_without(proof.queries, theirs))


def _without(queries: list[Query], others: list[Query]) -> list[Query]:
    left_out = set(others)
    return [query for query in queries if query not in left_out]


def _alike(a: Proof | None, b: Proof) -> bool:
    """A proof that holds for every model is made once. Others differ in the few files on constants."""
    if a is None or not (b.lemmas and b.queries) or (a.steps, a.pen_and_paper) != (b.steps, b.pen_and_paper):
        return False
    return a.queries == b.queries or (
        bool(b.steps) and 4 * len(_without(a.queries, b.queries)) < len(a.queries)
    )


def _files(queries: list[Query], cited: Collection[str] = ()) -> Iterator[Block]:
    if queries:
        yield Heading("SMT-LIB files")
        if len(queries) <= _UNFOLDED:
            yield from _queries(queries, cited)
        else:
            yield Folded(f"{len(queries)} files. {cross_checks(queries)}", list(_queries(queries, cited)))


def lemma_blocks(title: str, proof: Proof, lemmas: Mapping[str, Proof]) -> Iterator[Block]:
    yield f"{sentence(proof.method)} " * (proof.method != title) + f"Engine: {proof.engine}."
    yield from _grounds(proof, lemmas)
    yield from _paper_steps(proof, {}, with_z3=True)
    if queries := proof.queries:
        yield Heading("SMT-LIB files")
        if any(query.cross_check for query in queries):
            yield cross_checks(queries)
        yield from _queries(queries)


def _grounds(proof: Proof, lemmas: Mapping[str, Proof], stated: str = "") -> Iterator[Block]:
    """What the claim has `stated` is no further assumption."""
    if further := [
        text for text in proof.hypotheses if not stated.startswith(text.split(" (reading")[0] + ",")
    ]:
        yield from ("It also assumes:", Items(further))
    if proof.lemmas:
        queries = [query for title in proof.lemmas if title in lemmas for query in lemmas[title].queries]
        checks = {query.file: query.cross_check for query in queries}
        files = counted(len(checks), "SMT-LIB file")
        second = f" ({cross_checks(queries)[:-1]})" if any(checks.values()) else ""
        yield f"It rests on {counted(len(proof.lemmas), 'lemma')} with {files}{second}:"
        yield Items([lemma_link(t) if t in lemmas else f"{t} (not in this report)" for t in proof.lemmas])
    if proof.example:
        yield from example_blocks(proof.example)
    if proof.constants:
        yield from (Heading("Constants"), joined(_equations(proof), ";\u2003"))


def _paper_steps(proof: Proof, lemmas: Mapping[str, Proof], with_z3: bool) -> Iterator[Block]:
    """A proof without lemmas, as in every older report, does not promise that z3 checks any hypotheses."""
    theirs = {step for title in proof.lemmas if title in lemmas for step in lemmas[title].pen_and_paper}
    steps = [sentence(step) for step in proof.pen_and_paper if step not in theirs]
    steps += [f"The {counted(len(theirs), 'step')} that its lemmas list."] * bool(theirs)
    yield Heading("Pen-and-paper steps")
    if steps:
        checked = "These are left to the reader; z3 checks the hypotheses of each theorem named:"
        yield from (checked if with_z3 else "No machine has checked these:", Items(steps))
    else:
        yield "The proof lists none."


def _queries(queries: list[Query], cited: Collection[str] = ()) -> Iterator[Block]:
    """The files that the steps have `cited` are named again only if there is more to say of them."""
    if all(query.answer == "unsat" and not query.cross_check for query in queries):
        yield "Any SMT solver can decide these again. z3 says unsat: no violation. cvc5 was not asked."
        links: list[Line] = [Link(step_name(q.name), q.file) for q in queries if q.file not in cited]
        yield Items(links + ["the file of each step above"] * (len(links) < len(queries)))
        return
    yield "Any SMT solver can decide these again. unsat rules out a violation; sat shows that a case exists."
    rows: list[list[Line]] = [
        [Link(step_name(q.name), q.file), q.answer, CROSS_CHECKS[q.cross_check]] for q in queries
    ]
    yield Table(["question", "z3", "cvc5"], rows)


def cross_checks(queries: list[Query]) -> str:
    counts = Counter({query.file: query.cross_check for query in queries}.values())
    if set(counts) <= {None}:
        return "cvc5 was not asked for a second opinion (--cross-check)."
    words = {"agrees": "agrees on", "timeout": "timed out on", "disagrees": "DISAGREES on"}
    said = (f"{words[key]} {counts[key]:,}" for key in words if counts[key])  # type: ignore[index]
    return f"cvc5 {', '.join(said)} of {counted(counts.total(), 'file')}."


def search_blocks(entry: Entry) -> Iterator[Block]:
    result = entry.result
    rows = []
    for engine in dict.fromkeys(search.engine for search in result.searches):
        own = [search for search in result.searches if search.engine == engine]
        ratios = [search.worst_ratio for search in own if search.worst_ratio is not None]
        worst = decimal_form(max(ratios), 4) if ratios else ""
        cells = set().union(*(search.cells for search in own))
        rows.append((engine, sum(search.cases for search in own), len(cells), worst))
    if rows:
        yield Heading("Searches")
    if len(rows) == 1:
        ((engine, cases, seen, worst),) = rows
        found = counted(cases, "case") + f" in {counted(seen, 'cell')}" * bool(seen)
        yield f"Engine {engine}: {found} met the hypotheses{f'; worst ratio {worst}' * bool(worst)}."
    elif rows:
        body = [[engine, f"{cases:,}", str(seen), worst or "–"] for engine, cases, seen, worst in rows]
        yield Table(["engine", "cases that met the hypotheses", "cells", "worst ratio"], body)
    by_cell = (Counter(search.cells) for search in result.searches)
    if result.verdict == "survived" and (merged := sum(by_cell, Counter[str]())):
        yield Folded("Cases by cell", ["; ".join(f"{name}: {n:,}" for name, n in merged.items())])
    if entry.notes:
        yield from (Heading("Notes from the engines"), Items(list(map(sentence, entry.notes))))
    if aside := [sentence(note.replace(NO_PROOF, "")) for note in result.notes if note not in entry.notes]:
        yield Folded("Where the prover stopped", [Items(aside)])
