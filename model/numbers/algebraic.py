"""Real algebraic numbers, as a record of the operations that made them.

Nearly every sign is settled by FLINT's ball arithmetic on that record. Only when a ball keeps holding zero
does `elimination` settle it by algebra. docs/architecture.md says why no ready-made type is used.

A number may also depend on the parameter `EPSILON`. Each sign it reports then holds for all ε in
(0, EPSILON_MAX], so one run of a solver is a proof about a whole family of inputs.
"""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import count
from typing import Any
from weakref import ref

import flint

from model.errors import Undecided
from model.numbers import elimination, sweep
from model.numbers.backend import Exact
from model.numbers.enclosure import enclose_root
from model.numbers.identities import ball_sign
from model.numbers.record import OPERATIONS, Recorded
from model.numbers.sweep import Sweep
from model.pickling import reduced

EPSILON_MAX = Fraction(1, 10**30)
MAX_BITS = 1 << 21
MAX_TESTED_DEGREE = 4096
SWEEP_BITS = 512
BITS = 256
"""Of the ball that each number gets as it is made."""

_SERIAL = count()
_MADE: "dict[tuple[object, ...], ref[Algebraic]]" = {}
"""A `WeakValueDictionary` would cost as much as the arithmetic, so the dead are cleared out now and then."""
_CLEARING = 1 << 15
_SETTLED: "deque[Algebraic]" = deque(maxlen=256)
"""The latest numbers whose signs took algebra. A solver meets the same tie again and again."""


def make(op: str, args: tuple[Exact, ...], place: int = 0, bracket: Any = None) -> "Algebraic":
    """The same operation on the same numbers gives the same object, which makes most ties free."""
    key = (op, place, *[a.serial if type(a) is Algebraic else a.as_integer_ratio() for a in args])
    if (known := _MADE.get(key)) is None or (number := known()) is None:
        number = Algebraic(op, args, place, bracket)
        _MADE[key] = ref(number)
        if not number.serial % _CLEARING:
            for dead in [key for key, known in list(_MADE.items()) if known() is None]:
                _MADE.pop(dead, None)
    return number


