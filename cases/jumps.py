"""Data at which APRSOM jumps, built from a state where faster drivers add more to a supply than to its load.

Both incoming roads queue, and the first exit is full. Road 1 has the lower w. If its flux drops at all, the
other road's drivers raise the supply faster than they use it, and the flux runs on to the next root. Where κ
is barely above 1, such data are too rare for a random search.
"""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import islice, product
from typing import Any

from cases.scenario import scenario_data
from cases.w_range import regular_range
from model.flux.choice import diagram_of, judging_numbers
from model.flux.diagram import Diagram
from model.flux.spec import ModelSpec
from model.flux.supply_growth import rate
from model.junction import Junction
from model.numbers.rounded import FLOAT
from model.numbers.simplest import simplest_near
from model.shape import Shape

_PLACES = [Fraction(k, 8) for k in range(8)]
_DEPTHS = [0.9, 0.7, *(0.7**k for k in range(2, 30))]
_MIXES = [Fraction(1, 4**k) for k in range(1, 12)]
_BEST = 3


def jump_cases(model: ModelSpec, shape: Shape) -> Iterator[dict[str, Any]]:
    """With a weak wave that lowers road 1's flux. They are only leads."""
    diagram, (low, high) = diagram_of(model, FLOAT), regular_range(model)
    found = []
    for place, depth in product(_PLACES if shape.n > 1 and low < high else (), _DEPTHS):
        slow = low + place * (high - low)
        with suppress(ArithmeticError):
            sigma, jam = diagram.sigma(float(slow)), diagram.rho_max(float(slow))
            rho = simplest_near(sigma + depth * (jam - sigma), depth * (jam - sigma) / jam / 10)
            if float(high - slow) * rate(diagram, float(rho), float(slow)) > 1:
                mixes = _mixes(diagram, float(rho), float(slow), float(high))
                found += [(*best, slow, rho) for best in islice(mixes, 1)]
    for _, mix, room, slow, rho in sorted(found, reverse=True)[:_BEST]:
        yield _case(diagram, shape, (slow, high), rho, mix, room)


def _mixes(diagram: Diagram, rho: float, slow: float, fast: float) -> Iterator[tuple[float, Fraction, float]]:
    """Shares of fast drivers that leave road 1 below its capacity, and how far below."""
    v = diagram.velocity(rho, slow)

    def own_flux(mix: Fraction) -> float:
        return float((1 - mix) * diagram.supply(slow + mix * (fast - slow), v))

    for mix in _MIXES:
        room, rise = 1 - own_flux(mix) / diagram.q_max(slow), own_flux(2 * mix) / own_flux(mix) - 1
        if min(room, rise) > 1e-9:
            yield min(room, rise), mix, room


def _case(
    diagram: Diagram, shape: Shape, ws: tuple[Fraction, Fraction], rho: Fraction, mix: Fraction, room: float
) -> dict[str, Any]:
    """All roads but the first are alike. Nearly all traffic turns into the first exit."""
    (n, m), (slow, fast) = shape, ws
    w = slow + mix * (fast - slow)
    v = diagram.velocity(float(rho), float(slow))
    exit_density = simplest_near(diagram.rho_dagger(float(w), v), room / 20)
    load = float(1 - mix) * diagram.flux(float(exit_density), float(w))
    aside = simplest_near(min(room / 2, 0.1), 0.3) * (m > 1)
    level = simplest_near(diagram.free_density(load / float(1 - aside), float(slow)), room / 20)

    # Where fluxes are fractions, A puts the jump at the very density `level`, so that a file can hold it.
    exact = diagram_of(diagram.model.spec, judging_numbers(diagram.model.spec))
    share = (1 - mix) * exact.flux(exit_density, w) / exact.flux(level, slow)
    if m > 1 and isinstance(share, Fraction) and share < 1:
        aside = 1 - share
    row = (1 - aside, *[aside / max(m - 1, 1)] * (m - 1))
    junction = Junction((1 - mix, *[mix / (n - 1)] * (n - 1)), (row,) * n)

    def queue(w: Fraction) -> tuple[Fraction, Fraction]:
        sigma, jam = diagram.sigma(float(w)), diagram.rho_max(float(w))
        return simplest_near((sigma + jam) / 2, (jam - sigma) / jam / 10), w

    states = [queue(slow), *[queue(fast)] * (n - 1), (exit_density, w), *[(Fraction(0), slow)] * (m - 1)]
    wave = {"road": 1, "rho": simplest_near(0.998 * float(level), 0.001)}
    return scenario_data(junction, states) | {"wave": wave}
