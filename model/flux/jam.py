"""Find the jam density in floats: the first zero of V, which may lie just short of a pole."""

import math
from fractions import Fraction
from functools import cache

import sympy

from model.errors import Undecided
from model.expression.factoring import factored
from model.flux.formulas import Formulas
from model.flux.symbolic import Model
from model.flux.typed import samples
from model.flux.variables import RHO
from model.numbers.bracketing import bracketed_root
from model.numbers.rounded import FLOAT
from model.numbers.simplest import simplest_near

MEND = (
    "the usual mend for a speed that never reaches 0 is to subtract its value at a chosen jam density, "
    "or to end the flux there with a straight congested branch, as in min(Q, c*(jam - rho))"
)
NO_JAM = f"the speed does not pass through 0 (H1); if it stops at 0, state `rho_max`; {MEND}"
_STEPS = 110
_CLOSE = 1e-9


def around_the_jam(formulas: Formulas, w: float) -> tuple[float, float]:
    """Doubling may step over the jam and a pole, to where V has no value, or has risen."""
    fastest = formulas.velocity(0.0, w) * (1 + _CLOSE)
    low, high, too_far = 0.0, 2.0**-10, math.inf
    for _ in range(_STEPS):
        try:
            speed = formulas.velocity(high, w)
            if speed < 0 or (speed == 0 and _has_just_stopped(formulas, high, w)):
                return low, high
            moving = speed > 0
            if moving and formulas.model.has_poles:
                moving = speed <= fastest and formulas.slope(high, w) <= speed * (1 + _CLOSE)
        except ArithmeticError:
            moving = False
        if moving:
            low = high
        else:
            too_far = high
        high = min(2 * high, (low + too_far) / 2)
    raise Undecided(NO_JAM)


def _has_just_stopped(formulas: Formulas, rho: float, w: float) -> bool:
    """A speed such as exp(-ρ) also becomes 0 in floats, but only after it has been far smaller than this."""
    return bool(formulas.velocity(rho * (1 - _CLOSE), w) > 1e-100)


@cache
def common_jam(model: Model) -> Fraction | None:
    """The jam density, if it is one fraction for every w. That spares each back end a search for each w."""
    formulas = Formulas(model, FLOAT)

    def jam(w: float) -> float:
        return float(
            bracketed_root(lambda rho: formulas.velocity(rho, w), *around_the_jam(formulas, w), 1e-15)
        )

    try:
        ws = list(map(float, samples(model.w_low, model.w_high)))
        first, *others = jams = list(map(jam, ws))
        pieces = {formulas.piece(rho, w, -1) for rho, w in zip(jams, ws, strict=True)}
    except ArithmeticError:
        return None
    if any(FLOAT.compare(first, other) for other in others) or not model.is_least_of_pieces:
        return None
    guess = simplest_near(first, 1e-12)
    stops = (factored(model.pieces[k].velocity.xreplace({RHO: sympy.Rational(guess)})) == 0 for k in pieces)
    return guess if all(stops) else None
