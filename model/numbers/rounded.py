"""Back ends that round: machine floats and mpmath. They find leads, and never give a verdict."""

import math
from abc import abstractmethod
from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from typing import Any

import flint
import mpmath
import numpy

from model.errors import InputError, Undecided
from model.long_numbers import long_numbers
from model.numbers.backend import DIGITS, Backend, Exact, Real, trimmed
from model.numbers.notation import decimal_text
from model.numbers.record import Recorded
from model.numbers.rounding import formatted, round_to

MAX_PRECISION = 10_000
_LARGEST_EXPONENT = 1e300


class RoundedNumbers(Backend):
    rigorous = False
    tolerance: Real
    """Two numbers are equal when they differ by at most this share of the larger."""
    precision: Real
    """The relative error to which a root is worth refining."""

    @abstractmethod
    def _complex_roots(self, polynomial: list[Real]) -> list[Real]: ...

    def compare(self, a: Real, b: Real) -> int:
        gap = a - b
        if abs(gap) <= self.tolerance * max(abs(a), abs(b)):
            return 0
        return 1 if gap > 0 else -1

    def is_zero(self, value: Real) -> bool:
        return not value

    def difference(self, a: Real, b: Real) -> Real:
        return a - b if self.compare(a, b) else a - a

    def roots(self, coefficients: Sequence[Real]) -> list[Real]:
        if len(coefficients) == 2 and coefficients[0] and coefficients[1]:
            return [-coefficients[0] / coefficients[1]]
        polynomial, has_zero = trimmed(coefficients)
        found = [self.number(0)] if has_zero else []
        if len(polynomial) == 2:
            found.append(-polynomial[0] / polynomial[1])
        elif len(polynomial) == 3:
            found += self._quadratic_roots(*polynomial)
        elif len(polynomial) > 3:
            # Rounding can push a double root off the real line, by the square root of the error.
            roots = self._complex_roots(polynomial)
            found += [z.real for z in roots if z.imag**2 <= self.tolerance * z.real**2]
        return sorted(found)

    def _quadratic_roots(self, c: Real, b: Real, a: Real) -> list[Real]:
        discriminant = b * b - 4 * a * c
        if discriminant <= 0:
            return [] if self.compare(b * b, 4 * a * c) else [-b / (2 * a)]
        root = discriminant**0.5
        far = -(b + root) / 2 if b > 0 else (root - b) / 2  # no cancellation
        return [far / a, c / far]

    def power(self, base: Real, exponent: Fraction) -> Real:
        if exponent.denominator == 1:
            return base**exponent.numerator
        if base < 0:
            raise ArithmeticError("root of a negative number")
        return base ** self.number(exponent)


class FloatNumbers(RoundedNumbers):
    name = "float"
    tolerance = 1e-11
    precision = 2.0**-52

    def __reduce__(self) -> str:
        return "FLOAT"

    def number(self, value: Exact) -> float:
        return value.numerator / value.denominator if type(value) is Fraction else float(value)

    def compare(self, a: float, b: float) -> int:
        return 0 if math.isclose(a, b, rel_tol=self.tolerance) else 1 if a > b else -1

    def exp(self, value: float) -> float:
        return math.exp(value)

    def log(self, value: float) -> float:
        return math.log(_positive(value))

    def _complex_roots(self, polynomial: list[float]) -> list[complex]:
        companion = numpy.eye(len(polynomial) - 1, k=-1)
        companion[0] = [-c / polynomial[-1] for c in reversed(polynomial[:-1])]
        return [complex(z) for z in numpy.linalg.eigvals(companion)]

    @long_numbers()
    def describe(self, value: float) -> dict[str, str]:
        return {"decimal": repr(float(value))}


