"""Address the numbers in a case by paths such as `incoming.1.rho`. Lists count from 1."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any, NamedTuple

from model.numbers.algebraic import Algebraic
from model.numbers.backend import Exact


def leaves(data: Any, prefix: str = "") -> dict[str, Exact]:
    """The exact numbers. Plain integers, such as a road's number, are not among them."""
    if isinstance(data, Fraction | Algebraic):
        return {prefix[:-1]: data}
    items = data.items() if isinstance(data, dict) else enumerate(data, 1) if isinstance(data, list) else ()
    return {path: x for key, value in items for path, x in leaves(value, f"{prefix}{key}.").items()}


def value_at(data: Any, path: str) -> Any:
    for key in path.split("."):
        data = data[int(key) - 1] if isinstance(data, list) else data[key]
    return data


def changed(data: Any, values: Mapping[str, Any]) -> Any:
    """A copy with these values in place."""
    for path, value in values.items():
        key, _, rest = path.partition(".")
        place: Any = int(key) - 1 if isinstance(data, list) else key
        data = data.copy()
        data[place] = changed(data[place], {rest: value}) if rest else value
    return data


class Direction(NamedTuple):
    """A one-parameter family: the straight line from `limit`, at ε = 0, to the case `start`, at ε = 1."""

    name: str
    start: dict[str, Any]
    limit: dict[str, Exact]

    def at(self, epsilon: Exact) -> dict[str, Any]:
        moved = {path: end + epsilon * (value_at(self.start, path) - end) for path, end in self.limit.items()}
        return changed(self.start, moved)  # type: ignore[no-any-return]
