"""Enclose a function of ε on all of (0, limit] as ε^power times a ball.

Keeping the power apart lets numbers that vanish with ε, and their quotients, keep a definite sign.
"""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import flint

from model.numbers.enclosure import follow_root


class Sweep(NamedTuple):
    power: Fraction
    ball: Any


def _raised(base: Any, power: Fraction) -> Any:
    return base ** flint.fmpq(power.numerator, power.denominator)


def _aligned(terms: Sequence[Sweep], limit: Any) -> tuple[Fraction, list[Any]]:
    """The lowest power, and each term's ball relative to it."""
    lowest = min((term.power for term in terms if not term.ball.is_zero()), default=Fraction(0))
    return lowest, [
        ball if power <= lowest else ball * _raised(limit, power - lowest).union(0) for power, ball in terms
    ]


def total(terms: Sequence[Sweep], limit: Any) -> Sweep:
    lowest, balls = _aligned(terms, limit)
    return Sweep(lowest, sum(balls))


def combine(op: str, args: Sequence[Sweep], limit: Any) -> Sweep:
    a, b = args[0], args[-1]
    if op in ("+", "-"):
        return total([a, b if op == "+" else Sweep(b.power, -b.ball)], limit)
    if op == "*":
        return Sweep(a.power + b.power, a.ball * b.ball)
    if op == "/":
        return Sweep(a.power - b.power, a.ball / b.ball)
    return (
        Sweep(a.power, abs(a.ball)) if op == "abs" else Sweep(a.power / 2, a.ball.nonnegative_part().sqrt())
    )


def root(coefficients: Sequence[Sweep], at_limit: Any, limit: Any) -> Sweep:
    """The branch through `at_limit`. Its power is a guess, which `follow_root` then certifies."""
    exponent = abs(at_limit).log() / limit.log()
    if not exponent.is_finite():
        return Sweep(Fraction(0), flint.arb("nan"))
    power = Fraction(round(2 * float(exponent)), 2)
    _, balls = _aligned([Sweep(p + k * power, ball) for k, (p, ball) in enumerate(coefficients)], limit)
    return Sweep(power, follow_root(balls, at_limit / _raised(limit, power)))


def distance_to_root(
    coefficients: Sequence[Sweep], zero: Sweep, point: Sweep, value: Sweep, limit: Any
) -> Sweep:
    """point - zero, by the mean value theorem. `value` is the polynomial's at `point`."""
    power, ends = _aligned([zero, point], limit)
    between = ends[0].union(ends[1])
    terms = [
        Sweep(p + (k - 1) * power, k * c * between ** (k - 1)) for k, (p, c) in enumerate(coefficients) if k
    ]
    return combine("/", [value, total(terms, limit)], limit)
