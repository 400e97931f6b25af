"""The range of a sympy formula over a box of states, in mpmath's interval arithmetic.

Unlike balls, these intervals have exact ends, which may be infinite. So a box may touch the vacuum, where
exp(-1/ρ) is small though 1/ρ is not. A range holds each value that the formula has on the box.
"""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import lru_cache, reduce
from itertools import product
from typing import Any, NamedTuple

import mpmath
import sympy
from mpmath import libmp
from sympy.core.relational import Relational

from model.expression.factoring import factored
from model.expression.fitted import fraction_of
from model.flux.variables import RHO, W, with_sides

Span = tuple[Fraction, Fraction]
Box = tuple[Span, Span]
"""Of ρ and of w."""

_BITS = 80
_HUGE = libmp.from_int(10**6)
"""Past this argument, exp is only known to be large or small: mpmath's time grows with its digits."""
_Ends = tuple[Any, Any]


class Range(NamedTuple):
    low: Any
    high: Any

    @property
    def signs(self) -> tuple[int, ...]:
        possible = {-1: self.low < 0, 0: self.low <= 0 <= self.high, 1: self.high > 0}
        return tuple(sign for sign, yes in possible.items() if yes)


_ANYTHING = Range(-mpmath.inf, mpmath.inf)


def range_of(formula: Any, box: Box) -> Range:
    """Of a formula with one piece."""
    try:
        ends = _compiled(formula)(*map(_ends, box))
    except ArithmeticError:
        return _ANYTHING
    return _ANYTHING if libmp.fnan in ends else Range(*map(mpmath.mp.make_mpf, ends))


def is_positive(formula: Any, box: Box, strict: bool = True) -> bool:
    """Whether that is shown on the whole box. The mean value form is the tighter one on a small box."""

    def holds(low: Any) -> bool:
        return bool(low > 0 or (low == 0 and not strict))

    plain = range_of(formula, box)
    if holds(plain.low) or plain.high < 0:
        return holds(plain.low)
    if not (mpmath.isfinite(plain.low) and mpmath.isfinite(plain.high)):
        (low, high), ws = box
        return low == 0 < high and _falls(formula, box) and is_positive(formula, ((high, high), ws), strict)
    ends, centre = list(map(_ends, box)), [_ends(((a + b) / 2,) * 2) for a, b in box]
    try:
        found = _compiled(formula)(*centre)
        for slope, side, middle in zip(_gradient(formula), ends, centre, strict=True):
            change = libmp.mpi_mul(slope(*ends), libmp.mpi_sub(side, middle, _BITS), _BITS)
            found = libmp.mpi_add(found, change, _BITS)
    except ArithmeticError:
        return False
    return libmp.fnan not in found and holds(mpmath.mp.make_mpf(found[0]))


def _falls(formula: Any, box: Box) -> bool:
    """For ρ > 0. Factors can show that where the formula itself is 0·∞ in the vacuum, as exp(-1/ρ)/ρ² is."""
    parts = formula.atoms(sympy.Pow, sympy.log)
    bases = (p.args[0] for p in parts if not (p.is_Pow and p.exp.is_Integer and p.exp > 0))
    is_smooth = all(base == RHO or 0 not in range_of(base, box).signs for base in bases)
    return is_smooth and bool(range_of(factored(formula.diff(RHO)), box).high <= 0)


@lru_cache(maxsize=256)
def _gradient(formula: Any) -> list[Callable[[_Ends, _Ends], _Ends]]:
    return [_compiled(formula.diff(x)) for x in (RHO, W)]


def pieces_on(formulas: tuple[Any, ...], box: Box) -> Iterator[tuple[Any, ...]]:
    """The formulas without their conditions, in each way that these may turn out on the box."""
    choices = product(*(range_of(kink, box).signs for kink in _kinks(formulas)))
    return iter(dict.fromkeys(_in_force(formulas, signs) for signs in choices))


def halves(low: Fraction, high: Fraction) -> list[Span]:
    return [(low, (low + high) / 2), ((low + high) / 2, high)]


def _plain(kink: Any) -> tuple[Any, int]:
    """sympy may write one condition both ways round."""
    return (-kink, -1) if kink.could_extract_minus_sign() else (kink, 1)


@lru_cache(maxsize=256)
def _kinks(formulas: tuple[Any, ...]) -> tuple[Any, ...]:
    found = {_plain(r.lhs - r.rhs)[0] for formula in formulas for r in formula.atoms(Relational)}
    return tuple(sorted(found, key=sympy.default_sort_key))


@lru_cache(maxsize=1024)
def _in_force(formulas: tuple[Any, ...], signs: tuple[int, ...]) -> tuple[Any, ...]:
    sign_of = dict(zip(_kinks(formulas), signs, strict=True))
    return tuple(with_sides(f, lambda kink: _plain(kink)[1] * sign_of[_plain(kink)[0]]) for f in formulas)


@lru_cache(maxsize=4096)
def _ends(span: Span) -> _Ends:
    low, high = (x.as_integer_ratio() for x in span)
    return libmp.from_rational(*low, _BITS, "f"), libmp.from_rational(*high, _BITS, "c")


@lru_cache(maxsize=4096)
def _compiled(term: Any) -> Callable[[_Ends, _Ends], _Ends]:
    if term in (RHO, W):
        return (lambda rho, w: rho) if term == RHO else (lambda rho, w: w)
    if (fraction := fraction_of(term)) is not None:
        constant = _ends((fraction, fraction))
        return lambda rho, w: constant
    if term is sympy.E:
        return lambda rho, w: _exp((libmp.fone, libmp.fone))
    found = _operation(term, [_compiled(arg) for arg in term.args])
    if term.is_number:
        value = found(None, None)
        return lambda rho, w: value
    return lru_cache(maxsize=4)(found)  # a formula and its slopes repeat their terms many times over


def _operation(term: Any, parts: list[Callable[..., _Ends]]) -> Callable[..., _Ends]:
    if term.is_Add or term.is_Mul:
        operation = libmp.mpi_add if term.is_Add else libmp.mpi_mul
        return lambda rho, w: reduce(lambda a, b: operation(a, b, _BITS), [part(rho, w) for part in parts])
    if term.is_Pow and term.exp.is_Integer:
        whole = int(term.exp)
        return lambda rho, w: libmp.mpi_pow_int(parts[0](rho, w), whole, _BITS)
    if term.is_Pow:
        return lambda rho, w: _exp(libmp.mpi_mul(_log(parts[0](rho, w)), parts[1](rho, w), _BITS))
    if isinstance(term, sympy.exp | sympy.log):
        function = _exp if isinstance(term, sympy.exp) else _log
        return lambda rho, w: function(parts[0](rho, w))
    raise ArithmeticError(f"no enclosure of {term}")


def _exp(ends: _Ends) -> _Ends:
    low, high = ends
    if libmp.fnan in ends:
        raise ArithmeticError("exp of no number")
    large = [libmp.mpf_gt(libmp.mpf_abs(x), _HUGE) for x in ends]
    low = low if not large[0] else libmp.fninf if libmp.mpf_sign(low) < 0 else _HUGE
    high = high if not large[1] else libmp.finf if libmp.mpf_sign(high) > 0 else libmp.mpf_neg(_HUGE)
    return libmp.mpi_exp((low, high), _BITS)  # type: ignore[no-any-return]


def _log(ends: _Ends) -> _Ends:
    if libmp.fnan in ends or libmp.mpf_sign(ends[0]) < 0:
        raise ArithmeticError("logarithm of a negative number")
    return libmp.mpi_log(ends, _BITS)  # type: ignore[no-any-return]
