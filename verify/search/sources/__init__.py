"""Sources of cases. Each turns a point, which is a kind and a few whole numbers, into trials; and no more."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple

from verify.subjects import Case, Setting


class Point(NamedTuple):
    kind: int
    rungs: tuple[int, ...]
    """Each is below `RUNGS`. Points with nearby rungs should give nearby cases, so that a climb can work."""


class Trial(NamedTuple):
    cell: str
    quantities: Mapping[str, Any]
    case: Callable[[], Case]
    """Builds the case with exact numbers, should it turn out to be a lead."""


@dataclass(frozen=True)
class Source:
    """A point is the same case in every back end, so a lead can be built again with more digits."""

    size: ClassVar[int] = 2
    """How many rungs a point has."""
    kinds: ClassVar[int] = 1
    only_seeds: ClassVar[bool] = False
    """True if the rungs only seed a generator, so that no care in drawing them is of use."""
    rebuilds: ClassVar[bool] = True
    """False if the case is made in floats whatever the back end."""
    part: ClassVar[int] = 30
    """How many points are tried before the leads are followed."""

    def trials(self, point: Point, setting: Setting, only: str | None = None) -> Iterable[Trial]:
        """With `only`, trials of other cells may be left out."""
        raise NotImplementedError

    def own(self, point: Point) -> str | None:
        """The `only` to which a climb from the point keeps."""
        return None

    def is_fine(self, point: Point) -> bool:
        """Whether it lies too close to a limit for floats."""
        return False

    def plainer(self, point: Point) -> list[Point]:
        """Like points that cost exact arithmetic less."""
        return []

    def tamed(self, point: Point) -> list[Point]:
        """Points like it, but far enough from any limit for floats to follow a family from there."""
        return [point]

    def nearer(self, point: Point, factor: int, setting: Setting) -> Iterable[Trial]:
        """The trials of the point, moved by this factor toward the limits that it is close to."""
        return ()
