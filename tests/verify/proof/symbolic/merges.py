"""Daganzo's merge with one slip each, most of them on a set that no search would hit."""

import math
from fractions import Fraction


def _read(problem):
    return (*problem.demands, *problem.priority, problem.supply(0, problem.outgoing[0].w))


def _median(*three):
    return sorted(three)[1]


def right(problem):
    d1, d2, p1, p2, s = _read(problem)
    return [d1, d2] if d1 + d2 <= s else [_median(d1, s - d2, p1 * s), _median(d2, s - d1, p2 * s)]


def from_infinity(problem):
    d1, d2, p1, p2, s = _read(problem)
    return [min(math.inf, d, max(p * s, s - other)) for d, p, other in ((d1, p1, d2), (d2, p2, d1))]


def on_an_equality(problem):
    d1, d2, _, _, s = _read(problem)
    return [d1, d2] if 5 * d1 == 3 * s else right(problem)


def at_an_irrational_density(problem):
    return [0, 0] if 8 * problem.incoming[0].rho ** 2 == 1 else right(problem)


def at_one_priority(problem):
    d1, d2, p1, _, _ = _read(problem)
    return [d1 + d2, 0] if 1009 * p1 == 17 else right(problem)


def divides_on_an_equality(problem):
    d1, _, _, _, s = _read(problem)
    return [q + 0 / (7 * d1 - 3 * s - Fraction(1, 100)) for q in right(problem)]


def raises_on_an_equality(problem):
    d1, d2, _, _, _ = _read(problem)
    if 11 * d1 == 7 * d2 > 0:
        raise ValueError("seven to eleven")
    return right(problem)


def by_a_hair(problem):
    d1, d2, _, _, s = _read(problem)
    return [d1, d2] if d1 + d2 <= s * (1 + Fraction(1, 10**20)) else right(problem)


def keeps_the_spare(problem):
    d1, d2, p1, p2, s = _read(problem)
    return [min(d1, p1 * s), min(d2, p2 * s)]


def takes_the_most(problem):
    d1, d2, p1, p2, s = _read(problem)
    return [d1, d2] if d1 + d2 <= s else [max(s - d2, p1 * s), _median(d2, s - d1, p2 * s)]


def shares_by_demand(problem):
    d1, d2, _, _, s = _read(problem)
    return [d1, d2] if d1 + d2 <= s else [s * d1 / (d1 + d2), s * d2 / (d1 + d2)]


def spare_in_list_order(problem):
    """For any number of roads. With two it is Daganzo's merge."""
    s = problem.supply(0, problem.outgoing[0].w)
    fluxes = [min(d, p * s) for d, p in zip(problem.demands, problem.priority, strict=True)]
    for i, demand in enumerate(problem.demands):
        fluxes[i] += min(demand - fluxes[i], s - sum(fluxes))
    return fluxes
