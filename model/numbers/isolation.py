"""The real roots of a polynomial with exact coefficients."""

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise
from typing import Any

import flint

from model.numbers.algebraic import Algebraic, ball_of, horner, make, precisions, sign
from model.numbers.backend import Exact, trimmed


def square_root(value: Exact) -> Exact:
    if sign(value) < 0:
        raise ArithmeticError("root of a negative number")
    if isinstance(value, Algebraic):
        return make("sqrt", (value,)) if value else Fraction(0)
    outside, inside = split_square(value.numerator * value.denominator)
    return Fraction(outside, value.denominator) * (make("sqrt", (inside,)) if inside > 1 else inside)


def split_square(number: int) -> tuple[int, int]:
    """(a, b) with number = a²b, and b free of the squares that are cheap to find."""
    outside = 1
    for factor, power in flint.fmpz(number).factor_smooth(12) if number else ():
        outside *= int(factor) ** (power // 2)
    inside = flint.fmpz(number // outside**2)
    return (outside * int(inside.isqrt()), 1) if number and inside.is_square() else (outside, int(inside))


def real_roots(coefficients: Sequence[Exact]) -> list[Exact]:
    """The distinct real roots, ascending. The constant term comes first."""
    polynomial, has_zero = trimmed(coefficients)
    if len(polynomial) > 3 and not any(isinstance(c, Algebraic) for c in polynomial):
        found = list(_rational_roots(tuple(polynomial)))
    else:
        found = _roots(polynomial) if len(polynomial) > 1 else []
    return sorted([*found, Fraction(0)]) if has_zero else found


@lru_cache(maxsize=1024)
def _rational_roots(polynomial: tuple[Fraction, ...]) -> tuple[Exact, ...]:
    factors = flint.fmpq_poly([flint.fmpq(*c.as_integer_ratio()) for c in polynomial]).factor()[1]
    return tuple(sorted(root for f, _ in factors for root in _irreducible_roots(f.numer())))


def _irreducible_roots(polynomial: Any) -> list[Exact]:
    coefficients = tuple(int(c) for c in polynomial.coeffs())
    if len(coefficients) <= 3:
        return _roots(coefficients)
    balls = [z.real for z, _ in polynomial.complex_roots() if z.imag.is_zero()]
    with flint.ctx.workprec(max((ball.mid().bits() for ball in balls), default=0) + 128):
        ends = [((a.upper() + b.lower()) / 2).mid() for a, b in pairwise(balls)]
    bound = _root_bound(coefficients)
    top = sign(coefficients[-1]) * (-1) ** len(balls)
    spans = pairwise([-bound, *ends, bound]) if balls else ()
    return [make("root", coefficients, k, (a, b, top * (-1) ** k)) for k, (a, b) in enumerate(spans)]


def _roots(polynomial: Sequence[Exact]) -> list[Exact]:
    if len(polynomial) == 2:
        return [Fraction(-1) * polynomial[0] / polynomial[1]]
    if len(polynomial) > 3:
        return _between_turning_points(tuple(polynomial))
    c, b, a = polynomial
    centre = Fraction(-1, 2) * b / a
    spread = centre * centre - Fraction(1) * c / a
    if sign(spread) <= 0:
        return [] if spread else [centre]
    root = square_root(spread)
    if isinstance(root, Algebraic) and root.varies and (side := sign(centre)):
        far = centre + side * root  # the near root vanishes with ε, and must not come from a cancellation
        return [c / (a * far), far][::side]
    return [centre - root, centre + root]


def _between_turning_points(polynomial: tuple[Exact, ...]) -> list[Exact]:
    """Between two roots of its derivative a polynomial is monotone, so the signs there count its roots."""
    turns = real_roots([k * c for k, c in enumerate(polynomial)][1:])
    top, bound = sign(polynomial[-1]), _root_bound(polynomial)
    found: list[Exact] = []
    low, sign_low = -bound, top * (-1) ** (len(polynomial) - 1)
    for turn in [*turns, None]:
        sign_high = top if turn is None else sign(horner(polynomial, turn))
        high = bound if turn is None or not sign_high else _point_near(polynomial, turn)
        if sign_high == 0:
            found.append(turn)
        elif sign_low * sign_high < 0:
            found.append(make("root", polynomial, len(found), (low, high, sign_low)))
        low, sign_low = high, sign_high
    return found


def _point_near(polynomial: Sequence[Exact], turn: Exact) -> Any:
    """A binary number with no root between it and `turn`."""
    for bits in precisions():
        ball = ball_of(turn, bits)
        with flint.ctx.workprec(bits):
            value = flint.arb_poly([ball_of(c, bits) for c in polynomial])(ball)
        if value > 0 or value < 0:
            break
    return ball.mid()


def _root_bound(polynomial: Sequence[Exact]) -> Any:
    """Twice Cauchy's bound."""
    for bits in precisions():
        *rest, top = (ball_of(c, bits) for c in polynomial)
        bound: Any = 2 + 2 * sum(abs(c / top) for c in rest)
        if bound.is_finite():
            break
    return bound.upper()
