"""The w of a state that is given by its density and its speed."""

from fractions import Fraction
from functools import cache, partial
from itertools import pairwise
from typing import Any

from model.errors import InputError
from model.flux.diagram import Diagram
from model.flux.equations import LEVEL, T, coefficients_of, equations
from model.flux.lambdify import lambdify
from model.flux.variables import W
from model.numbers.backend import Real
from model.numbers.bracketing import bracketed_root
from model.numbers.intervals import INTERVAL
from model.numbers.rounded import RoundedNumbers
from model.numbers.zeros import zero_of

_GRID = 16


def drivers_at(diagram: Diagram, rho: Real, v: Real) -> Real:
    """The one w in the model's range with V(ρ, w) = v. Raises `InputError` if there is none, or several."""
    numbers, low, high = diagram.numbers, diagram.w_low, diagram.w_high
    try:
        speeds = [diagram.velocity(rho, low + (high - low) * k / _GRID) for k in range(_GRID + 1)]
    except ArithmeticError:
        raise InputError("the model is not defined at this density for every w; give w itself") from None
    if any(numbers.compare(a, b) > 0 for a, b in pairwise(speeds)):
        raise InputError("at this density the speed does not grow with w (H6), so give w itself")
    if numbers.compare(v, speeds[0]) < 0 or numbers.compare(v, speeds[-1]) > 0:
        if speeds[-1] < 0:
            raise InputError(f"the density {float(rho):g} is above the jam density of every w")
        reach = f"{max(float(speeds[0]), 0):g} to {float(speeds[-1]):g}"
        raise InputError(f"at rho = {float(rho):g} the model's speeds run from {reach}, not to {float(v):g}")
    w, step = _solved(diagram, rho, v), (high - low) / 10**6
    for other in (w - step, w + step) if high > low else ():
        if low <= other <= high and numbers.compare(diagram.velocity(rho, other), v) == 0:
            raise InputError("at this density many w have this speed, so give w itself")
    return w


def _excess(diagram: Diagram, rho: Real, v: Real, w: Real) -> Real:
    return diagram.velocity(rho, w) - v


def _solved(diagram: Diagram, rho: Real, v: Real) -> Real:
    excess = partial(_excess, diagram)  # an interval pickles its equation, so it is no closure
    numbers, ends = diagram.numbers, (diagram.w_low, diagram.w_high)
    if isinstance(numbers, RoundedNumbers):
        return bracketed_root(partial(excess, rho, v), ends[0], ends[1], numbers.precision)
    if numbers is INTERVAL:
        return zero_of((diagram, "drivers"), excess, (rho, v), *ends)
    t = numbers.power(rho / diagram.lanes, Fraction(1, equations(diagram.model).order))
    roots = (w for row in _polynomials(diagram)(t, v) for w in numbers.roots(row) if ends[0] <= w <= ends[1])
    for w in (*ends, *roots):
        if excess(rho, v, w) == 0:
            return w
    raise InputError("no w has this speed at this density")


@cache
def _polynomials(diagram: Diagram) -> Any:
    """From (t, v) to the coefficients in w of each piece's equation."""
    rows = [coefficients_of(p, W) for p in equations(diagram.model).drivers_level()]
    return lambdify((T, LEVEL), rows, diagram.numbers)
