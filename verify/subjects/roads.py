"""Recipes for the quantities that come one to a road, shared by the subjects about junctions."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

from model.shape import Shape

Recipes = dict[str, Callable[[Any], Any]]


def per_road(name: str, roads: Iterable[int], recipe: Callable[[int, Any], Any]) -> Recipes:
    """`name1`, `name2` and so on. The recipe gets the road counted from 0."""
    return {f"{name}{road}": partial(recipe, road - 1) for road in roads}


def state_recipes(shape: Shape, suffix: str, states: Callable[[Any], Any]) -> Recipes:
    def field(name: str, road: int, source: Any) -> Any:
        return getattr(states(source)[road], name)

    roads = [*shape.incoming, *shape.outgoing]
    tables = (per_road(name + suffix, roads, partial(field, name)) for name in ("rho", "w", "v", "q"))
    return {name: recipe for table in tables for name, recipe in table.items()}


def junction_recipes(shape: Shape) -> Recipes:
    """p1, a31, lanes1, wL and wR, from a source that has `junction`, `diagram` and `road`."""

    def alpha(j: int, i: int, source: Any) -> Any:
        return source.diagram.numbers.number(source.junction.distribution[i][j - shape.n - 1])

    recipes: Recipes = {"wL": lambda s: s.diagram.w_low, "wR": lambda s: s.diagram.w_high}
    recipes |= per_road("p", shape.incoming, lambda i, s: s.diagram.numbers.number(s.junction.priority[i]))
    roads = [*shape.incoming, *shape.outgoing]
    recipes |= per_road("lanes", roads, lambda k, s: s.diagram.numbers.number(s.road(k).lanes))
    for j in shape.outgoing:
        recipes |= per_road(f"a{j}", shape.incoming, partial(alpha, j))
    return recipes
