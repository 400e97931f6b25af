"""exp, log and powers of `Interval` numbers, and the parameter ε of a family."""

from fractions import Fraction
from functools import partial

import flint

from model.numbers import germ
from model.numbers.backend import MAX_RADICAL, Real
from model.numbers.germ import ZERO, Germ
from model.numbers.interval import Interval, is_proved_zero, make, sign

_LINEAR = Germ(ZERO, Fraction(1), flint.arb(1))
SMALL = Interval("epsilon", (), _LINEAR.ball, _LINEAR)
"""What `EPSILON` becomes."""


def exp(x: Real) -> Real:
    if is_proved_zero(x):
        return Fraction(1)
    return make("exp", (x,), flint.arb.exp, lambda a: germ.exp(a, exp(a.limit)))


def log(x: Real) -> Real:
    if sign(x) <= 0:
        raise ArithmeticError("logarithm of a number that is not positive")
    if is_proved_zero(x - 1):
        return ZERO
    return make("log", (x,), flint.arb.log, lambda a: germ.log(a, ZERO if a.is_pure else log(a.limit)))


def radical(x: Real, degree: int) -> Real:
    if sign(x) < 0:
        raise ArithmeticError("root of a negative number")
    if sign(x) == 0:
        return ZERO
    if isinstance(x, Fraction | int):
        top, bottom = (int(flint.fmpz(k).root(degree)) for k in x.as_integer_ratio())
        if Fraction(top, bottom) ** degree == x:
            return Fraction(top, bottom)
        if bottom > 1 and bottom**degree == x.denominator:  # one atom with the root as sympy writes it
            return radical(Fraction(x.numerator), degree) / bottom
    root = make(
        f"radical {degree}",
        (x,),
        lambda ball: ball.root(degree),
        lambda a: germ.power(a, radical(a.limit, degree), Fraction(1, degree)),
    )
    root.equation = partial(_power_above, degree, x)
    return root


def _power_above(degree: int, x: Real, y: Real) -> Real:
    return y**degree - x


def power(base: Real, exponent: Fraction) -> Real:
    if exponent.denominator <= MAX_RADICAL:
        root = base if exponent.denominator == 1 else radical(base, exponent.denominator)
        return root**exponent.numerator
    # One atom serves x^a, x^(a - 1) and x^-a, so that ties between them can be proved.
    if exponent < 0:
        return 1 / power(base, -exponent)
    whole, part = divmod(exponent, 1)
    return base**whole * _fitted_power(base, part)


def _fitted_power(x: Real, exponent: Fraction) -> Real:
    if sign(x) < 0:
        raise ArithmeticError("root of a negative number")
    if sign(x) == 0 or is_proved_zero(x - 1):
        return Fraction(sign(x))
    return make(
        f"power {exponent}",
        (x,),
        lambda ball: ball ** germ.enclosure(exponent),
        lambda a: germ.power(a, _fitted_power(a.limit, exponent), exponent),
    )