class MpmathNumbers(RoundedNumbers):
    name = "mpmath"

    def __init__(self, digits: int) -> None:
        if not 1 <= digits <= MAX_PRECISION:
            raise InputError(f"must lie between 1 and {MAX_PRECISION}", "digits")
        self.digits, self._asked = max(digits, DIGITS), digits
        self.context = mpmath.MPContext()
        self.context.dps = 2 * self.digits + 40  # a sonic density has half the digits of its flux
        self.tolerance = self.context.mpf(10) ** -(self.digits + 15)
        self.precision = 4 * self.context.eps
        # mpmath 1.3 cannot mix with `Fraction`, as users' solvers do. This class is the context's own.
        if convert := getattr(self.context.mpf, "mpf_convert_rhs", None):
            self.context.mpf.mpf_convert_rhs = staticmethod(
                lambda x: convert(self.number(x) if isinstance(x, Fraction) else x)
            )
        self._equip(self.context.mpf)

    def _equip(self, kind: Any) -> None:
        """Its numbers pickle, round and take a format as the exact ones do."""

        def meant(x: Real) -> Fraction:
            return self._shortest(self.rational(x))

        kind.approximation = lambda x, digits: meant(x)
        kind.__repr__ = lambda x: f"mpf('{self.context.nstr(x, self.digits)}')"
        kind.__format__ = lambda x, spec: formatted(meant(x), spec) if spec else str(x)
        kind.__round__ = lambda x, places=None: round_to(meant(x), places)
        kind.__reduce__ = lambda x: (self._restored, (tuple(map(int, x._mpf_)),))

    def _restored(self, parts: tuple[int, ...]) -> Real:
        sign, mantissa, *rest = parts
        return self.context.make_mpf((sign, mpmath.libmp.MPZ(mantissa), *rest))

    def __reduce__(self) -> tuple[Any, ...]:
        return with_digits, (self._asked,)

    def compare(self, a: Real, b: Real) -> int:
        """Floats settle most comparisons, at a fraction of the cost."""
        x, y = float(a), float(b)
        if abs(x - y) > 1e-9 * (abs(x) + abs(y)) + 1e-300:
            return 1 if x > y else -1
        return 0 if a is b or a == b else super().compare(a, b)

    def exp(self, value: Real) -> Real:
        """mpmath would work with as many digits as the value has before its point."""
        if (size := float(value)) > _LARGEST_EXPONENT:
            raise Undecided("the formula takes exp of a number of more than 300 digits")
        return self.context.zero if size < -_LARGEST_EXPONENT else self.context.exp(value)

    def log(self, value: Real) -> Real:
        return self.context.log(_positive(value))

    def number(self, value: Exact) -> Real:
        if isinstance(value, self.context.mpf):
            return value
        rational = value.approximation(self.context.dps) if isinstance(value, Recorded) else Fraction(value)
        return self.context.mpf(rational.numerator) / rational.denominator

    def rational(self, value: Real) -> Fraction:
        numerator, denominator = mpmath.libmp.to_rational(self.context.mpf(value)._mpf_)
        return Fraction(int(numerator), int(denominator))

    def _complex_roots(self, polynomial: list[Real]) -> list[Real]:
        """By flint's isolation: mpmath's own iteration gives up near a multiple root."""
        exact = flint.fmpq_poly([flint.fmpq(*self.rational(c).as_integer_ratio()) for c in polynomial])
        with flint.ctx.workprec(self.context.prec):
            parts = [(z.real.mid(), z.imag.mid()) for z, _ in exact.complex_roots()]
        return [self.context.mpc(*(self.context.mpf(tuple(map(int, x.man_exp()))) for x in z)) for z in parts]

    @long_numbers()
    def describe(self, value: Real) -> dict[str, str]:
        return {"decimal": decimal_text(self._shortest(self.rational(value)), self.digits)}

    def _shortest(self, value: Fraction) -> Fraction:
        """Drop the binary noise, so that 0.12 prints as 0.12."""
        return Fraction(decimal_text(value, self.digits + 10))


def _positive(value: Real) -> Real:
    if value <= 0:
        raise ArithmeticError("logarithm of a number that is not positive")
    return value


FLOAT = FloatNumbers()


@cache
def with_digits(digits: int) -> MpmathNumbers:
    return MpmathNumbers(digits)
