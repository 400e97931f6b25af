"""Floats from Python, which may miss what they mean by their rounding. A file holds none."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from model.errors import InputError
from model.expression.syntax import MAX_DIGITS
from model.numbers.reading import read_rational
from model.numbers.simplest import simplest_between

_ULPS = 8
"""How many roundings a float may have gone through."""
_SIMPLE = 1000
"""The largest denominator of a fraction that a float is taken to mean."""


class Inexact(Fraction):
    """The decimal that a rounded number prints as, and the share of it by which that may be off."""

    error: Fraction = Fraction(0)


def plain_number(value: Any) -> Any:
    """A rounded number as an `Inexact`, and any other of numpy's as Python's."""
    if isinstance(value, float | np.floating) and math.isfinite(value):
        return _inexact(str(value), _ULPS * float(np.finfo(type(value)).eps))
    if hasattr(value, "_mpf_") and hasattr(value, "context") and value.context.isfinite(value):
        digits = value.context.dps
        return _inexact(
            value.context.nstr(value, min(digits, MAX_DIGITS // 2)), Fraction(1, 10 ** (digits // 2))
        )
    if isinstance(value, Fraction):
        return Fraction(value)
    return value.item() if isinstance(value, np.generic) else value


def _inexact(decimal: str, error: float | Fraction) -> Any:
    try:
        number = Inexact(read_rational(decimal))
    except InputError:
        return decimal  # the reader will refuse it too, and knows its place
    number.error = Fraction(error)
    return number


def shares(entries: Sequence[Any]) -> list[Any]:
    """Shares that sum to exactly 1, if they do so but for the rounding of floats among them."""
    floats = [k for k, x in enumerate(entries) if isinstance(x, Inexact)]
    try:
        given: list[Any] = [read_rational(x) for x in entries]
    except InputError:
        return list(entries)
    errors: list[Fraction] = [entries[k].error for k in floats]
    slack = max(errors, default=Fraction(0)) * max(1, len(entries) // 4)
    if not floats or abs(sum(given) - 1) > slack or min(given) < -slack:
        return list(entries)
    given = [max(x, Fraction(0)) if k in floats else x for k, x in enumerate(given)]
    meant = [_meant(x, slack) if k in floats else x for k, x in enumerate(given)]
    if sum(given) != 1 and sum(meant) == 1:
        return meant
    given[max(floats, key=given.__getitem__)] += 1 - sum(given)
    return given


def _meant(share: Fraction, slack: Fraction) -> Fraction:
    """1/3 for 0.3333333333333333. A share that is not 0 stays so, since 0 closes a road."""
    simplest = simplest_between(share - slack, share + slack)
    return simplest if simplest and simplest.denominator <= _SIMPLE else share
