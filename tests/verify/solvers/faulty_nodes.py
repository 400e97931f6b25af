"""Node models that each break a requirement. Most of them are `soft` but for one thing."""

from dataclasses import replace
from fractions import Fraction

from verify.solvers.node_models import soft


def _supplies(problem):
    return [problem.supply(j, road.w) for j, road in enumerate(problem.outgoing)]


def _with_priority(problem, weights):
    total = sum(weights)
    return replace(problem, junction=replace(problem.junction, priority=tuple(x / total for x in weights)))


def forgets_the_demand(problem):
    return [p * _supplies(problem)[0] for p in problem.priority]


def overruns_only_the_capacity(problem):
    """No state carries its fault, so it shows only in the fluxes as they are given."""
    (q,), (demand,) = soft(problem), problem.demands
    return [2 * q if q == demand == problem.capacities[0] else q]


def sends_traffic_backward(problem):
    """Gives road 2 what is left after road 1's whole demand, which may be less than nothing."""
    (first, second), (supply,) = problem.demands, _supplies(problem)
    return [first, min(second, supply - first)]


def gives_each_road_the_whole_supply(problem):
    return [min(demand, _supplies(problem)[0]) for demand in problem.demands]


def takes_a_free_exit_for_endless(problem):
    is_free = _supplies(problem)[0] == problem.capacities[-1]
    return list(problem.demands) if is_free else soft(problem)


def skips_an_exit_with_a_closed_turn(problem):
    is_closed = any(share == 0 for row in problem.distribution for share in row)
    return list(problem.demands) if is_closed else soft(problem)


def lets_each_turn_pass_by_itself(problem):
    """A full exit holds back only those who turn into it."""
    return [
        [min(share * demand, supply) for share, supply in zip(row, _supplies(problem), strict=True)]
        for row, demand in zip(problem.distribution, problem.demands, strict=True)
    ]


def splits_its_states_evenly(problem):
    m = len(problem.outgoing)
    even = replace(problem.junction, distribution=((Fraction(1, m),) * m,) * len(problem.incoming))
    return replace(problem, junction=even).states(soft(replace(problem, junction=even)))


def leaves_spare_supply_unused(problem):
    return [min(d, p * _supplies(problem)[0]) for d, p in zip(problem.demands, problem.priority, strict=True)]


def stops_all_at_one_full_exit(problem):
    fluxes, p = soft(problem), problem.priority
    held = [q / share for q, d, share in zip(fluxes, problem.demands, p, strict=True) if q < d and share > 0]
    return [min([q, *(h * share for h in held)]) for q, share in zip(fluxes, p, strict=True)]


def shares_equally(problem):
    return soft(_with_priority(problem, [Fraction(1)] * len(problem.incoming)))


def shares_by_demand(problem):
    total, supply = sum(problem.demands), _supplies(problem)[0]
    return [demand if total <= supply else demand * supply / total for demand in problem.demands]


def lets_a_roomy_exit_favour_a_road(problem):
    """Its priorities depend on a supply that need not be met."""
    is_roomy = min(_supplies(problem)) < max(_supplies(problem)) == problem.capacities[-1]
    return soft(_with_priority(problem, [p * p if is_roomy else p for p in problem.junction.priority]))


def hands_out_spare_supply_in_list_order(problem):
    """With two roads this is Daganzo's merge. With three, the first in the list gets what another leaves."""
    fluxes = leaves_spare_supply_unused(problem)
    for i, demand in enumerate(problem.demands):
        fluxes[i] = min(demand, fluxes[i] + _supplies(problem)[0] - sum(fluxes))
    return fluxes


def breaks_a_tie_of_priorities_by_order(problem):
    (supply,), fluxes = _supplies(problem), [0] * len(problem.incoming)
    for i in sorted(range(len(fluxes)), key=lambda i: -problem.priority[i]):
        fluxes[i] = min(problem.demands[i], supply - sum(fluxes))
    return fluxes


def looks_at_the_first_exit_alone(problem):
    (row,), (demand,) = problem.distribution, problem.demands
    return [min(demand, _supplies(problem)[0] / row[0]) if row[0] > 0 else demand]


def serves_the_larger_demand_first(problem):
    (supply,), fluxes = _supplies(problem), [0, 0]
    for i in sorted((0, 1), key=lambda i: -problem.demands[i]):
        fluxes[i] = min(problem.demands[i], supply - sum(fluxes))
    return fluxes


def drops_its_capacity_in_a_queue(problem):
    """By a hundredth, as soon as the demand exceeds the supply."""
    (demand,), (supply,) = problem.demands, _supplies(problem)
    return [demand if demand <= supply else supply * Fraction(99, 100)]


def slows_fast_drivers(problem):
    """Jumps in w alone."""
    (q,) = soft(problem)
    return [q * Fraction(9, 10) if problem.incoming[0].w > Fraction(17, 7) else q]


def is_steep_but_continuous(problem):
    """Its slope is a million, and a constant may be that large."""
    (q,), gate = soft(problem), 10**6 * (problem.incoming[0].rho - Fraction(1, 7))
    return [q * min(max(gate, 0), 1)]


def overlooks_light_traffic(problem):
    (q,) = soft(problem)
    return [q if problem.demands[0] > problem.capacities[0] / 1000 else 0]


def loses_a_thousandth_past_a_threshold(problem):
    (q,) = soft(problem)
    return [q * Fraction(999, 1000) if problem.incoming[0].rho > Fraction(3, 10) else q]


def rounds_to_three_decimals(problem):
    """A staircase, but only by rounding."""
    return [round(float(q), 3) for q in soft(problem)]
