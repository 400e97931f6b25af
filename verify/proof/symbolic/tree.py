"""The tree of paths, and one run's way through it."""

from collections.abc import Callable, Generator, Hashable
from typing import Any, NamedTuple

from verify.proof.symbolic.oracle import Conflict, GiveUp, Point
from verify.proof.symbolic.signs import Literal, Signs

FICKLE = "the code does not take the same path twice"


class Stop(BaseException):
    """The run cannot follow this path, for the reason given. A proof must show that no input takes it."""


class NoMore(BaseException):
    """Ends a run that has no path of its own."""


class Path:
    """The inputs at which some polynomials have these signs."""

    __slots__ = ("forks", "notes", "outcomes", "point", "sides", "signs", "steps")

    def __init__(
        self, signs: Signs, point: Point | None = None, forks: int = 0, notes: tuple[Any, ...] = ()
    ) -> None:
        self.signs, self.point, self.forks, self.notes = signs, point, forks, notes
        self.sides: dict[Literal, tuple[list[tuple[bool, Path]], list[Conflict]]] = {}
        self.steps: dict[Hashable, Any] = {}
        """What else was worked out here, so that the next run to come this way does the same."""
        self.outcomes: dict[Hashable, Outcomes] = {}


class Outcomes(NamedTuple):
    """Of one call, as far as they have been worked out."""

    found: list[tuple[Path, Any]]
    rest: Generator[tuple[Path, Any], None, None]
    conflicts: set[Conflict]


Script = list[tuple[object, int]]
"""Each fork on the way, and the side to take."""


class Run:
    """At each fork it takes the side in `script`, and beyond that the first."""

    def __init__(self, path: Path, script: Script, waiting: list[Script], used: set[Conflict]) -> None:
        self.path, self.script, self.waiting, self.conflicts = path, script, waiting, used
        self.taken: Script = []
        self.stop: BaseException | None = None

    def choose(self, fork: object, has_next: Callable[[int], bool]) -> int:
        depth = len(self.taken)
        expected, side = self.script[depth] if depth < len(self.script) else (fork, 0)
        if expected is not fork:
            self.stop = GiveUp(FICKLE)
            raise self.stop
        if depth + 1 >= len(self.script) and has_next(side):
            self.waiting.append([*self.taken, (fork, side + 1)])
        self.taken.append((fork, side))
        return side
