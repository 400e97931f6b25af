"""The interval back end, for models that exact arithmetic does not reach. Rationals stay `Fraction`s."""

from collections.abc import Sequence
from fractions import Fraction
from functools import reduce

import flint

from model.errors import Undecided
from model.numbers import elementary
from model.numbers.algebraic import Algebraic
from model.numbers.backend import DIGITS, Backend, Exact, Real
from model.numbers.exact import EXACT
from model.numbers.germ import ZERO
from model.numbers.interval import BITS, Interval, is_proved_zero, sign
from model.numbers.notation import decimal_text
from model.numbers.record import OPERATIONS
from model.numbers.zeros import fraction_within, middle, zero_of


class IntervalNumbers(Backend):
    name = "interval"
    rigorous = True

    def __reduce__(self) -> str:
        return "INTERVAL"

    def number(self, value: Exact) -> Real:
        if not isinstance(value, Algebraic):
            return value if isinstance(value, Interval) else Fraction(value)
        made: dict[int, Real] = {}
        for step in value.pending(lambda step: False):
            args = tuple(made[a.serial] if isinstance(a, Algebraic) else Fraction(a) for a in step.args)
            made[step.serial] = _translated(step, args)
        return made[value.serial]

    def compare(self, a: Real, b: Real) -> int:
        """Raises `Undecided` if it can neither separate the two nor prove them equal."""
        return 0 if a is b else sign(a - b)

    def difference(self, a: Real, b: Real) -> Real:
        return ZERO if is_proved_zero(gap := a - b) else gap

    def minimum(self, a: Real, b: Real) -> Real:
        try:
            return super().minimum(a, b)
        except Undecided:  # it is continuous, so it needs no decision
            return (a + b - abs(a - b)) / 2

    def maximum(self, a: Real, b: Real) -> Real:
        try:
            return super().maximum(a, b)
        except Undecided:
            return (a + b + abs(a - b)) / 2

    def roots(self, coefficients: Sequence[Real]) -> list[Real]:
        if any(isinstance(c, Interval) for c in coefficients):
            raise Undecided("interval arithmetic finds all roots only of polynomials over the rationals")
        return [self.number(root) for root in EXACT.roots(coefficients)]

    def power(self, base: Real, exponent: Fraction) -> Real:
        return elementary.power(base, exponent)

    def exp(self, value: Real) -> Real:
        return elementary.exp(value)

    def log(self, value: Real) -> Real:
        return elementary.log(value)

    def describe(self, value: Real) -> dict[str, str]:
        """`radius` bounds the distance from `decimal` to the true value."""
        if not isinstance(value, Interval):
            return EXACT.describe(value)
        if (simplest := fraction_within(value.ball)) is not None and is_proved_zero(value - simplest):
            return EXACT.describe(simplest)
        text = "0" if value.ball.contains(0) else decimal_text(middle(value.ball), DIGITS + 5)
        with flint.ctx.workprec(BITS):
            radius = 2 * (value.ball - flint.arb(text)).abs_upper()
        return {"decimal": text, "radius": radius.str(2, radius=False)}


def _translated(step: Algebraic, args: tuple[Real, ...]) -> Real:
    if step.op == "epsilon":
        return elementary.SMALL
    if step.op == "sqrt":
        return elementary.radical(args[0], 2)
    if step.op == "root":
        low, high, _ = step.bracket
        return zero_of("polynomial", _polynomial, args, middle(low), middle(high))
    return OPERATIONS[step.op](*args)


def _polynomial(*values: Real) -> Real:
    *coefficients, x = values
    return reduce(lambda value, c: value * x + c, reversed(coefficients))


INTERVAL = IntervalNumbers()
