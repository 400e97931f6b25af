"""The fluxes of the subject `junction`, and how they change when the solver is asked again."""

from dataclasses import replace
from functools import partial
from typing import Any, TypeAlias

from model.aprsom import mixture
from model.shape import Shape
from verify.solvers.flows import Flows
from verify.subjects.roads import Recipes, per_road

Source: TypeAlias = Any
"""That of `verify.subjects.junction`."""


def raised(road: int, source: Source) -> Flows:
    """With this demand or supply at capacity. An empty road with the highest w has that for all drivers."""
    diagram, data = source.road(road), list(source.data)
    if road < source.junction.shape.n:
        w = data[road].w
        data[road] = diagram.state(diagram.sigma(w), w)
    else:
        data[road] = diagram.state(diagram.zero, diagram.w_high)
    flows: Flows = replace(source, data=data).flows
    return flows


def swapped(road: int, source: Source) -> tuple[Flows, list[int]]:
    """With this road after the next, and the new place of each. Every order comes from such swaps."""
    junction, n = source.junction, source.junction.shape.n
    order = list(range(len(source.data)))
    order[road : road + 2] = road + 1, road
    reordered = replace(
        junction,
        priority=tuple(junction.priority[i] for i in order[:n]),
        distribution=tuple(tuple(junction.distribution[i][j - n] for j in order[n:]) for i in order[:n]),
    )
    again = replace(source, junction=reordered, data=[source.data[k] for k in order])
    return again.flows, order


def _data_distance(source: Source) -> Any:
    minus, pairs = source.diagram.numbers.difference, zip(source.data, source.other.data, strict=True)
    return sum(abs(minus(a.rho, b.rho)) + abs(minus(a.w, b.w)) for a, b in pairs)


def _turn(j: int, i: int, source: Source) -> Any:
    return source.flows.turn(i, j)


def _supply_for_all(j: int, source: Source) -> Any:
    """For the mix that would enter if each incoming road sent its whole demand."""
    problem = source.flows.problem
    streams = [
        (row[j] * source.diagram.demand(state), state.w)
        for row, state in zip(problem.distribution, problem.incoming, strict=True)
    ]
    entering = [(q, w) for q, w in streams if q > 0]
    return problem.supply(j, mixture(source.diagram, entering, problem.outgoing[j].w)[1])


def flow_recipes(shape: Shape) -> Recipes:
    ins, outs, n = shape.incoming, shape.outgoing, shape.n
    recipes: Recipes = {
        **per_road("f", ins, lambda i, s: s.flows.incoming[i]),
        **per_road("f", outs, lambda j, s: s.flows.outgoing[j - n]),
        **per_road("sh", outs, lambda j, s: s.flows.supply(j - n)),
        **per_road("s_all", outs, lambda j, s: _supply_for_all(j - n, s)),
        **per_road("qmaxh", outs, lambda j, s: s.road(j).q_max(s.flows.mix(j - n))),
        **per_road("raise_change", [*ins, *outs], lambda r, s: s.flows.change(raised(r, s))),
        **per_road("swap_change", [*ins[:-1], *outs[:-1]], lambda r, s: s.flows.change(*swapped(r, s))),
        "other_change": lambda s: s.flows.change(s.other.flows),
        "data_distance": _data_distance,
    }
    for j in outs:
        recipes |= per_road(f"f{j}", ins, partial(_turn, j - n - 1))
    return recipes
