"""Strict priority as a simulator might write it: in floats, by bisection."""

TOLERANCE = 1e-9


def solve(problem):
    def fluxes(h):
        return [h * p for p in problem.priority]

    def fits(h):
        inflows = (problem.inflow(j, fluxes(h)) for j in range(len(problem.outgoing)))
        return all(q <= problem.supply(j, w) for j, (q, w) in enumerate(inflows))

    low, high = 0.0, min(d / p for d, p in zip(problem.demands, problem.priority, strict=True) if p > 0)
    if fits(high):
        return fluxes(high)
    if not fits(1e-30):
        return fluxes(low)
    while high - low > 1e-12 * high:
        middle = (low + high) / 2
        low, high = (middle, high) if fits(middle) else (low, middle)
    return fluxes(low)
