"""What an engine is asked, and the independent tasks it answers with."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from model.flux.spec import ModelSpec
from model.shape import Shape
from verify.claim import Claim
from verify.evidence import Findings
from verify.profiles import Profile


@dataclass(frozen=True)
class Job:
    model: ModelSpec
    shape: Shape
    profile: Profile
    seed: int = 0
    solver: str = "aprsom"
    cross_check: bool = False

    def seed_for(self, *purpose: object) -> int:
        """A seed that depends on the run's seed and the purpose, and on nothing else that runs."""
        digest = hashlib.sha256(repr((self.seed, *purpose)).encode()).digest()
        return int.from_bytes(digest[:8], "big")


@dataclass(frozen=True)
class Task:
    """`function(job, claims, *arguments)`, in any process and any order. All of it must pickle."""

    name: str
    """Unique within the job, and readable: it labels the progress bar and any failure."""
    function: Callable[..., Findings]
    job: Job
    claims: tuple[Claim, ...]
    arguments: tuple[Any, ...] = ()
    cost: float = 1.0
    """Rough seconds. Long tasks start first."""

    team: str = ""
    """Tasks of one team share what their process remembers, so one worker takes them in turn if it can."""

    def run(self) -> Findings:
        return self.function(self.job, self.claims, *self.arguments)
