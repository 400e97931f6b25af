"""The case that shows a proof's hypotheses can be met, in a line."""

import json
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

from reports.blocks import Block, Code, Formula, joined
from reports.typeset.numbers import lowered

_OPENING = "The hypotheses are met "
_SIGNS = {"rho": "ρ", "dq": "Δq"}
_SCENARIO = {"incoming", "outgoing", "junction", "wave"}


def example_blocks(case: dict[str, Any]) -> list[Block]:
    """A kind of case that has no short form is shown as it is stored."""
    with suppress(LookupError, TypeError, AttributeError):
        if case.keys() == {"point"}:
            values = joined(Formula(f"{name} == ({value})") for name, value in case["point"].items())
            return [(f"{_OPENING}at ", *values, ".")]
        if case.keys() <= _SCENARIO:
            return [f"{_OPENING}by {_scenario(case)}."]
    return [f"{_OPENING}by this case:", Code(json.dumps(case, ensure_ascii=False))]


def _scenario(case: dict[str, Any]) -> str:
    roads, junction = [*case["incoming"], *case["outgoing"]], case["junction"]
    if all(road.keys() == {"rho", "w"} for road in roads):
        states = ", ".join(_vector((road["rho"], road["w"])) for road in roads)
        text = f"(ρ, w) = {states} on roads 1 to {len(roads)}"
    elif all(road.keys() == {"rho"} for road in roads):
        text = f"ρ = {', '.join(road['rho'] for road in roads)} on roads 1 to {len(roads)}"
    else:
        text = "; ".join(_state(road, lowered(k)) for k, road in enumerate(roads, 1))
    rows = ", ".join(map(_vector, junction["distribution"]))
    text += f"; p = {_vector(junction['priority'])}; A with rows {rows}"
    if junction.get("mode") == "strict":
        text += "; strict priorities"
    if wave := case.get("wave"):
        text += f"; once at equilibrium, a wave with {_state(wave)} on road {wave['road']}"
    return text


def _vector(values: Iterable[object]) -> str:
    return f"({', '.join(map(str, values))})"


def _state(state: dict[str, Any], index: str = "") -> str:
    return ", ".join(f"{_SIGNS.get(key, key)}{index} = {x}" for key, x in state.items() if key != "road")
