"""Second order: all roads send one share of their demands, with each supply taken for the lowest w."""


def solve(problem):
    slowest = min(road.w for road in problem.incoming)
    share = 1
    for j in range(len(problem.outgoing)):
        load = sum(row[j] * demand for row, demand in zip(problem.distribution, problem.demands, strict=True))
        if load > 0:
            share = min(share, problem.supply(j, slowest) / load)
    return [share * demand for demand in problem.demands]
