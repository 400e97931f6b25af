"""A road as a file states it: a state next to its junction, and further states by their distance from it."""

from dataclasses import dataclass, replace
from typing import Any

from cases.fields import each, optional, required, word
from cases.points import Point, read_point
from model.errors import InputError, located
from model.flux.diagram import Diagram
from model.numbers.backend import Exact
from model.numbers.reading import read_number
from model.tracking.network import Profile, Road


@dataclass(frozen=True)
class RoadData:
    points: tuple[Point, ...]
    distances: tuple[Exact, ...]
    """Where each point but the first takes over."""
    length: Exact | None = None
    name: str = ""
    field: str = ""
    """Its place in the file, for messages."""

    def placed(self, field: str, name: str) -> "RoadData":
        return replace(self, field=field, name=name)

    def check_ends(self, junctions: int) -> None:
        if junctions == 0:
            raise InputError(f"no junction lists {self.name!r} among its roads")
        if junctions == 2 and self.length is None:
            raise InputError("is missing; a road between two junctions needs one", "length")
        if junctions == 1 and self.length is not None:
            raise InputError("a road with a junction at one end only is endless; leave this out", "length")

    def road(self, diagram: Diagram, has_start: bool) -> Road:
        """Distances run from the junction at the road's start, or if there is none, back from its end."""
        number, states = diagram.numbers.number, []
        for k, point in enumerate(self.points):
            with located(f"{self.field}.further[{k}]" if k else self.field):
                states.append(point.state(diagram))
        if has_start:
            data = Profile(tuple(states), tuple(map(number, self.distances)))
            return Road(self.name, data, diagram.zero, None if self.length is None else number(self.length))
        data = Profile(tuple(reversed(states)), tuple(number(-d) for d in reversed(self.distances)))
        return Road(self.name, data, None, diagram.zero)


def read_road(data: Any, named: bool = False) -> RoadData:
    first = read_point(data, ("further", "lanes", *(("name", "length") if named else ())))
    further = each(data, "further", _piece) if "further" in data else ()
    distances, length = tuple(distance for distance, _ in further), optional(data, "length", read_number)
    for k, (nearer, distance) in enumerate(zip((0, *distances), distances, strict=False), 1):
        if distance <= nearer:
            cause = "must be greater than the one before it" if k > 1 else "must be positive"
            raise InputError(cause, f"further[{k}].distance")
    if length is not None and length <= (0, *distances)[-1]:
        raise InputError("must be positive, and greater than each distance in `further`", "length")
    name = required(data, "name", word) if named else ""
    others = (replace(point, lanes=first.lanes) for _, point in further)
    return RoadData((first, *others), distances, length, name)


def _piece(data: Any) -> tuple[Exact, Point]:
    point = read_point(data, ("distance",))
    return required(data, "distance", read_number), point
