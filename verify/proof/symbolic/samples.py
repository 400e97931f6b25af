"""The answers that the paths have for some real cases, for the prover to hold against the solver's own."""

import random
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache
from typing import Any

from model.expression.evaluate import RELATIONS
from model.flux.diagram import Diagram
from model.numbers.backend import Exact
from model.numbers.record import OPERATIONS
from verify.proof.smt.term import Term
from verify.proof.solver.roads import on_one_road
from verify.proof.symbolic.domain import Domain
from verify.proof.symbolic.leads import Values
from verify.proof.symbolic.ratios import Polynomial
from verify.proof.symbolic.signs import Signs, sign_of
from verify.proof.symbolic.unknowns import DATUM, DRIVERS, QUOTIENT, Unknowns
from verify.solvers.answers import Answer

_GRID = 8
"""Coarse, so that there are ties."""


def drawn(domain: Domain, diagram: Diagram, chance: random.Random) -> Values:
    def share() -> Fraction:
        return Fraction(chance.randint(0, _GRID), _GRID)

    values: dict[Term, Exact] = {}
    for row in (domain.priority, *domain.distribution):
        weights = [chance.choice((0, 1, 1, 2, 3, 5)) for _ in row]
        weights[0] += not any(weights)
        values |= {x: Fraction(weight, sum(weights)) for x, weight in zip(row, weights, strict=True)}
    for rho, w in (*domain.data, *domain.other, *domain.waves):
        values[w] = diagram.w_low + share() * (diagram.w_high - diagram.w_low)
        values[rho] = share() * diagram.rho_max(values[w])
    return values.__getitem__


def expected(
    answers: Sequence[tuple[Signs, Answer]], given: Values, unknowns: Unknowns, diagram: Diagram
) -> Iterator[list[Exact]]:
    """The numbers of the answer on each path that these data take."""
    own = {QUOTIENT: OPERATIONS["/"], "v": diagram.velocity, "q": diagram.flux}
    own |= {"slope_below": diagram.lambda1, "slope_above": lambda rho, w: diagram.lambda1(rho, w, 1)}
    functions: dict[str, Any] = on_one_road(diagram) | own
    values: dict[Term, Any] = {}

    def value(term: Term) -> Any:
        if term not in values:
            values[term] = worked_out(term)
        return values[term]

    def worked_out(term: Term) -> Any:
        if term.op in ("number", "true", "false"):
            return term.value if term.op == "number" else term.op == "true"
        if term.op == "ite":
            return value(term.args[1 if value(term.args[0]) else 2])
        if term.op == "unknown":
            known = unknowns.of(term)
            if known is None or known.function in (DATUM, DRIVERS):
                return given(term)
            return (functions.get(known.function) or getattr(diagram, known.function))(
                *map(value, known.arguments)
            )
        if len(term.args) == 1:
            return not value(term.args[0]) if term.op == "not" else -value(term.args[0])
        return (OPERATIONS.get(term.op) or RELATIONS["==" if term.op == "=" else term.op])(
            *map(value, term.args)
        )

    @cache
    def sign(polynomial: Polynomial) -> int:
        return sign_of(value(polynomial.term))

    for signs, answer in answers:  # in the order of the run, so that nothing is asked outside its domain
        if all(sign(polynomial) & allowed for polynomial, allowed in signs.items()):
            yield [value(x.term) for entry in answer for x in entry]
