"""What the prover and the run on symbols, which has a process of its own, tell each other."""

from dataclasses import dataclass, field
from typing import NamedTuple

from verify.job import Job
from verify.proof.smt.term import Term
from verify.solvers.snapshot import Snapshot
from verify.solvers.source import Source
from verify.subjects import Case

HOLDS, FAILS, SILENT, UNDEFINED = "holds", "fails", "silent", "undefined"
"""How a path can end, unless it is stopped. On a `SILENT` one the hypotheses are not met."""


class Request(NamedTuple):
    """Calls with equal tokens share their paths."""

    token: str
    job: Job
    code: tuple[Source, Snapshot] | None


class Closing(NamedTuple):
    """A formula that no input meets, and the lemmas whose instances are in it."""

    formula: Term
    grounds: set[str]


@dataclass
class Report:
    paths: int = 0
    is_closed: bool = False
    """Every path was followed to its end, and none is left open."""
    obstacle: str = ""
    """Why there is no proof."""
    leads: list[Case] = field(default_factory=list)
    is_false: bool = False
    """z3 has an exact point of the model at which the claim fails."""
    outcomes: set[str] = field(default_factory=set)
    """Of the paths that are not closed."""
    needs_example: bool = False
    example: Case | None = None
    calls_solver: bool = False
    closings: list[Closing] = field(default_factory=list)
    shortcuts: set[str] = field(default_factory=set)
