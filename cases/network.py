"""What `track` reads: a scenario with one junction, or a network of named roads and junctions."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

from cases.fields import check_format, each, required, table, whole_number, word
from cases.files import read_data
from cases.model_file import find_model, is_model_file
from cases.network_roads import RoadData, read_road
from cases.scenario import KEYS, WITNESS_KEYS, read_junction
from model.aprsom import aprsom
from model.errors import InputError, located
from model.flux.diagram import Diagram
from model.flux.spec import ModelSpec
from model.junction import Junction, Solver
from model.numbers.backend import Exact
from model.numbers.reading import read_number
from model.tracking.history import History
from model.tracking.limits import CEILINGS, Limits
from model.tracking.network import Network, Node
from model.tracking.tracker import track

NETWORK_KEYS = ("format", "model", "roads", "junctions", "track")
_SIDES = ("incoming", "outgoing")


@dataclass(frozen=True)
class CauchyProblem:
    """Its numbers are exact, so one problem can be tracked in any arithmetic."""

    model: ModelSpec
    roads: tuple[RoadData, ...]
    nodes: tuple[Node, ...]
    until: Exact
    step: Exact
    limits: Limits

    def network(self, diagram: Diagram) -> Network:
        if diagram.defect:
            raise InputError(diagram.defect, "model")
        starts = {road for node in self.nodes for road in node.outgoing}
        return Network(tuple(r.road(diagram, k in starts) for k, r in enumerate(self.roads)), self.nodes)

    def track(self, diagram: Diagram, solver: Solver = aprsom) -> History:
        until, step = map(diagram.numbers.number, (self.until, self.step))
        return track(diagram, self.network(diagram), until, step, solver, self.limits)


def load_problem(path: Path) -> CauchyProblem:
    with located(file=str(path)):
        return read_problem(read_data(path), path.parent)


def read_problem(data: dict[str, Any], folder: Path = Path()) -> CauchyProblem:
    if is_model_file(data):
        raise InputError('is a model file; a scenario or a network names it by model = "FILE"')
    is_network = "roads" in data or "junctions" in data
    known = table(data, (NETWORK_KEYS if is_network else KEYS) + (WITNESS_KEYS if "claim" in data else ()))
    if "wave" in known:
        raise InputError("is for `interact`; to track a wave, give its road a `further` entry", "wave")
    check_format(known)
    model = required(known, "model", lambda reference: find_model(reference, folder))
    roads, nodes = _network(known) if is_network else _one_junction(known)
    return CauchyProblem(model, roads, nodes, *required(known, "track", _settings))


def _positive(value: object) -> Exact:
    if (number := read_number(value)) <= 0:
        raise InputError("must be positive")
    return number


def _settings(data: object) -> tuple[Exact, Exact, Limits]:
    names = [field.name for field in fields(Limits)]
    known = table(data, ("until", "step", *names))
    limits = {name: required(known, name, whole_number) for name in names if name in known}
    for name, value in limits.items():
        if not 1 <= value <= (ceiling := getattr(CEILINGS, name)):
            raise InputError(f"must lie between 1 and {ceiling}", name)
    if (until := required(known, "until", read_number)) < 0:
        raise InputError("is negative", "until")
    return until, required(known, "step", _positive), Limits(**limits)


def _one_junction(data: dict[str, Any]) -> tuple[tuple[RoadData, ...], tuple[Node, ...]]:
    junction = required(data, "junction", read_junction)
    ins, outs = (each(data, side, read_road) for side in _SIDES)
    _check_shape(junction, ins, outs)
    places = [f"{side}[{k}]" for side, roads in zip(_SIDES, (ins, outs), strict=True) for k in _count(roads)]
    roads = [road.placed(places[k], str(k + 1)) for k, road in enumerate((*ins, *outs))]
    return tuple(roads), (Node("J", junction, tuple(range(len(ins))), tuple(range(len(ins), len(roads)))),)


def _count(entries: Sequence[object]) -> range:
    return range(1, len(entries) + 1)


def _check_shape(junction: Junction, *sides: Sequence[object]) -> None:
    for side, roads, expected in zip(_SIDES, sides, junction.shape, strict=True):
        if len(roads) != expected:
            raise InputError(f"has {len(roads)} roads, but the junction's distribution has {expected}", side)


def _network(data: dict[str, Any]) -> tuple[tuple[RoadData, ...], tuple[Node, ...]]:
    listed = each(data, "roads", lambda entry: read_road(entry, named=True))
    roads = tuple(road.placed(f"roads[{k}]", road.name) for k, road in enumerate(listed, 1))
    places = _places(roads, "roads")
    taken: dict[str, set[int]] = {side: set() for side in _SIDES}
    nodes = each(data, "junctions", lambda entry: _node(entry, places, taken))
    if not nodes:
        raise InputError("a network needs a junction", "junctions")
    _places(nodes, "junctions")
    for k, road in enumerate(roads):
        with located(road.field):
            road.check_ends(sum(k in used for used in taken.values()))
    return roads, nodes


def _places(entries: Sequence[RoadData | Node], key: str) -> dict[str, int]:
    places: dict[str, int] = {}
    for k, entry in enumerate(entries):
        if places.setdefault(entry.name, k) != k:
            raise InputError(f"{entry.name!r} is used twice", f"{key}[{k + 1}].name")
    return places


def _node(data: Any, places: dict[str, int], taken: dict[str, set[int]]) -> Node:
    junction = read_junction(data, ("name", *_SIDES))

    def road(side: str, value: object) -> int:
        if (name := word(value)) not in places:
            raise InputError(f"there is no road named {name!r}")
        if places[name] in taken[side]:
            raise InputError(f"{name!r} is already an {side} road; a road has one junction at each end")
        taken[side].add(places[name])
        return places[name]

    ins = each(data, "incoming", lambda value: road("incoming", value))
    outs = each(data, "outgoing", lambda value: road("outgoing", value))
    _check_shape(junction, ins, outs)
    return Node(required(data, "name", word), junction, ins, outs)
