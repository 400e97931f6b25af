"""Exact numbers as text: `3/25`, `(57 + 15*sqrt(17))/200` or `CRootOf(x**3 - 2, 0)`, as sympy reads them."""

import decimal
import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import flint

from model.numbers.algebraic import Algebraic, precisions
from model.numbers.backend import DIGITS, Exact
from model.numbers.elimination import Tower, by_powers, degree_bound, form_of
from model.numbers.isolation import split_square

MAX_ELIMINATED_DEGREE = 72
"""Past this a minimal polynomial is slow to find and too long to read, and the roots are left nested."""


def decimal_text(value: Exact, digits: int = DIGITS + 5) -> str:
    """`digits` significant digits, or fewer where the decimal terminates."""
    rational = value.approximation(digits + 5) if isinstance(value, Algebraic) else Fraction(value)
    rounded = decimal.Context(prec=digits).divide(rational.numerator, rational.denominator)
    return format(rounded, "f" if -10 < rounded.adjusted() < digits else "e")


def simplified(value: Exact) -> Exact:
    """A `Fraction` if the value turns out to be rational."""
    found = minimal_polynomial(value) if isinstance(value, Algebraic) else None
    return Fraction(-found[0][0], found[0][1]) if found and len(found[0]) == 2 else value


def weight(value: Exact) -> tuple[int, int]:
    """How heavy a number has become: (a bound on its degree, its bits if rational)."""
    if isinstance(value, Algebraic):
        return degree_bound(value), 0
    return 1, value.numerator.bit_length() + value.denominator.bit_length()


def exact_text(value: Exact) -> str:
    if not isinstance(value, Algebraic):
        return str(value)
    found = minimal_polynomial(value)
    if found is None:
        return _nested_text(value)
    polynomial, place = found
    if len(polynomial) == 2:
        return str(Fraction(-polynomial[0], polynomial[1]))
    if len(polynomial) == 3:
        return _quadratic_text(polynomial, place)
    return _root_text([str(c) for c in polynomial], place)


def faithful_text(value: Exact) -> str:
    """Like `exact_text`, but two nested square roots stay nested.

    Read back, they fall in with the roots that the solver takes, which a root of a quartic would not.
    """
    text = exact_text(value)
    is_nested = "CRootOf" in text and [root.op for root in value.tower().values()] == ["sqrt", "sqrt"]
    return _nested_text(value) if is_nested else text


def _root_text(coefficients: Sequence[str], place: int) -> str:
    terms = [f"{c}*x**{k}" if k > 1 else f"{c}*x" if k else c for k, c in enumerate(coefficients) if c != "0"]
    return f"CRootOf({' + '.join(reversed(terms)).replace('+ -', '- ')}, {place})"


def _quadratic_text(polynomial: list[int], place: int) -> str:
    c, b, a = polynomial
    outside, inside = split_square(b * b - 4 * a * c)
    common = math.gcd(b, outside, 2 * a)
    whole, outside, denominator = -b // common, outside // common, 2 * a // common
    root = f"sqrt({inside})" if outside == 1 else f"{outside}*sqrt({inside})"
    text = f"{whole} {'-+'[place]} {root}" if whole else root if place else f"-{root}"
    if denominator == 1:
        return text
    return f"({text})/{denominator}" if whole else f"{text}/{denominator}"


def _nested_text(value: Algebraic) -> str:
    texts: dict[int, str] = {}
    for step in value.pending(lambda step: False):
        args = [texts[a.serial] if isinstance(a, Algebraic) else f"({a})" for a in step.args]
        if step.op == "root":
            texts[step.serial] = _root_text(args, step.place)
        else:
            texts[step.serial] = step.op + args[0] if len(args) == 1 else f"({step.op.join(args)})"
        if step.op in ("root", "sqrt", "abs"):
            texts[step.serial] = f"({texts[step.serial]})"
    return texts[value.serial]


def minimal_polynomial(value: Algebraic) -> tuple[list[int], int] | None:
    """Its integer coefficients, constant term first, and the place of `value` among its real roots."""
    form, tower = form_of(value), Tower(value)
    relation = form.denominator * tower.y - form.numerator
    if degree_bound(value) > MAX_ELIMINATED_DEGREE and sum(d > 0 for d in relation.degrees()[1:]) > 2:
        return None
    relation = tower.eliminate(relation)
    if relation.is_zero():
        return None
    norm = flint.fmpq_poly([0 if row.is_zero() else row.leading_coefficient() for row in by_powers(relation)])
    factors: list[Any] = [factor.numer() for factor, _ in norm.factor()[1]]
    for bits in precisions():
        with flint.ctx.workprec(bits):
            ball = value.ball(bits)
            factors = [f for f in factors if flint.arb_poly(f)(ball).contains(0)]
            if len(factors) > 1:
                continue
            real = [z.real for z, _ in factors[0].complex_roots() if z.imag.is_zero()]
            places = [place for place, root in enumerate(real) if root.overlaps(ball)]
        if len(places) == 1:
            break
    return [int(c) for c in factors[0].coeffs()], places[0]
