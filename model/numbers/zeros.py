"""The zero of an equation over `Interval` numbers. Rounding guesses, and a change of sign certifies."""

import math
from collections.abc import Callable, Hashable, Iterator
from contextlib import suppress
from fractions import Fraction
from functools import partial
from typing import Any

import flint

from model.errors import Undecided
from model.numbers.backend import Real
from model.numbers.bracketing import bracketed_root
from model.numbers.elementary import SMALL, power
from model.numbers.germ import ZERO, Germ, enclosure
from model.numbers.identities import MAX_STEPS
from model.numbers.interval import BITS, Interval, germ_of, is_proved_zero, plain_sign, remembered, varies

Equation = Callable[[Real], Real]
Guess = Callable[..., Any]
"""From balls for what is given and for the two ends, to a ball near the zero. It is not trusted."""

_PRECISION = 2.0 ** (24 - BITS)
_LOST = "interval arithmetic has lost all precision"
_UNCERTIFIED = "interval arithmetic cannot certify a root of the model's equations"


def zero_of(
    name: Hashable,
    f: Callable[..., Real],
    given: tuple[Real, ...],
    low: Real,
    high: Real,
    guess: Guess | None = None,
) -> Real:
    """The x in [low, high] with f(*given, x) = 0. The caller vouches that f is continuous, and x unique.

    `name` stands for f. If a number that `given` was made from is proved to solve the equation, that very
    number is returned: this is how ρ†(w; V(ρ, w)) comes out as ρ.
    """
    args, equation = (*given, low, high), partial(f, *given)

    def build() -> Real:
        for end in (low, high):
            if is_proved_zero(equation(end)):
                return end
        zero = Interval("zero", args, flint.arb("nan"))
        zero.equation, zero.bounds = equation, (low, high)
        with suppress(Undecided):
            zero.ball, zero.germ = _enclose(name, f, given, low, high, guess or partial(_by_brent, f))
        for known in _candidates(zero):
            with suppress(Undecided):
                if zero.admits(known) and is_proved_zero(equation(known)):
                    return known
        if not zero.ball.is_finite():
            raise Undecided(_UNCERTIFIED)
        return zero

    return remembered(name, args, build)


def middle(ball: Any) -> Fraction:
    if not ball.is_finite():
        raise Undecided(_LOST)
    mantissa, exponent = map(int, ball.mid().man_exp())
    if exponent > 100 * BITS:
        raise Undecided("a number is too large for interval arithmetic")
    return ZERO if exponent < -100 * BITS else mantissa * Fraction(2) ** exponent


def fraction_within(ball: Any) -> Fraction | None:
    """A fraction in the ball that is too simple to lie there by chance."""
    if not ball.is_finite() or not ball.rad() < 2**-60:
        return None
    centre, radius = middle(ball), middle(ball.rad())
    nearest = centre.limit_denominator(math.isqrt(int(1 / radius)) >> 20) if radius else centre
    return nearest if abs(nearest - centre) <= radius else None


def _candidates(zero: Interval) -> Iterator[Real]:
    if (simplest := fraction_within(zero.ball)) is not None:
        yield simplest
    queue: list[Real] = [*zero.args, germ_of(zero).limit] if varies(zero) else list(zero.args)
    seen = set(map(id, queue))
    for number in queue:
        if enclosure(number).overlaps(zero.ball):
            yield number
        if isinstance(number, Interval) and len(queue) < MAX_STEPS:
            fresh = {id(arg): arg for arg in number.args if id(arg) not in seen}
            seen.update(fresh)
            queue += fresh.values()


def _enclose(
    name: Hashable, f: Callable[..., Real], given: tuple[Real, ...], low: Real, high: Real, guess: Guess
) -> tuple[Any, Germ | None]:
    equation, germs = partial(f, *given), [germ_of(x) for x in (*given, low, high)]
    if not any(map(varies, given)):
        return _bracket(equation, _guessed(guess, given, low, high), low, high, lambda x: x), None
    with suppress(Undecided):
        ends = (end.limit for end in germs[-2:] if end.order > 0)
        limit = next((end for end in ends if _tends_to_zero(equation(end))), None)
        if limit is None and all(germ.order > 0 for germ in germs):
            *limits, start, stop = (germ.limit for germ in germs)
            limit = zero_of(name, f, tuple(limits), start, stop, guess)
        if limit is not None:
            found = _near_limit(equation, limit, low, high)
            return found.ball, found
    ball = _bracket(
        equation, _guessed(guess, given, low, high) * flint.arb(1, 2.0**-110), low, high, lambda x: x
    )
    return ball, Germ(ZERO, ZERO, ball)


def _tends_to_zero(value: Real) -> bool:
    return germ_of(value).order > 0 and germ_of(value).is_pure


def _near_limit(equation: Equation, limit: Real, low: Real, high: Real) -> Germ:
    """The zero is limit + ε**order * x, and the equation is nearly linear in x."""
    residue = germ_of(equation(limit))
    scale = power(SMALL, residue.order)
    inward = 1 if plain_sign(high - limit - scale) == 1 else -1
    moved = germ_of(equation(limit + inward * scale))
    if not (residue.is_pure and moved.is_pure and moved.order == residue.order):
        raise Undecided(_UNCERTIFIED)
    guess = inward * residue.rest / (residue.rest - moved.rest)
    return Germ(limit, residue.order, _bracket(equation, guess, low, high, lambda x: limit + scale * x))


def _guessed(guess: Guess, given: tuple[Real, ...], low: Real, high: Real) -> Any:
    """At one member of a family."""
    balls = (*map(enclosure, given), enclosure(low).upper(), enclosure(high).lower())
    if not all(ball.is_finite() for ball in balls):
        raise Undecided(_LOST)
    return guess(*balls)


def _by_brent(f: Callable[..., Real], *balls: Any) -> Any:
    """In FLINT's plain floats."""

    def point(x: Any) -> Real:
        ball = flint.arb(x).mid()  # as a ball it is spared the cost of long fractions
        return ZERO if ball.is_zero() else Interval("+", (middle(ball), ZERO), ball)

    def plain(ball: Any) -> Any:
        if not ball.is_finite():
            raise Undecided(_LOST)
        return flint.arf(tuple(ball.mid().man_exp()))

    values, (low, high) = list(map(point, balls[:-2])), map(plain, balls[-2:])
    root = bracketed_root(lambda x: plain(enclosure(f(*values, point(x)))), low, high, flint.arf(_PRECISION))
    return flint.arb(root)


def _bracket(equation: Equation, guess: Any, low: Real, high: Real, place: Equation) -> Any:
    """A ball around `guess` at whose ends x the equation has opposite signs at `place(x)`."""
    centre = middle(guess)
    radius = 2 * middle(guess.rad()) + (abs(centre) or 1) * Fraction(16 * _PRECISION)
    for _ in range(BITS // 8):
        ends = centre - radius, centre + radius
        left, right = map(place, ends)
        if plain_sign(left - low) == -1 or plain_sign(high - right) == -1:
            break
        signs = [plain_sign(x) for x in (left - low, high - right, equation(left), equation(right))]
        if signs in ([1, 1, 1, -1], [1, 1, -1, 1]):
            return enclosure(ends[0]).union(enclosure(ends[1]))
        radius *= 256
    raise Undecided(_UNCERTIFIED)
