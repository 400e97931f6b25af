"""Solvers that are easy to misjudge: right ones that round or use fractions, and wrong ones at a jam."""

from fractions import Fraction

import numpy as np


def node(problem):
    return min(problem.demands[0], problem.supply(0, problem.incoming[0].w))


def with_all_that_is_allowed(problem):
    """Half the node's flux, the long way round."""
    q, diagram, half = node(problem), problem.diagram, Fraction(1, 2)
    w = Fraction(diagram.model.w_high)
    for c in (Fraction(1, 7), 3):
        x = +q + 1
        assert c != x != c and (c < x) == (x > c) != (x <= c) == (c >= x) and min(c, x) < max(x, c)
        terms = [c + x, x + c, c - x, x - c, c * x, x * c, c / x, x / c, abs(-x), x**2, x**-1, x**0]
        plain = [float(c), float(x)]
        wanted = 2 * sum(plain) + (2 * plain[0] + 1 / plain[0] + 1 + plain[1]) * plain[1] + 1
        assert abs(float(sum(terms)) - wanted - (plain[0] + 1) / plain[1]) < 1e-9 * wanted
    small = Fraction(1, 100)
    for top in (w, int(w)):
        found = [
            *(method(top) for method in (diagram.sigma, diagram.q_max, diagram.rho_max)),
            *(method(x, top) for method in (diagram.velocity, diagram.flux) for x in (0, small)),
            *(method(x, w=top) for method in (diagram.free_density,) for x in (0, small)),
            *(diagram.congested_density(x, top) for x in (0, small)),
            problem.supply(0, top),
            *(value for x in (0, small) for value in problem.inflow(0, [x])),
            *(state.rho for x in (0, small) for state in problem.states([x])),
        ]
        assert all(isinstance(x, float) == isinstance(q, float) for x in found)
        assert all(x + q + half > 0 for x in found)
    return [q * half]


def a_fraction(problem):
    return [Fraction(1, 100)]


def fractions_as_states(problem):
    return [(Fraction(1, 100), problem.incoming[0].w), (0, int(problem.diagram.model.w_high))]


def fraction_bound(problem):
    (demand,) = problem.demands
    return [demand if demand > Fraction(1, 10) else node(problem)]


def light_traffic(problem):
    (demand,) = problem.demands
    if 0 < 200 * demand < 1:
        demand = (0 * demand + 1) / 200
    return [min(demand, problem.supply(0, problem.incoming[0].w))]


def jam_blind(problem):
    (shares,), (flux,) = problem.distribution, problem.demands
    for j, share in enumerate(shares):
        room = problem.supply(j, problem.incoming[0].w)
        if share > 0 and room > 0:
            flux = min(flux, room / share)
    return [flux]


def jam_blind_in_single(problem):
    return np.array([float(q) for q in jam_blind(problem)], dtype=np.float32)


def jam_blind_states(problem):
    states = problem.states(jam_blind(problem))
    return [old if old.v == 0 else new for old, new in zip(problem.data, states, strict=True)]


def drips(problem):
    idle = any(road.q == 0 for road in problem.data)
    return [node(problem) + idle * Fraction(1, 10**400)]


def single(problem):
    return np.array([float(node(problem))], dtype=np.float32)


def single_as_floats(problem):
    (_,), (_,) = problem.incoming, problem.outgoing
    return single(problem).tolist()


def single_as_fractions(problem):
    return [Fraction(q) for q in single(problem).tolist()]


def single_states(problem):
    return np.array([(float(s.rho), float(s.w)) for s in problem.states([node(problem)])], dtype=np.float32)


def half(problem):
    return single(problem).astype(np.float16)


def half_states(problem):
    return single_states(problem).astype(np.float16)


def half_through_states(problem):
    return problem.states(half(problem).tolist())


def four_decimals(problem):
    return [round(node(problem), 4)]


def six_digits(problem):
    return [float(f"{float(node(problem)):.6g}")]


def two_decimals(problem):
    return [round(node(problem), 2)]


def single_and_slow(problem):
    return single(problem) * np.float32(0.9999)


def single_and_leaky(problem):
    return single_states(problem) * np.array([[1, 1], [0.995, 1]], dtype=np.float32)


def single_with_a_least_flow(problem):
    return np.maximum(single(problem), np.float32(1e-4) * (problem.demands[0] > 0))
