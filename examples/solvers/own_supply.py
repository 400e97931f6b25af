"""Priorities that adapt, with each supply taken at the outgoing road's own w. That breaks Def. 3.2."""


def solve(problem):
    p, alpha, demands = problem.priority, problem.distribution, problem.demands
    room = [problem.supply(j, road.w) for j, road in enumerate(problem.outgoing)]
    fluxes = [0] * len(p)
    growing = [i for i in range(len(p)) if p[i] > 0]
    while growing:
        rates = [sum(alpha[i][j] * p[i] for i in growing) for j in range(len(room))]
        to_demand = min((demands[i] - fluxes[i]) / p[i] for i in growing)
        to_supply = min(left / rate for left, rate in zip(room, rates, strict=True) if rate > 0)
        step = min(to_demand, to_supply)
        served = [i for i in growing if (demands[i] - fluxes[i]) / p[i] == step]
        for i in growing:
            fluxes[i] += step * p[i]
        room = [left - step * rate for left, rate in zip(room, rates, strict=True)]
        growing = [i for i in growing if i not in served and step < to_supply]
    return fluxes
