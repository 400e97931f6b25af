"""Steps of a proof. Each is one z3 query, whose premises are facts, hypotheses, or the results of steps."""

from collections.abc import Iterable, Sequence
from functools import cache
from typing import Any, NamedTuple

import z3

from reports.document import Query
from verify.appendix.terms import scope
from verify.smt.prover import Prover, Unproved

_SHARE = 0.1
"""Of the profile's budget. A step that needs more is cut the wrong way."""


class Known(NamedTuple):
    """Formulas, and the queries that prove them. Facts and hypotheses need none."""

    formulas: tuple[str, ...]
    queries: tuple[Query, ...] = ()


def granted(*formulas: str) -> Known:
    return Known(formulas)


def together(*parts: Known) -> Known:
    queries = {query.file: query for part in parts for query in part.queries}
    formulas = dict.fromkeys(formula for part in parts for formula in part.formulas)
    return Known(tuple(formulas), tuple(queries.values()))


def _terms(formulas: Iterable[str], opaque: Iterable[str]) -> list[Any]:
    terms = scope(frozenset(opaque))
    return [terms[formula] for formula in formulas]


class Steps:
    def __init__(self, prover: Prover) -> None:
        self._prover, self._refute = prover, cache(self._ask)

    def _ask(self, name: str, formulas: tuple[str, ...], opaque: tuple[str, ...]) -> Query:
        return self._prover.impossible(name, _terms(formulas, opaque), share=_SHARE)

    def deduce(self, name: str, goal: str, premises: Known, opaque: tuple[str, ...] = ()) -> Known:
        """The goal, once z3 has it from the premises; else `Unproved`."""
        query = self._refute(name, (*premises.formulas, f"not ({goal})"), opaque)
        return Known((goal,), (*premises.queries, query))

    def consistent(self, premises: Known, opaque: tuple[str, ...]) -> Query:
        """A `sat` query, or an `unsat` one if the premises contradict each other; else `Unproved`."""
        terms = _terms(premises.formulas, opaque)
        try:
            return self._prover.possible("the facts allow the hypotheses", terms, share=_SHARE)
        except Unproved:
            return self._refute("no wave that meets the hypotheses arrives", premises.formulas, opaque)

    def strongest(
        self, name: str, candidates: Sequence[str], premises: Known, opaque: tuple[str, ...]
    ) -> Known:
        """Those of the candidates that follow: each counter-model strikes out some, until none is left."""
        terms = _terms(premises.formulas, opaque)
        flags = {candidate: f"holds{k}" for k, candidate in enumerate(candidates)}
        meanings = {
            c: z3.Bool(flags[c]) == term for c, term in zip(flags, _terms(flags, opaque), strict=True)
        }
        while True:
            denial = [*(meanings[c] for c in candidates), z3.Not(z3.And(_terms(candidates, opaque)))]
            try:
                query = self._prover.impossible(name, [*terms, *denial], share=_SHARE)
            except Unproved as failure:
                left = [c for c in candidates if failure.answer.values.get(flags[c])]
                if failure.answer.status != "sat" or len(left) == len(candidates):
                    raise
                candidates = left
            else:
                return Known(tuple(candidates), (*premises.queries, query))