class Algebraic(Recorded):
    """`op` is + - * /, `abs`, `epsilon`, `sqrt`, or `root`: real root number `place` of `args`."""

    __slots__ = (
        "_ball",
        "_bits",
        "_roots",
        "_sign",
        "_sweep",
        "bracket",
        "form",
        "place",
        "serial",
        "varies",
    )

    def __init__(self, op: str, args: tuple[Exact, ...], place: int = 0, bracket: Any = None) -> None:
        self.op, self.args, self.place, self.bracket = op, args, place, bracket
        self.serial = next(_SERIAL)
        self.varies: bool = op == "epsilon"
        self.form: elimination.Form | None = None
        self._roots: dict[int, Algebraic] | None = None
        self._ball: Any = None
        self._sweep: Any = None
        self._sign: int | None = None
        balls = []
        for arg in args:
            if type(arg) is Algebraic:
                self.varies |= arg.varies
                balls.append(arg._ball)
            else:
                balls.append(_first_ball(*arg.as_integer_ratio()))
        outer, flint.ctx.prec = flint.ctx.prec, BITS  # `workprec` is slower than the arithmetic
        try:
            self._ball, self._bits = self._apply(balls), BITS
        finally:
            flint.ctx.prec = outer

    @staticmethod
    def record(op: str, a: Exact, b: Exact) -> Exact:
        return make(op, (a, b))

    def order(self, other: Exact) -> int:
        """Balls that lie apart need no record of the difference, unless ε moves them."""
        is_algebraic = type(other) is Algebraic
        if not (self.varies or (is_algebraic and other.varies)):
            ball = other._ball if is_algebraic else _first_ball(*other.as_integer_ratio())
            if self._ball > ball:
                return 1
            if self._ball < ball:
                return -1
        return sign(self - other)

    def __abs__(self) -> Exact:
        """Lazy, since a sum of distances seldom needs to know which of them are exactly zero."""
        found = 0 if self.varies else ball_sign(self._ball)
        return self * found if found else make("abs", (self,))

    def __float__(self) -> float:
        return float(self.approximation(18))

    def __repr__(self) -> str:
        return f"Algebraic({float(self)!r})"

    def __reduce__(self) -> tuple[Any, ...]:
        if self.op == "epsilon":
            return "EPSILON"  # type: ignore[return-value]
        bracket = self.bracket and (*map(ball_data, self.bracket[:2]), self.bracket[2])
        return reduced(self, Recorded.parts, _restored, self.op, self.args, self.place, bracket)

    @property
    def roots(self) -> dict[int, "Algebraic"]:
        """The roots that this number is built from, by serial number; not counting itself."""
        for number in self.pending(lambda number: number._roots is not None) if self._roots is None else ():
            found: dict[int, Algebraic] = {}
            for below in map(Algebraic.tower, number.parts()):
                if not below.keys() <= found.keys():
                    found = found | below if found else below
            number._roots = found
        return self._roots  # type: ignore[return-value]

    def tower(self) -> dict[int, "Algebraic"]:
        return self.roots | {self.serial: self} if self.op in ("sqrt", "root") else self.roots

    def pending(self, is_done: Callable[["Algebraic"], bool]) -> list["Algebraic"]:
        """The steps of the record that are not done, earliest first. Records are too deep for recursion."""
        found: dict[int, Algebraic] = {}
        stack = [self]
        while stack:
            number = stack.pop()
            if number.serial not in found and not is_done(number):
                found[number.serial] = number
                stack.extend(number.parts())
        return [found[serial] for serial in sorted(found)]

    def ball(self, bits: int) -> Any:
        """An enclosure, computed with `bits` of working precision; at ε = EPSILON_MAX if it varies."""
        if self._bits < bits:
            with flint.ctx.workprec(bits):
                for number in self.pending(lambda number: number._bits >= bits):
                    balls = [a._ball if isinstance(a, Algebraic) else rational_ball(a) for a in number.args]
                    number._ball, number._bits = number._apply(balls), bits
        return self._ball

    def _apply(self, balls: list[Any]) -> Any:
        if operation := OPERATIONS.get(self.op):
            return operation(*balls)
        if self.op == "epsilon":
            return rational_ball(EPSILON_MAX)
        if self.op == "root":
            return enclose_root(balls, self.bracket, self._ball)
        return balls[0].nonnegative_part().sqrt() if self.op == "sqrt" else abs(balls[0])

    def sweep(self) -> Sweep:
        """An enclosure for all ε at once."""
        self.ball(SWEEP_BITS)
        with flint.ctx.workprec(SWEEP_BITS):
            for number in self.pending(lambda number: number._sweep is not None):
                number._sweep = number._swept(rational_ball(EPSILON_MAX))
        return self._sweep  # type: ignore[no-any-return]

    def _swept(self, limit: Any) -> Sweep:
        if not self.varies or self.op == "epsilon":
            return Sweep(Fraction(1), flint.arb(1)) if self.varies else Sweep(Fraction(0), self._ball)
        args = [_sweep_of(arg) for arg in self.args]
        if self.op == "root":
            return sweep.root(args, self._ball, limit)
        found = sweep.combine(self.op, args, limit)
        if ball_sign(found.ball):
            return found
        if any(root.varies for root in self.roots.values()):
            closer = self._swept_near_root(args, limit) if self.op == "-" else None
            return closer if closer and ball_sign(closer.ball) else found
        # The leading terms cancel. With no root that moves, the number is a quotient of polynomials in ε.
        top, bottom = (
            sweep.total([Sweep(Fraction(k), ball_of(c, SWEEP_BITS)) for k, c in terms], limit)
            for terms in elimination.in_powers_of_epsilon(self)
        )
        return sweep.combine("/", [top, bottom], limit)

    def _swept_near_root(self, args: list[Sweep], limit: Any) -> Sweep | None:
        """A root's distance from a number nearby is read off the value of its polynomial there."""
        for k, (zero, point) in enumerate((self.args, self.args[::-1])):
            if isinstance(zero, Algebraic) and zero.op == "root" and zero.varies:
                value = horner(zero.args, point)
                if isinstance(value, Algebraic) and any(root.varies for root in value.tower().values()):
                    continue
                coefficients = [_sweep_of(c) for c in zero.args]
                gap = sweep.distance_to_root(coefficients, args[k], args[1 - k], _sweep_of(value), limit)
                return gap if k else Sweep(gap.power, -gap.ball)
        return None

    def sign(self) -> int:
        return sign(self)

    def approximation(self, digits: int) -> Fraction:
        if _sign_at_point(self) == 0:
            return Fraction(0)
        ball = next(b for b in balls_of(self) if b.rel_accuracy_bits() > 3.33 * digits + 8)
        mantissa, exponent = ball.mid().man_exp()
        return int(mantissa) * Fraction(2) ** int(exponent)


