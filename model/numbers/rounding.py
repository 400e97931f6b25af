"""`round` and `format` for any number that compares exactly with fractions. Halves go to even."""

import math
import re
from decimal import Context, Decimal
from fractions import Fraction
from typing import Any

from model.errors import Undecided
from model.long_numbers import long_numbers

_SPEC = re.compile(
    r"(?P<padding>(?:.?[<>=^])?[-+ ]?z?#?0?\d*[,_]?)(?:\.(?P<digits>\d+))?(?P<kind>[eEfFgG%]?)", re.DOTALL
)
_FLOAT_DIGITS = 15
_BRIEF_BITS = 40


def _near(value: Any, digits: int) -> Fraction:
    return Fraction(value) if isinstance(value, Fraction | int) else value.approximation(digits)


def _magnitude(value: Any) -> int:
    """The place of the first digit, as in scientific notation."""
    return Context(prec=25).divide(*_near(value, 30).as_integer_ratio()).adjusted()


def floor(value: Any) -> int:
    guess = round(_near(value, max(_magnitude(value), 0) + 5))
    below = guess if value >= guess else guess - 1
    if not below <= value < below + 1:  # as for a wide ball, or along a family
        raise Undecided("a number cannot be rounded, since it is known too roughly")
    return below


def rounded(value: Any, places: int) -> Fraction:
    unit = Fraction(10) ** -places
    halves = value * 2 / unit
    below = math.floor(halves)
    is_tie = below % 2 == 1 and halves == below
    return (round(Fraction(below, 2)) if is_tie else (below + 1) // 2) * unit


@long_numbers()
def formatted(value: Any, spec: str) -> str:
    """As a float would be, but each digit is right, however many are asked for."""
    if not (parts := _SPEC.fullmatch(spec)):
        raise ValueError(f"invalid format specifier {spec!r} for a real number")
    kind, digits = parts["kind"].lower(), int(parts["digits"] or 6)
    if not (kind or parts["digits"]):
        is_plain = re.fullmatch(r"(.?[<>^])?([1-9]\d*)?", spec)
        return format(str(value), spec) if is_plain else format(float(value), spec)
    if kind in ("f", "%"):
        places = digits + 2 * (kind == "%")
    else:
        places = (digits if kind == "e" else max(digits, 1) - 1) - _magnitude(value)
    units = int(rounded(value, places) * Fraction(10) ** places)
    shown = Decimal(f"{units}e{-places}") if units or value >= 0 else Decimal("-0")
    fits = abs(units) < 10**_FLOAT_DIGITS and abs(shown.adjusted()) < 300
    return format(float(shown) if fits else shown, spec)


def brief(value: Any, digits: int = 6) -> str:
    """A short fraction as it is, and any other number as a decimal."""
    if isinstance(value, Fraction | int) and sum(map(int.bit_length, value.as_integer_ratio())) < _BRIEF_BITS:
        return str(Fraction(value))
    return decimal(value, digits)


def decimal(value: Any, digits: int = 6) -> str:
    """With dots if there may be more digits."""
    near = _near(value, digits + 10)
    mantissa, e, exponent = formatted(near, f".{digits}g").partition("e")
    is_recorded = hasattr(value, "op")  # it may only seem to end here
    is_whole = not is_recorded and Fraction(Decimal(mantissa + e + exponent)) == near
    return f"{mantissa}{'' if is_whole else '…'}{e}{exponent}"


class Formatted(Fraction):
    """A `Fraction` takes a format such as `.3f` only from Python 3.12 on."""

    __slots__ = ()

    def __format__(self, spec: str, /) -> str:
        return formatted(self, spec)

    def __repr__(self) -> str:
        if max(map(int.bit_length, self.as_integer_ratio())) > 2 * _BRIEF_BITS:
            return f"Fraction({brief(self, 17)})"
        return f"Fraction({self.numerator}, {self.denominator})"


def _closed(name: str) -> Any:
    operation = getattr(Fraction, name)

    def method(self: Fraction, *others: Any) -> Any:
        result = operation(self, *others)
        return Rational(result) if type(result) is Fraction else result

    return method


class Rational(Formatted):
    """The fractions that the API hands out. Arithmetic keeps their kind, at a cost that no solver pays."""

    __slots__ = ()

    __add__, __radd__, __sub__, __rsub__ = map(_closed, ("__add__", "__radd__", "__sub__", "__rsub__"))
    __mul__, __rmul__, __pow__, __mod__ = map(_closed, ("__mul__", "__rmul__", "__pow__", "__mod__"))
    __truediv__, __rtruediv__ = map(_closed, ("__truediv__", "__rtruediv__"))
    __neg__, __pos__, __abs__ = map(_closed, ("__neg__", "__pos__", "__abs__"))

    def __round__(self, places: Any = None) -> Any:
        return round_to(self, places)


class Rounded(Rational):
    """What `round` gives: a fraction that shows as the decimal which it is."""

    __slots__ = ()

    @long_numbers()
    def __repr__(self) -> str:
        exact = Context(prec=sum(map(int.bit_length, self.as_integer_ratio())) + 1)
        return format(exact.divide(self.numerator, self.denominator), "f")

    __str__ = __repr__


def round_to(value: Any, places: Any = None) -> Any:
    """`round(value, places)`."""
    return int(rounded(value, 0)) if places is None else Rounded(rounded(value, int(places)))
