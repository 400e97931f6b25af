"""The field's node models, each a function of the public protocol. docs/node-models.md defines them."""

from model.numbers.backend import Real
from verify.solvers.problem import Problem
from verify.solvers.simplex import Programme


def proportional(problem: Problem) -> list[Real]:
    """Priorities in proportion to the demands: each road sends the same share of its own."""
    share = 1
    for j in range(len(problem.outgoing)):
        q, w = problem.inflow(j, problem.demands)
        if q != 0:
            share = min(share, problem.supply(j, w) / q)
    return [share * demand for demand in problem.demands]


def soft(problem: Problem) -> list[Real]:
    """The fluxes q_i = min(d_i, h·p_i) grow with h, and a full exit stops only the roads that feed it."""
    p, alpha, demands = problem.priority, problem.distribution, problem.demands
    roads, exits = range(len(p)), range(len(problem.outgoing))
    fluxes: list[Real] = [0] * len(p)
    growing, h = [i for i in roads if p[i] > 0], 0
    while growing:
        rates = [p[i] if i in growing else 0 for i in roads]
        stops = [(demands[i] / p[i], i, demands[i]) for i in growing]
        for j in exits:
            if (level := problem.fill_level(j, fluxes, rates, h)) is not None:
                stops += [(level, i, level * p[i]) for i in growing if alpha[i][j] > 0]
        h = min(level for level, _, _ in stops)
        for level, i, flux in stops:
            if i in growing and level == h:
                fluxes[i] = flux
                growing.remove(i)
    return fluxes


def max_flux(problem: Problem) -> list[Real]:
    """The largest Γ, with each supply taken for the slowest drivers that may turn into the road.

    Among the fluxes that give it, the least q_i/p_i is made as large as it can be, then the next, and so on.
    Roads without priority come last, with equal weights.
    """
    p, alpha, roads = problem.junction.priority, problem.junction.distribution, range(len(problem.incoming))
    limits = [([int(k == i) for k in roads], problem.demands[i]) for i in roads]
    for j, shares in enumerate(zip(*alpha, strict=True)):
        if feeding := [road.w for road, share in zip(problem.incoming, shares, strict=True) if share > 0]:
            limits.append((list(shares), problem.supply(j, min(feeding))))
    programme = Programme(limits)
    programme.maximise_sum()
    programme.raise_in_ratio(p)
    programme.raise_in_ratio([int(share == 0) for share in p])
    return programme.solution()
