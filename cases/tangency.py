"""Families that close in on a double root of the step equation, which no random search can hit.

In Case B with road 3 binding, let q1 rise until the priority line meets z3 just where more of road 2's
traffic adds as much to the supply as to the load: (w2 - ŵ) s_w = s. A step of ε back from there moves q2 by
about √ε.
"""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import product
from typing import Any

from cases.scenario import scenario_data
from cases.w_range import regular_range
from model.errors import InputError
from model.flux.choice import diagram_of, is_algebraic, rigorous_numbers
from model.flux.diagram import Diagram
from model.flux.spec import ModelSpec
from model.flux.supply_growth import quotient, supply_rate
from model.junction import Junction
from model.numbers.exact import EXACT
from model.numbers.simplest import simplest_near

Family = tuple[dict[str, Any], dict[str, Any]]
"""A case, and where some of its numbers are at the limit."""
_PLACES = [Fraction(k, 20) for k in range(1, 20)]
_STEP = Fraction(1, 10**8)


def tangent_families(model: ModelSpec) -> Iterator[Family]:
    """Falls in the flux on road 1. They are candidates: `certify` decides whether one refutes anything."""
    if not is_algebraic(model):
        return
    diagram, (low, high) = diagram_of(model, rigorous_numbers(model)), regular_range(model)
    for place, fill in product(_PLACES, _PLACES):
        w = simplest_near(low + place * (high - low), 0.01)
        with suppress(ArithmeticError, InputError, TypeError):
            rho = simplest_near(fill * diagram.rho_max(w), 0.01)
            w1, w2 = simplest_near((low + w) / 2, 0.01), w + _reach(diagram, rho, w)
            if rho > diagram.sigma(w) and low <= w1 < w < w2 <= high:
                yield _family(diagram, rho, w, w1, w2)


def _reach(diagram: Diagram, rho: Fraction, w: Fraction) -> Fraction:
    """s/s_w on a congested road, which is -ρ V_ρ/V_w. A `TypeError` says that it is not rational."""
    queue = supply_rate(diagram.model.spec)[0]
    return Fraction(1 / quotient(queue, EXACT, rho, w))


def _family(diagram: Diagram, rho: Fraction, w: Fraction, w1: Fraction, w2: Fraction) -> Family:
    """Road 3 is at (ρ, w). Nearly all traffic turns into it, so that road 4 never binds."""
    supply, mix = diagram.flux(rho, w), (w - w1) / (w2 - w1)
    a32 = Fraction(9, 10)
    rho1 = simplest_near(diagram.free_density((1 - mix) * supply / a32, w1), 0.01)
    q1, q2 = diagram.flux(rho1, w1), mix * supply / a32
    a31 = (1 - mix) * supply / q1
    junction = Junction((q1 / (q1 + q2), q2 / (q1 + q2)), ((a31, 1 - a31), (a32, 1 - a32)))
    queue = simplest_near(diagram.rho_max(w2) * Fraction(9, 10), 0.05)
    states = [(rho1 * (1 - _STEP), w1), (queue, w2), (rho, w), (Fraction(0), w)]
    case = scenario_data(junction, states) | {"wave": {"road": 1, "rho": rho1 * (1 - 4 * _STEP), "w": w1}}
    return case, {"incoming.1.rho": rho1, "wave.rho": rho1}
