"""Scenarios: a junction, the states on its roads, and perhaps a wave."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, cast

from cases.fields import each, listed, optional, required, table, text, whole_number
from cases.files import read_data
from cases.model_file import find_model
from model.aprsom import aprsom
from model.errors import InputError, located
from model.flux.diagram import Diagram, State
from model.flux.spec import ModelSpec
from model.interaction import Interaction, relax, send_wave
from model.junction import Junction, Mode, Solver
from model.numbers.backend import Exact
from model.numbers.reading import read_number, read_rational

KEYS = ("format", "model", "incoming", "outgoing", "junction", "wave", "track")
WITNESS_KEYS = ("claim", "shape", "solver", "definition", "family", "sides", "other", "answer", "floats")
"""A witness is a scenario too, so these may stand beside the scenario's own keys."""


@dataclass(frozen=True)
class Point:
    """A state as it is given. Only a wave may leave out one of the two."""

    rho: Exact | None
    w: Exact | None

    def state(self, diagram: Diagram) -> State:
        numbers = diagram.numbers
        for name, value in (("rho", self.rho), ("w", self.w)):
            if value is None:
                raise InputError("is missing", name)
        rho, w = numbers.number(self.rho), numbers.number(self.w)
        return checked_state(diagram, rho, w)


def checked_state(diagram: Diagram, rho: Any, w: Any) -> State:
    compare, model = diagram.numbers.compare, diagram.model
    if compare(w, diagram.w_low) < 0 or compare(w, diagram.w_high) > 0:
        raise InputError(f"{float(w):g} lies outside the model's range [{model.w_low}, {model.w_high}]", "w")
    if compare(rho, 0) < 0:
        raise InputError(f"{float(rho):g} is negative", "rho")
    if compare(rho, diagram.rho_max(w)) > 0:
        raise InputError(f"{float(rho):g} is above the jam density {float(diagram.rho_max(w)):g}", "rho")
    return diagram.state(rho, w)


@dataclass(frozen=True)
class Scenario:
    model: ModelSpec
    junction: Junction
    roads: tuple[Point, ...]
    wave: tuple[int, Point] | None = None
    """The road, counted from 0, and the state behind the wave."""

    def states(self, diagram: Diagram) -> list[State]:
        n, states = self.junction.shape.n, []
        for road, point in enumerate(self.roads):
            with located(f"incoming[{road + 1}]" if road < n else f"outgoing[{road - n + 1}]"):
                states.append(point.state(diagram))
        return states

    def interact(self, diagram: Diagram, solver: Solver = aprsom) -> Interaction:
        """Relax the states to an equilibrium, then send the wave."""
        if self.wave is None:
            raise InputError("is missing", "wave")
        road, point = self.wave
        before = relax(diagram, self.junction, self.states(diagram), solver)
        settled, number = before.states[road], diagram.numbers.number
        with located("wave"):
            w = settled.w if point.w is None else number(point.w)
            wave = checked_state(diagram, diagram.zero if point.rho is None else number(point.rho), w)
        if point.rho is None:
            wave = diagram.state_at_speed(w, settled.v)
        return send_wave(diagram, self.junction, before, road, wave, solver)


def load_scenario(path: Path) -> Scenario:
    with located(file=str(path)):
        return read_scenario(read_data(path), path.parent)


def read_scenario(data: dict[str, Any], folder: Path = Path()) -> Scenario:
    fields = table(data, KEYS + WITNESS_KEYS if "claim" in data else KEYS)
    model = required(fields, "model", lambda reference: find_model(reference, folder))
    junction = required(fields, "junction", read_junction)
    roads = {side: each(fields, side, read_point) for side in ("incoming", "outgoing")}
    for (side, points), expected in zip(roads.items(), junction.shape, strict=True):
        if len(points) != expected:
            raise InputError(f"has {len(points)} roads, but the junction's distribution has {expected}", side)
    wave = optional(fields, "wave", lambda entry: _wave(entry, sum(junction.shape)))
    return Scenario(model, junction, roads["incoming"] + roads["outgoing"], wave)


def read_junction(data: object, also: Sequence[str] = ()) -> Junction:
    fields = table(data, ("priority", "distribution", "mode", *also))
    return Junction(
        each(fields, "priority", read_rational),
        each(fields, "distribution", lambda row: tuple(map(read_rational, listed(row)))),
        cast(Mode, optional(fields, "mode", text) or "adaptive"),
    )


def read_point(data: object, also: Sequence[str] = ("further",)) -> Point:
    """`also` names the keys beside the state's own that are the caller's business."""
    fields = table(data, ("rho", "w", *also))
    return Point(optional(fields, "rho", read_number), optional(fields, "w", read_number))


def _wave(data: Any, roads: int) -> tuple[int, Point]:
    point = read_point(data, ("road",))
    road = required(data, "road", whole_number)
    if not 1 <= road <= roads:
        raise InputError(f"must lie between 1 and {roads}", "road")
    return road - 1, point


def scenario_data(junction: Junction, states: Sequence[tuple[Exact, Exact]]) -> dict[str, Any]:
    """The junction and the pairs (ρ, w) in the shape of a scenario file, numbers not yet spelled out."""
    roads, n = [{"rho": rho, "w": w} for rho, w in states], junction.shape.n
    rule = {"priority": list(junction.priority), "distribution": [list(row) for row in junction.distribution]}
    return {"incoming": roads[:n], "outgoing": roads[n:], "junction": rule | {"mode": junction.mode}}
