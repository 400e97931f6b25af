"""Guesses at a density that no ρmax exceeds, as formulas in w. What is built on one has to confirm it."""

from contextlib import suppress
from fractions import Fraction
from functools import cache
from itertools import product
from typing import Any

import sympy

from model.errors import Undecided, in_words
from model.expression.factoring import factored
from model.flux.choice import diagram_of
from model.flux.spec import ModelSpec
from model.flux.symbolic import symbolic_model
from model.flux.typed import samples
from model.flux.variables import RHO, W
from model.numbers.rounded import FLOAT
from model.numbers.simplest import simplest_near

_MARGINS = [2 * 10.0**-k for k in range(2, 9)]


@cache
def sampled_jams(spec: ModelSpec) -> dict[Fraction, float]:
    diagram = diagram_of(spec, FLOAT)
    try:
        return {w: float(diagram.rho_max(float(w))) for w in samples(*spec.w_range)}
    except ArithmeticError as error:
        raise Undecided(in_words(error)) from None


def exact_jam(spec: ModelSpec) -> Any:
    """The largest jam density, if it is rational; else None. V_w may change its sign there."""
    jam = sympy.Rational(simplest_near(max(sampled_jams(spec).values()), 1e-9))
    at = {RHO: jam, W: sympy.Rational(spec.w_range[1])}
    stops = any(factored(piece.velocity.xreplace(at)) == 0 for piece in symbolic_model(spec).pieces)
    return jam if stops and _has_no_pole(spec, jam) else None


@cache
def density_bound(spec: ModelSpec) -> Any:
    """Just beyond every ρmax and short of any pole: a constant, or a line where the pole moves with w."""
    jams, (low, high) = sampled_jams(spec), spec.w_range
    slope = simplest_near((jams[high] - jams[low]) / float(high - low), 1e-3) if high > low else Fraction(0)
    guesses = []
    for rise, margin in product((Fraction(0), slope), _MARGINS):
        start = simplest_near((1 + margin) * max(x - rise * (w - low) for w, x in jams.items()), margin / 2)
        guesses.append(sympy.Rational(rise) * W + sympy.Rational(start - rise * low))
    return next((top for top in guesses if _has_no_pole(spec, top)), guesses[0])


def _has_no_pole(spec: ModelSpec, top: Any) -> bool:
    """Whether V is seen to fall all the way from the jam."""
    diagram = diagram_of(spec, FLOAT)
    if not diagram.model.has_poles:
        return True
    with suppress(ArithmeticError):
        for w, jam in sampled_jams(spec).items():
            gap = float(top.xreplace({W: sympy.Rational(w)})) - jam
            speeds = [diagram.velocity(jam + gap * k / 16, float(w)) for k in range(17)]
            if gap > 1e-9 * jam and speeds != sorted(speeds, reverse=True):
                return False
        return True
    return False
