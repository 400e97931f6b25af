"""A family of cases along which no constant C will do."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from model.numbers.exact import EXACT
from model.numbers.reading import read_number
from reports.blocks import Beside, Block, Heading, Line, Table, in_full
from reports.figures.scene import Axis, Dots, Figure, Lines
from reports.typeset.numbers import decimal_form, lowered, sketch


def _place(witness: dict[str, Any], path: str) -> tuple[str, Any]:
    """The name and the value of the number at a path such as `incoming.1.rho`."""
    keys, found = path.split("."), witness
    for key in keys:
        found = found[int(key) - 1] if isinstance(found, list) else found[key]
    if keys[0] == "other":
        name, found = _place(witness["other"], path.removeprefix("other."))
        return f"{name} of the other data", found
    sign = {"rho": "ρ", "dq": "Δq"}.get(keys[-1], keys[-1])
    if keys[0] == "wave":
        return f"{sign} of the wave", found
    if keys[0] in ("incoming", "outgoing") and len(keys) == 3:
        return sign + lowered(int(keys[1]) + len(witness["incoming"]) * (keys[0] == "outgoing")), found
    if keys[0] == "incoming" and keys[2] == "further":
        return f"{sign}{lowered(int(keys[1]))}, further piece {keys[3]}", found
    return path, found


def family_blocks(witness: dict[str, Any]) -> Iterator[Block]:
    yield Heading("No constant will do")
    yield (
        "The case above is the member ε = 1 of a family with the same model, A and p. The numbers below move "
        "on a straight line to their limits at ε = 0. With ε as an infinitesimal, and no rounding, the "
        "ratio of the two sides is shown to exceed ε to the power −1/4 for all small ε, so it is unbounded."
    )
    moves: list[list[Line]] = []
    for path, limit in witness["family"]["limit"].items():
        name, start = _place(witness, path)
        moves.append([name, *(in_full(sketch(read_number(x), EXACT)) for x in (start, limit))])
    yield Table(["", "at ε = 1", "at ε = 0"], moves)
    if members := _members(witness):
        rows = [[decimal_form(x) for x in member] for member in members]
        yield Beside([Table(["ε", "left side", "right side", "ratio"], rows), *ratio_figures(witness)])


def _members(witness: dict[str, Any]) -> list[tuple[Decimal, ...]]:
    found = (
        [Decimal(m[key]) for key in ("epsilon", "lhs", "rhs")] for m in witness["sides"].get("along", ())
    )
    return [(epsilon, lhs, rhs, lhs / rhs if rhs else Decimal("inf")) for epsilon, lhs, rhs in found]


def ratio_figures(witness: dict[str, Any]) -> list[Figure]:
    points = [(float(member[0]), float(member[3])) for member in _members(witness) if member[2] > 0]
    axes = Axis("ε", log=True), Axis("left side ÷ right side", log=True)
    marks = Lines([points], colour="red"), Dots(points, colour="red")
    return [Figure("The ratio against ε. C would have to lie above every point.", *axes, marks, 0.5)] * bool(
        points
    )
