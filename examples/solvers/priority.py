"""The first-order priority solver, in numpy: the fluxes grow in the ratio p until an exit is full."""

import numpy as np


def solve(problem):
    demand, p, turns = map(np.array, (problem.demands, problem.priority, problem.distribution))
    supply = np.array([problem.supply(j, road.w) for j, road in enumerate(problem.outgoing)])
    flux, growing = 0 * demand, p > 0
    while growing.any():
        room, rate = supply - flux @ turns, (p * growing) @ turns
        first = min(np.flatnonzero(growing), key=lambda i: demand[i] / p[i])
        if (demand[first] / p[first] * rate > room).any():
            return flux + min(room[rate > 0] / rate[rate > 0]) * p * growing
        flux[first], growing[first] = demand[first], False
    return flux