def rational_ball(value: Fraction) -> Any:
    return flint.arb(flint.fmpq(*value.as_integer_ratio()))


@lru_cache(maxsize=1024)
def _first_ball(numerator: int, denominator: int) -> Any:
    with flint.ctx.workprec(BITS):
        return flint.arb(flint.fmpq(numerator, denominator))


EPSILON = Algebraic("epsilon", ())


def ball_data(ball: Any) -> tuple[tuple[int, ...], ...]:
    """Centre and radius, each as mantissa and exponent: FLINT's balls do not pickle."""
    return tuple(tuple(map(int, part.man_exp())) for part in (ball.mid(), ball.rad()))


def ball_from(data: tuple[tuple[int, ...], ...]) -> Any:
    centre, radius = data
    with flint.ctx.workprec(max(centre[0].bit_length(), 64)):
        return flint.arb(centre, radius) if radius[0] else flint.arb(centre)


def _restored(op: str, args: tuple[Exact, ...], place: int, bracket: Any) -> Algebraic:
    return make(op, args, place, bracket and (*map(ball_from, bracket[:2]), bracket[2]))


def _sweep_of(value: Exact) -> Sweep:
    return value.sweep() if isinstance(value, Algebraic) else Sweep(Fraction(0), rational_ball(value))


def horner(polynomial: Sequence[Exact], x: Exact) -> Exact:
    value: Exact = Fraction(0)
    for c in reversed(polynomial):
        value = value * x + c
    return value


def ball_of(value: Exact, bits: int) -> Any:
    if isinstance(value, Algebraic):
        return value.ball(bits)
    with flint.ctx.workprec(bits):
        return rational_ball(value)


def precisions() -> Iterator[int]:
    bits = 128
    while bits <= MAX_BITS:
        yield bits
        bits *= 2
    raise Undecided(f"an exact number needs more than {MAX_BITS} bits")


def balls_of(value: Exact) -> Iterator[Any]:
    """Ever tighter enclosures."""
    return (ball_of(value, bits) for bits in precisions())


def sign(value: Exact) -> int:
    if not isinstance(value, Algebraic):
        top = value.numerator if type(value) is Fraction else value  # which compares faster
        return 1 if top > 0 else -1 if top < 0 else 0
    if value._sign is None:
        at_point = _sign_at_point(value)
        if value.varies and not ball_sign(value.sweep().ball):
            elimination.require_constant_sign(value, EPSILON_MAX)
            _SETTLED.append(value)
        value._sign = at_point
    return value._sign


def may_be_zero(value: Exact) -> bool:
    """False only if the value is not zero. True costs no algebra, and is all but certain."""
    if isinstance(value, Algebraic):
        return not _plain_sign(value) or sign(value) == 0
    return bool(value == 0)


def _plain_sign(value: Algebraic) -> int | None:
    return ball_sign(value._ball) or (ball_sign(value.ball(1024)) if value.varies else None)


def _sign_at_point(value: Algebraic) -> int:
    if value._sign is not None:
        return value._sign
    if found := _plain_sign(value):
        return found
    if elimination.degree_bound(value) > MAX_TESTED_DEGREE:
        if found := ball_sign(value.ball(4096)):
            return found
        raise Undecided(f"two exact numbers may be equal, but their degree is above {MAX_TESTED_DEGREE}")
    _SETTLED.append(value)
    numerator, gap = elimination.zero_test(value, EPSILON, EPSILON_MAX)
    for ball in balls_of(numerator):
        if abs(ball) < rational_ball(gap):
            return 0
        if ball_sign(ball):
            break
    return next(found for ball in balls_of(value) if (found := ball_sign(ball)))
