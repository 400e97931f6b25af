"""Limits at ρ = 0, where a formula need not have a value. sympy finds them, and the typed formula checks."""

from functools import lru_cache
from typing import Any

import sympy

from model.budget import OutOfTime, within
from model.expression.factoring import factored
from model.flux.lambdify import lambdify
from model.flux.ranges import Span
from model.flux.typed import ball, samples
from model.flux.variables import NOT_REAL, RHO, W, with_sides
from model.numbers.intervals import INTERVAL

_SECONDS = 5


@lru_cache(maxsize=1024)
def vacuum_limit(model: Any, of: str, span: Span) -> Any:
    """Of `velocity` or `flux`, as a formula for the w in `span`; None if no finite limit is found."""
    limits = []
    for piece in model.pieces:  # one that is not in force there may have any limit, or none
        if (holds := with_sides(piece.condition, lambda kink: _leading(kink, span))) != sympy.false:
            limits.append((_limit(getattr(piece, of), span), holds))
        if holds == sympy.true:
            break
    found = sympy.Piecewise(*limits)
    if found.has(*NOT_REAL, sympy.Limit, sympy.AccumBounds, sympy.sign):
        return None
    typed = model.typed
    try:
        value = lambdify((W,), found, INTERVAL)
        agrees = all(typed.is_limit(getattr(typed, of), ball(w), ball(value(w))) for w in samples(*span))
    except (ArithmeticError, NotImplementedError):  # the last is sympy's, for a function that we do not have
        return None
    return found if agrees else None


def _leading(kink: Any, span: Span) -> Any:
    """An expression in w with the sign that `kink` has just above ρ = 0."""
    value = _limit(kink, span) or _limit(kink / RHO, span)
    return 0 if value.has(sympy.nan, sympy.zoo) else _sign(value, span) or value


def _sign(expression: Any, span: Span) -> int:
    """1 or -1 if an expression in w plainly has that sign throughout, else 0."""
    (low, high), d = map(sympy.Rational, span), sympy.Dummy(nonnegative=True)
    values = [factored(expression.xreplace({W: w})) for w in ((low + high * d) / (1 + d), high)]
    return next((sign for sign in (1, -1) if all((sign * x).is_extended_positive for x in values)), 0)


def _limit(expression: Any, span: Span) -> Any:
    if (value := _substituted(expression, span)) is not sympy.nan:
        return value
    rho, above = sympy.Dummy(positive=True), sympy.Dummy(positive=True)
    low = sympy.Rational(span[0])
    w = low + above if span[0] < span[1] else low
    try:
        limit = within(_SECONDS, sympy.limit, expression.xreplace({RHO: rho, W: w}), rho, 0, "+")
        return limit.xreplace({above: W - low})
    except (NotImplementedError, ValueError, TypeError, sympy.PoleError, OutOfTime):
        return sympy.nan


def _substituted(term: Any, span: Span) -> Any:
    """The value at ρ = 0, or NaN if any part has none. sympy's own substitution makes 0 of ρ·ρ^(-w)."""
    if term == RHO or not term.has(RHO):
        return sympy.S.Zero if term == RHO else term
    args = [_substituted(arg, span) for arg in term.args]
    if sympy.nan in args:
        return sympy.nan
    if term.is_Pow and args[0] == 0:
        return args[0] if _sign(args[1], span) > 0 else sympy.nan
    return sympy.nan if (value := term.func(*args)).has(*NOT_REAL) else value
