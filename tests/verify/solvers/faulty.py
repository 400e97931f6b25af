"""Junction solvers with the slips that an implementer of §4 might make. Each is APRSOM but for one thing."""

from dataclasses import replace
from fractions import Fraction

from model.aprsom import aprsom
from verify.solvers.problem import Problem


def faithful(problem):
    solution = aprsom(problem.diagram, problem.junction, problem.data)
    return [state.q for state in solution.states[: solution.n]]


def _with(problem, **changes):
    return Problem(problem.diagram, replace(problem.junction, **changes), problem.data)


def _grown(problem, limit):
    """§4's steps. `limit(j, fixed, rates, h)` is the h at which outgoing road j is full."""
    p, demands = problem.priority, problem.demands
    growing = [i for i in range(len(p)) if p[i] > 0 and demands[i] > 0]
    fixed, h = [0] * len(p), 0
    while growing:
        rates = [p[i] * (i in growing) for i in range(len(p))]
        fed = [j for j in range(len(problem.outgoing)) if problem.inflow(j, rates)[0] > 0]
        full = min(limit(j, fixed, rates, h) for j in fed)
        first = min(growing, key=lambda i: demands[i] / p[i])
        h = demands[first] / p[first]
        if problem.diagram.numbers.compare(full, h) <= 0:
            return [q + rate * full for q, rate in zip(fixed, rates, strict=True)]
        fixed[first] = demands[first]
        growing.remove(first)
    return fixed


def _root(problem, j, fixed, rates, h):
    (base, w_base), (slope, w) = problem.inflow(j, fixed), problem.inflow(j, rates)
    if base == 0 or w_base == w:
        return (problem.supply(j, w) - base) / slope
    psi = problem.diagram.saturation(problem.outgoing[j].v, base + slope * h, w, base * (w_base - w))
    return (psi - base) / slope


def stepwise(problem):
    """No slip: the frame that the others share."""
    return _grown(problem, lambda *step: _root(problem, *step))


def takes_the_wrong_root(problem):
    """Takes the smallest root from h = 0 on, and not from the previous step on."""

    def limit(j, fixed, rates, h):
        q, w = problem.inflow(j, fixed)
        if q <= problem.supply(j, w):
            return _root(problem, j, fixed, rates, h)
        (slope, w_limit), v = problem.inflow(j, rates), problem.outgoing[j].v
        roots = problem.diagram.numbers.roots([v * q * (w_limit - w), v * (v - w_limit), 1])  # for ARZ
        return max(0, (roots[0] - q) / slope) if roots else h

    return _grown(problem, limit)


def keeps_the_first_mixture(problem):
    """Never works ŵ out again after the first step."""

    def limit(j, fixed, rates, h):
        supply = problem.supply(j, problem.inflow(j, problem.priority)[1])
        return (supply - problem.inflow(j, fixed)[0]) / problem.inflow(j, rates)[0]

    return _grown(problem, limit)


def takes_the_supply_at_its_own_w(problem):
    def limit(j, fixed, rates, h):
        supply = problem.supply(j, problem.outgoing[j].w)
        return (supply - problem.inflow(j, fixed)[0]) / problem.inflow(j, rates)[0]

    return _grown(problem, limit)


def ignores_the_third_incoming_road(problem):
    first, second, *rest = problem.junction.priority
    total = first + second
    return faithful(_with(problem, priority=(first / total, second / total, *[Fraction(0)] * len(rest))))


def depends_on_road_order(problem):
    """Gives the highest priority to the first road, whichever road it belongs to."""
    return faithful(_with(problem, priority=tuple(sorted(problem.junction.priority, reverse=True))))


def never_adapts(problem):
    return faithful(_with(problem, mode="strict"))


def looks_at_one_outgoing_road(problem):
    return _grown(problem, lambda j, *step: _root(problem, 0, *step))


def takes_the_flux_for_the_demand(problem):
    return [min(q, road.q) for q, road in zip(faithful(problem), problem.incoming, strict=True)]


def _states(problem):
    return problem.states(faithful(problem))


def averages_w_without_weights(problem):
    states, n = _states(problem), len(problem.incoming)
    w = sum(road.w for road in problem.incoming) / n
    top = problem.diagram.q_max(w)
    return states[:n] + [problem.diagram.free_state(min(state.q, top), w) for state in states[n:]]


def keeps_the_outgoing_w(problem):
    states, diagram = _states(problem), problem.diagram
    kept = zip(states[len(problem.incoming) :], problem.outgoing, strict=True)
    outgoing = [diagram.free_state(min(new.q, diagram.q_max(old.w)), old.w) for new, old in kept]
    return states[: len(problem.incoming)] + outgoing


def transposes_a(problem):
    fluxes, states, diagram = faithful(problem), _states(problem), problem.diagram
    for j, row in enumerate(problem.distribution, len(fluxes)):
        q, w = sum(alpha * q for alpha, q in zip(row, fluxes, strict=True)), states[j].w
        states[j] = diagram.free_state(min(q, diagram.q_max(w)), w)
    return states


def picks_the_free_branch_on_incoming_roads(problem):
    states, n = _states(problem), len(problem.incoming)
    return [problem.diagram.free_state(state.q, state.w) for state in states[:n]] + states[n:]


def picks_the_congested_branch_on_outgoing_roads(problem):
    states, n = _states(problem), len(problem.incoming)
    return states[:n] + [problem.diagram.congested_state(state.q, state.w) for state in states[n:]]


def divides_by_a_priority_of_zero(problem):
    min(d / p for d, p in zip(problem.demands, problem.priority, strict=True))
    return faithful(problem)


def faithful_in_floats(problem):
    return [float(q) for q in faithful(problem)]


def faithful_states_in_floats(problem):
    return [(float(state.rho), float(state.w)) for state in _states(problem)]


def leaks_in_floats(problem):
    states, n = faithful_states_in_floats(problem), len(problem.incoming)
    return states[:n] + [(0.999 * rho, w) for rho, w in states[n:]]
