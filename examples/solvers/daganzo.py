"""Daganzo's merge of two roads into one, from the cell transmission model. For a first-order model."""


def median(*three):
    return sorted(three)[1]


def solve(problem):
    (d1, d2), (p1, p2) = problem.demands, problem.priority
    supply = problem.supply(0, problem.outgoing[0].w)
    if d1 + d2 <= supply:
        return [d1, d2]
    return [median(d1, supply - d2, p1 * supply), median(d2, supply - d1, p2 * supply)]
