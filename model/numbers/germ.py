"""How a number behaves for all ε in (0, EPSILON_MAX]: an exact limit, and a ball times a power of ε.

Differences are enclosed by the mean value theorem. So a quantity that vanishes with ε still has a sign,
and the quotient of two such quantities still has an enclosure.
"""

import math
from collections.abc import Iterable
from fractions import Fraction
from typing import Any, NamedTuple

import flint

from model.numbers.algebraic import EPSILON_MAX, rational_ball
from model.numbers.backend import Real

ZERO = Fraction(0)
Term = tuple[Fraction, Any]


def enclosure(value: Real) -> Any:
    return rational_ball(Fraction(value)) if isinstance(value, Fraction | int) else value.ball


def _small(order: Fraction) -> Any:
    """ε**order, for an order that is not negative."""
    return (rational_ball(EPSILON_MAX) ** rational_ball(order)).union(0) if order else flint.arb(1)


class Germ(NamedTuple):
    """limit + ε**order * rest, with `rest` a ball. If the order is not positive, `limit` is just 0."""

    limit: Real
    order: Fraction
    rest: Any

    @property
    def is_pure(self) -> bool:
        return isinstance(self.limit, Fraction | int) and self.limit == 0

    @property
    def ball(self) -> Any:
        return flint.arb("nan") if self.order < 0 else enclosure(self.limit) + _small(self.order) * self.rest

    @property
    def terms(self) -> list[Term]:
        return [] if self.rest.is_zero() else [(self.order, self.rest)]

    @property
    def all_terms(self) -> list[Term]:
        return self.terms if self.is_pure else [(ZERO, enclosure(self.limit)), *self.terms]


def constant(value: Real) -> Germ:
    return Germ(value, Fraction(1), flint.arb(0))


def collected(limit: Real, terms: Iterable[Term]) -> Germ:
    terms = list(terms)
    order = min((k for k, _ in terms), default=Fraction(1))
    if order <= 0:
        limit, terms = ZERO, [*terms, *constant(limit).all_terms]
    return Germ(limit, order, sum((_small(k - order) * ball for k, ball in terms), flint.arb(0)))


def add(a: Germ, b: Germ) -> Germ:
    return collected(a.limit + b.limit, a.terms + b.terms)


def subtract(a: Germ, b: Germ) -> Germ:
    return collected(a.limit - b.limit, a.terms + [(k, -ball) for k, ball in b.terms])


def multiply(a: Germ, b: Germ) -> Germ:
    pairs = [(x, y) for x in a.terms for y in b.all_terms]
    pairs += [(x, y) for x in constant(a.limit).all_terms for y in b.terms]
    return collected(a.limit * b.limit, ((j + k, x * y) for (j, x), (k, y) in pairs))


def divide(a: Germ, b: Germ) -> Germ:
    if b.is_pure:
        return multiply(a, Germ(ZERO, -b.order, 1 / b.rest))
    return multiply(a, Germ(1 / b.limit, b.order, -b.rest / (enclosure(b.limit) * b.ball)))


def exp(a: Germ, at_limit: Real) -> Germ:
    if a.order > 0:
        return Germ(at_limit, a.order, a.rest * a.ball.exp())
    if a.order == 0:
        return Germ(ZERO, ZERO, a.rest.exp())
    bound = math.factorial(8) / a.rest**8 if a.rest < 0 else flint.arb("nan")  # exp(-y) < 8!/y**8
    return Germ(ZERO, -8 * a.order, bound.union(0))


def log(a: Germ, at_limit: Real) -> Germ:
    if not a.is_pure:
        return Germ(at_limit, a.order, a.rest / a.ball)
    if a.order == 0:
        return Germ(ZERO, ZERO, a.rest.log())
    eighth = Fraction(1, 8)  # -8 < ε**(1/8) log ε < 0
    return collected(ZERO, [(ZERO, a.rest.log()), (-eighth, flint.arb(-4, 4) * rational_ball(a.order))])


def power(a: Germ, at_limit: Real, exponent: Fraction) -> Germ:
    """Of a positive number."""
    k = rational_ball(exponent)
    if a.is_pure:
        return Germ(ZERO, a.order * exponent, a.rest**k)
    return Germ(at_limit, a.order, a.rest * k * a.ball**k / a.ball)


def absolute(a: Germ) -> Germ:
    """For a number whose sign is not known."""
    return Germ(ZERO, a.order, abs(a.rest)) if a.is_pure else Germ(ZERO, ZERO, abs(a.ball))
