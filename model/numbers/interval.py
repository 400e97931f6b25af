"""Real numbers as balls of FLINT, each with a record of the operations that made it.

A sign is read from the ball. A ball can never show that a number is zero, so `identities` proves that from
the record. Where neither can tell, the answer is `Undecided`: no tolerance is ever used.
"""

from collections.abc import Callable, Hashable
from fractions import Fraction
from typing import Any
from weakref import WeakValueDictionary

import flint

from model.errors import Undecided
from model.numbers import germ
from model.numbers.algebraic import ball_data, ball_from
from model.numbers.backend import Real
from model.numbers.germ import ZERO, Germ, enclosure
from model.numbers.identities import Identities, ball_sign
from model.numbers.record import OPERATIONS, Recorded
from model.pickling import reduced

BITS = 512

_GERMS = {"+": germ.add, "-": germ.subtract, "*": germ.multiply, "/": germ.divide}
_MADE: "WeakValueDictionary[tuple[object, ...], Interval]" = WeakValueDictionary()


def remembered(name: Hashable, args: tuple[Real, ...], build: Callable[[], Real]) -> Real:
    """The same operation on the same numbers gives the same object, which makes most ties free."""
    key = (name, *(id(a) if isinstance(a, Interval) else a.as_integer_ratio() for a in args))
    number = _MADE.get(key)
    if number is None:
        with flint.ctx.workprec(BITS):
            number = build()
        if isinstance(number, Interval) and number.args is args:  # it keeps the ids in the key alive
            _MADE[key], number.name = number, name
    return number


def make(
    op: str, args: tuple[Real, ...], on_balls: Callable[..., Any], on_germs: Callable[..., Germ]
) -> Real:
    def build() -> Interval:
        if not any(map(varies, args)):
            return Interval(op, args, on_balls(*map(enclosure, args)))
        found = on_germs(*map(germ_of, args))
        if is_proved_zero(found.limit):
            found = found._replace(limit=ZERO)
        return Interval(op, args, found.ball, found)

    return remembered(op, args, build)


class Interval(Recorded):
    """`op` is + - * /, a function, `epsilon`, or `zero`: the only zero of `equation` within `bounds`.

    If the number depends on ε, it has a `germ`, and its ball and its sign hold for all small ε.
    """

    __slots__ = ("ball", "bounds", "equation", "germ", "known_sign", "name")
    MOST_DIGITS = 130

    def __init__(self, op: str, args: tuple[Real, ...], ball: Any, germ: Germ | None = None) -> None:
        self.op, self.args, self.ball, self.germ = op, args, ball, germ
        self.equation: Callable[[Real], Real] | None = None
        self.bounds: tuple[Real, Real] = (ZERO, ZERO)
        self.known_sign: int | None = None
        self.name: Hashable = op

    @staticmethod
    def record(op: str, a: Real, b: Real) -> Real:
        return make(op, (a, b), OPERATIONS[op], _GERMS[op])

    def sign(self) -> int:
        return sign(self)

    def __abs__(self) -> Real:
        try:
            return self * sign(self)
        except Undecided:  # abs is continuous, so it needs no sign
            return make("abs", (self,), abs, germ.absolute)

    def __float__(self) -> float:
        return float(self.ball.mid())

    def __repr__(self) -> str:
        return f"Interval({self.ball.str(15)})"

    def __reduce__(self) -> tuple[Any, ...]:
        if self.germ is not None:
            raise TypeError("a number that depends on ε does not pickle")
        if self.op in OPERATIONS:
            return reduced(self, Recorded.parts, Interval.record, self.op, *self.args)
        found = ball_data(self.ball), self.equation, self.bounds
        return reduced(self, Recorded.parts, _restored, self.name, self.op, self.args, *found)

    def approximation(self, digits: int) -> Fraction:
        """Or to as many digits as its ball has."""
        if not self.ball.is_finite():
            raise Undecided("interval arithmetic has lost all precision")
        mantissa, exponent = map(int, self.ball.mid().man_exp())
        if self.ball.contains(0) or exponent < -100 * BITS:
            return ZERO
        return mantissa * Fraction(2) ** exponent

    @property
    def plain_sign(self) -> int | None:
        return ball_sign(self.germ.rest if self.germ is not None and self.germ.is_pure else self.ball)

    def residue(self, x: Real) -> Real | None:
        """The equation at x; None if there is none, or if working it out has led back here."""
        equation, self.equation = self.equation, None
        try:
            return None if equation is None else equation(x)
        finally:
            self.equation = equation

    def admits(self, other: Real) -> bool:
        """Whether `other` is shown to lie where this zero of an equation is the only one."""
        low, high = self.bounds
        return plain_sign(other - low) in (0, 1) and plain_sign(high - other) in (0, 1)


def _restored(name: Hashable, op: str, args: tuple[Real, ...], ball: Any, equation: Any, bounds: Any) -> Real:
    def build() -> Interval:
        number = Interval(op, args, ball_from(ball))
        number.equation, number.bounds = equation, bounds
        return number

    return remembered(name, args, build)


def varies(value: Real) -> bool:
    return isinstance(value, Interval) and value.germ is not None


def germ_of(value: Real) -> Germ:
    return value.germ if varies(value) else germ.constant(value)


def plain_sign(value: Real) -> int | None:
    """The sign as far as enclosures show it."""
    if not isinstance(value, Interval):
        return 1 if value > 0 else -1 if value < 0 else 0
    return value.plain_sign


def _sign(value: Real) -> int | None:
    if (found := plain_sign(value)) is not None:
        return found
    if value.known_sign is None:
        with flint.ctx.workprec(BITS):
            value.known_sign = Identities().sign(value)
    return value.known_sign  # type: ignore[no-any-return]


def is_proved_zero(value: Real) -> bool:
    return _sign(value) == 0


def sign(value: Real) -> int:
    if (found := _sign(value)) is None:
        along = " along the family" if varies(value) else ""
        raise Undecided(f"interval arithmetic can neither tell two numbers apart{along} nor prove them equal")
    return found
