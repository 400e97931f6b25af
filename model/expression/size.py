"""How large a sympy term would become if it were multiplied out. Nothing here multiplies it out."""

import math
from typing import Any

import sympy


def is_rational_function(expression: Any) -> bool:
    powers_are_whole = all(p.exp.is_Integer for p in expression.atoms(sympy.Pow))
    return powers_are_whole and not expression.atoms(sympy.Function, sympy.NumberSymbol)


def degree(expression: Any) -> int:
    """A bound on the total degree, in all its symbols, of the numerator and the denominator together."""
    return sum(_degrees(expression))


def _degrees(term: Any) -> tuple[int, int]:
    if not term.args:
        return int(term.is_Symbol), 0
    parts = [_degrees(arg) for arg in term.args]
    below = sum(bottom for _, bottom in parts)
    if term.is_Add:
        return below + max(top - bottom for top, bottom in parts), below
    if term.is_Mul:
        return sum(top for top, _ in parts), below
    if term.is_Pow and term.exp.is_Rational:
        top, bottom = (int(math.ceil(abs(term.exp) * k)) for k in parts[0])  # noqa: RUF046 (sympy's own)
        return (top, bottom) if term.exp > 0 else (bottom, top)
    return max(map(max, parts)), 0


def branches(term: Any) -> int:
    """A bound on the number of pieces, once each Min, Max, Abs and Piecewise is written out."""
    counts = [branches(arg) for arg in term.args]
    if isinstance(term, sympy.Piecewise):
        return sum(counts)
    own = 2 if isinstance(term, sympy.Abs) else len(counts) if isinstance(term, sympy.Min | sympy.Max) else 1
    return own * math.prod(counts)
