"""Real numbers as balls of FLINT, each with a record of the operations that made it.

A sign is read from the ball. A ball can never show that a number is zero, so `identities` proves that from
the record. Where neither can tell, the answer is `Undecided`: no tolerance is ever used.
"""

import operator
from collections.abc import Callable, Hashable, Iterator
from fractions import Fraction
from typing import Any
from weakref import WeakValueDictionary

import flint

from model.errors import Undecided
from model.numbers import germ
from model.numbers.algebraic import OPERATIONS
from model.numbers.backend import Real
from model.numbers.germ import ZERO, Germ, enclosure
from model.numbers.identities import Identities, ball_sign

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
            _MADE[key] = number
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


def _arithmetic(op: str, reflected: bool = False) -> Callable[["Interval", Real], Real]:
    def method(self: "Interval", other: Real) -> Real:
        if not isinstance(other, Interval | Fraction | int):
            return NotImplemented
        other = Fraction(other) if isinstance(other, int) else other
        a, b = (other, self) if reflected else (self, other)
        if op == "/" and sign(b) == 0:
            raise ZeroDivisionError("division by zero")
        if a is b and op in "-/":
            return Fraction(op == "/")
        if isinstance(other, Fraction):
            if other == 0 and op in "*/":
                return ZERO
            if other == (op in "*/") and not reflected:
                return self
        return make(op, (a, b), OPERATIONS[op], _GERMS[op])

    return method


def _relation(holds: Callable[[int, int], bool]) -> Callable[["Interval", Any], bool]:
    def method(self: "Interval", other: Any) -> bool:
        if not isinstance(other, Interval | Fraction | int):
            return NotImplemented  # type: ignore[no-any-return]
        return holds(sign(self - other), 0)

    return method


class Interval:
    """`op` is + - * /, a function, `epsilon`, or `zero`: the only zero of `equation` within `bounds`.

    If the number depends on ε, it has a `germ`, and its ball and its sign hold for all small ε.
    """

    __slots__ = ("__weakref__", "args", "ball", "bounds", "equation", "germ", "known_sign", "op")

    def __init__(self, op: str, args: tuple[Real, ...], ball: Any, germ: Germ | None = None) -> None:
        self.op, self.args, self.ball, self.germ = op, args, ball, germ
        self.equation: Callable[[Real], Real] | None = None
        self.bounds: tuple[Real, Real] = (ZERO, ZERO)
        self.known_sign: int | None = None

    __add__ = __radd__ = _arithmetic("+")
    __mul__ = __rmul__ = _arithmetic("*")
    __sub__, __rsub__ = _arithmetic("-"), _arithmetic("-", reflected=True)
    __truediv__, __rtruediv__ = _arithmetic("/"), _arithmetic("/", reflected=True)
    __lt__, __le__ = _relation(operator.lt), _relation(operator.le)
    __gt__, __ge__ = _relation(operator.gt), _relation(operator.ge)
    __eq__ = _relation(operator.eq)

    def __bool__(self) -> bool:
        return sign(self) != 0

    def __neg__(self) -> Real:
        return self * -1

    def __abs__(self) -> Real:
        try:
            return self * sign(self)
        except Undecided:  # abs is continuous, so it needs no sign
            return make("abs", (self,), abs, germ.absolute)

    def __pow__(self, exponent: int) -> Real:
        if exponent <= 0:
            return 1 / self**-exponent if exponent else Fraction(1)
        half = self ** (exponent // 2)
        return half * half * self if exponent % 2 else half * half

    def __float__(self) -> float:
        return float(self.ball.mid())

    def __repr__(self) -> str:
        return f"Interval({self.ball.str(15)})"

    def parts(self) -> Iterator["Interval"]:
        return (arg for arg in self.args if isinstance(arg, Interval))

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
