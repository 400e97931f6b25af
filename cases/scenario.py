"""Scenarios: a junction, the states on its roads, and perhaps a wave."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, cast

from cases.fields import check_format, each, listed, optional, required, table, whole_number, word
from cases.files import read_data
from cases.model_file import find_model, is_model_file
from cases.points import Point as Point
from cases.points import read_point as read_point
from model.aprsom import aprsom
from model.errors import InputError, located
from model.flux.diagram import Diagram, Lanes, State
from model.flux.spec import ModelSpec
from model.interaction import Interaction, relax, send_wave
from model.junction import MAX_ROADS, Junction, Mode, Solution, Solver
from model.numbers.backend import Exact
from model.numbers.reading import read_rational
from model.numbers.simplest import as_exact

KEYS = ("format", "model", "incoming", "outgoing", "junction", "wave", "track")
WITNESS_KEYS = ("claim", "shape", "solver", "definition", "family", "sides", "other", "answer", "floats")
"""A witness is a scenario too, so these may stand beside the scenario's own keys."""


@dataclass(frozen=True)
class Scenario:
    model: ModelSpec
    junction: Junction
    roads: tuple[Point, ...]
    wave: tuple[int, Point] | None = None
    """The road, counted from 0, and the state behind the wave."""

    @property
    def lanes(self) -> tuple[Lanes, ...]:
        return tuple(road.lanes for road in self.roads)

    def states(self, diagram: Diagram) -> list[State]:
        if diagram.defect:
            raise InputError(diagram.defect, "model")
        n, states = self.junction.shape.n, []
        for road, point in enumerate(self.roads):
            with located(f"incoming[{road + 1}]" if road < n else f"outgoing[{road - n + 1}]"):
                states.append(point.state(diagram))
        return states

    def equilibrium(self, diagram: Diagram, solver: Solver = aprsom) -> Solution:
        return relax(diagram, self.junction, self.states(diagram), solver)

    def interact(
        self, diagram: Diagram, solver: Solver = aprsom, before: Solution | None = None
    ) -> Interaction:
        """Relax the states to an equilibrium, unless that is given as `before`, and then send the wave."""
        if self.wave is None:
            raise InputError("is missing", "wave")
        road, point = self.wave
        before = before or self.equilibrium(diagram, solver)
        with located("wave"):
            wave = point.wave(diagram, before.states[road], road < before.n)
        return send_wave(diagram, self.junction, before, road, wave, solver)


def load_scenario(path: Path) -> Scenario:
    with located(file=str(path)):
        return read_scenario(read_data(path), path.parent)


def read_scenario(data: dict[str, Any], folder: Path = Path()) -> Scenario:
    if is_model_file(data):
        raise InputError(
            'is a model file, and a scenario is needed here; it names its model by model = "FILE"'
        )
    fields = table(data, KEYS + WITNESS_KEYS if "claim" in data else KEYS)
    check_format(fields)
    model = required(fields, "model", lambda reference: find_model(reference, folder))
    junction = required(fields, "junction", read_junction)
    for side, expected in zip(("incoming", "outgoing"), junction.shape, strict=True):
        if (count := len(required(fields, side, listed))) != expected:
            raise InputError(f"has {count} roads, but the junction's distribution has {expected}", side)
    roads = each(fields, "incoming", read_point) + each(fields, "outgoing", read_point)
    return Scenario(model, junction, roads, optional(fields, "wave", lambda entry: _wave(entry, len(roads))))


def read_junction(data: object, also: Sequence[str] = ()) -> Junction:
    fields = table(data, ("priority", "distribution", "mode", *also))
    for key in ("priority", "distribution"):
        required(fields, key, _one_per_road)
    return Junction(
        each(fields, "priority", read_rational),
        each(fields, "distribution", lambda row: tuple(map(read_rational, _one_per_road(row)))),
        cast(Mode, (optional(fields, "mode", word) or "").lower() if "mode" in fields else "adaptive"),
    )


def _one_per_road(value: object) -> list[Any]:
    if len(entries := listed(value)) > MAX_ROADS:
        raise InputError(f"a junction has at most {MAX_ROADS} roads on each side")
    return entries


def _wave(data: Any, roads: int) -> tuple[int, Point]:
    point = read_point(data, ("road", "dq"))
    road = required(data, "road", whole_number)
    if not 1 <= road <= roads:
        raise InputError(f"must lie between 1 and {roads}", "road")
    return road - 1, point


def scenario_data(
    junction: Junction, states: Sequence[tuple[Exact, Exact]], lanes: Sequence[Lanes] = ()
) -> dict[str, Any]:
    """The junction and the pairs (ρ, w) in the shape of a scenario file, numbers not yet spelled out."""
    roads: list[dict[str, Any]] = [{"rho": rho, "w": w} for rho, w in states]
    if any(count != 1 for count in lanes):
        roads = [road | {"lanes": count} for road, count in zip(roads, lanes, strict=True)]
    n = junction.shape.n
    rule = {"priority": list(junction.priority), "distribution": [list(row) for row in junction.distribution]}
    return {"incoming": roads[:n], "outgoing": roads[n:], "junction": rule | {"mode": junction.mode}}


def case_of(junction: Junction, states: Sequence[State]) -> dict[str, Any]:
    """The same for states of any back end."""
    pairs = [(as_exact(state.rho), as_exact(state.w)) for state in states]
    return scenario_data(junction, pairs, [state.lanes for state in states])
