"""The values of w that a search may use."""

from fractions import Fraction
from functools import cache
from itertools import pairwise

from model.flux.choice import diagram_of
from model.flux.spec import ModelSpec
from model.numbers.rounded import FLOAT

_MARGIN = Fraction(1, 500)
_SAMPLES = 16


@cache
def regular_range(model: ModelSpec) -> tuple[Fraction, Fraction]:
    """The model's range, less a sliver at an end where the flux has a straight stretch, as `cgarz` has at wL.

    H2 fails at such an end, so the paper claims nothing there, and a counterexample on it would be unfair.
    """
    low, high = model.w_range
    margin = _MARGIN * (high - low)
    return low + margin * _is_straight(model, low), high - margin * _is_straight(model, high)


def _is_straight(model: ModelSpec, end: Fraction) -> bool:
    diagram, w = diagram_of(model, FLOAT), float(end)
    try:
        slopes = [diagram.lambda1(diagram.rho_max(w) * k / _SAMPLES, w) for k in range(1, _SAMPLES + 1)]
    except ArithmeticError:
        return True
    return any(FLOAT.compare(a, b) == 0 for a, b in pairwise(slopes))
