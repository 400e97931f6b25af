"""The fluxes of the subject `junction`, and how they change when the solver is asked again."""

from dataclasses import replace
from functools import partial
from typing import Any, TypeAlias

from model.shape import Shape
from verify.subjects.roads import Recipes, per_road

Source: TypeAlias = Any
"""That of `verify.subjects.junction`."""


def _raise_change(road: int, source: Source) -> Any:
    """An empty road with the highest w takes in the capacity of all drivers."""
    diagram, data = source.road(road), list(source.data)
    if road < source.junction.shape.n:
        w = data[road].w
        data[road] = diagram.state(diagram.sigma(w), w)
    else:
        data[road] = diagram.state(diagram.zero, diagram.w_high)
    return source.flows.change(replace(source, data=data).flows)


def _swap_change(road: int, source: Source) -> Any:
    """Every order of the roads comes from swaps of neighbours."""
    junction, n = source.junction, source.junction.shape.n
    order = list(range(len(source.data)))
    order[road : road + 2] = road + 1, road
    swapped = replace(
        junction,
        priority=tuple(junction.priority[i] for i in order[:n]),
        distribution=tuple(tuple(junction.distribution[i][j - n] for j in order[n:]) for i in order[:n]),
    )
    again = replace(source, junction=swapped, data=[source.data[k] for k in order])
    return source.flows.change(again.flows, order)


def _data_distance(source: Source) -> Any:
    minus, pairs = source.diagram.numbers.difference, zip(source.data, source.other.data, strict=True)
    return sum(abs(minus(a.rho, b.rho)) + abs(minus(a.w, b.w)) for a, b in pairs)


def _turn(j: int, i: int, source: Source) -> Any:
    return source.flows.turn(i, j)


def flow_recipes(shape: Shape) -> Recipes:
    ins, outs, n = shape.incoming, shape.outgoing, shape.n
    recipes: Recipes = {
        **per_road("f", ins, lambda i, s: s.flows.incoming[i]),
        **per_road("f", outs, lambda j, s: s.flows.outgoing[j - n]),
        **per_road("sh", outs, lambda j, s: s.flows.supply(j - n)),
        **per_road("qmaxh", outs, lambda j, s: s.road(j).q_max(s.flows.mix(j - n))),
        **per_road("raise_change", [*ins, *outs], _raise_change),
        **per_road("swap_change", [*ins[:-1], *outs[:-1]], _swap_change),
        "other_change": lambda s: s.flows.change(s.other.flows),
        "data_distance": _data_distance,
    }
    for j in outs:
        recipes |= per_road(f"f{j}", ins, partial(_turn, j - n - 1))
    return recipes
