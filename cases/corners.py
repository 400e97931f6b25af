"""Families that close in on a capacity which lies on a kink, with a queue and a w-wave that fade together.

If all drivers are alike at the kink, a w-wave of size ε through a queue of depth ε changes the flux by about
ε², and still moves a supply by about ε. The exits are empty, so that their supplies are capacities. These
need no root, which keeps the family within reach of exact arithmetic.
"""

import math
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import product

from cases.scenario import scenario_data
from cases.tangency import Family
from cases.w_range import regular_range
from model.errors import InputError
from model.flux.choice import diagram_of, is_quadratic, judging_numbers
from model.flux.diagram import Diagram
from model.flux.guesses import rounded
from model.flux.spec import ModelSpec
from model.junction import Junction
from model.numbers.simplest import simplest_near
from model.shape import Shape

_PLACES = [Fraction(k, 10) for k in range(1, 10)]
_STEP = Fraction(1, 10**5)


def corner_families(model: ModelSpec, shape: Shape) -> Iterator[Family]:
    """Waves on road 1. They are candidates: `certify` decides whether one refutes anything."""
    if min(shape) < 2 or not is_quadratic(model):
        return
    diagram, (low, high) = diagram_of(model, judging_numbers(model)), regular_range(model)
    ws = [model.w_range[0] + rounded(place * (high - low), math.floor, 1) for place in _PLACES if low < high]
    for own, other in product(ws if diagram.model.kinks else (), reversed(ws)):
        with suppress(ArithmeticError, InputError):
            if own != other and _peaks_on_a_kink(diagram, own):
                yield from _family(diagram, shape, own, other, high - low)


def _peaks_on_a_kink(diagram: Diagram, w: Fraction) -> bool:
    return diagram.numbers.compare(diagram.lambda1(diagram.sigma(w), w, 1), 0) < 0


def _family(
    diagram: Diagram, shape: Shape, own: Fraction, other: Fraction, span: Fraction
) -> Iterator[Family]:
    """All incoming roads queue. At the limit, the first exit takes just road 1's capacity from each."""
    n, m = shape
    share = diagram.q_max((own + (n - 1) * other) / n) / (n * diagram.q_max(own))
    if not (isinstance(share, Fraction) and Fraction(1, m) < share < 1):
        return
    junction = Junction((Fraction(1, n),) * n, ((share, *[(1 - share) / (m - 1)] * (m - 1)),) * n)
    step = rounded(span * _STEP, math.floor, 1)

    def queue(w: Fraction) -> tuple[Fraction, Fraction]:
        return simplest_near((diagram.sigma(w) + diagram.rho_max(w)) / 2, 0.05), w

    states = [queue(own), *[queue(other - 2 * step)] * (n - 1), *[(Fraction(0), own)] * m]
    case = scenario_data(junction, states) | {"wave": {"road": 1, "w": own + step}}
    yield case, {"wave.w": own, **{f"incoming.{i}.w": other for i in range(2, n + 1)}}
