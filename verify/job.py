"""What is asked of the engines: a model, a shape and a solver, and how hard to try."""

import hashlib
from dataclasses import dataclass, field, replace

from model.budget import checked_budget
from model.errors import InputError
from model.flux.spec import ModelSpec
from model.shape import Shape


@dataclass(frozen=True)
class Profile:
    name: str
    effort: float
    """Each search multiplies its default number of cases by this."""
    rlimit: int
    """z3's resource limit for one query."""
    seconds: float
    """A backstop for one query, should z3 ignore its limit."""
    screening: float = 1
    """A further factor on the batch engine's count. Its volume mostly serves as a check on proofs."""
    budget: float | None = field(default=None, repr=False)
    """The user's own `Job.budget`. It is not in the `repr`, so `--resume` keeps what a smaller one did."""

    @property
    def task_seconds(self) -> float:
        """A backstop by the wall clock, for a task in a worker that waits and does not compute."""
        return 15 * self.seconds

    def scaled(self, default: int) -> int:
        return max(1, round(default * self.effort))


PROFILES = {
    profile.name: profile
    for profile in (
        Profile("quick", 0.25, 5_000_000, 30, screening=0.25),
        Profile("default", 1, 20_000_000, 60),
        Profile("thorough", 10, 200_000_000, 600),
    )
}


def profile_named(name: str, budget: float | None = None) -> Profile:
    if name not in PROFILES:
        raise InputError(f"expected one of {', '.join(PROFILES)}, found {name!r}", "profile")
    return replace(PROFILES[name], budget=None if budget is None else checked_budget(budget))


@dataclass(frozen=True)
class Job:
    model: ModelSpec
    shape: Shape
    profile: Profile
    seed: int = 0
    solver: str = "aprsom"
    cross_check: bool = False

    @property
    def budget(self) -> float:
        """The CPU seconds that one task may spend on the model."""
        usual = self.profile.seconds * (2 if self.profile.effort < 1 else 8)
        return self.profile.budget or usual * max(1, sum(self.shape) / 4) ** 2

    def seed_for(self, *purpose: object) -> int:
        """A seed that depends on the run's seed and the purpose, and on nothing else that runs."""
        digest = hashlib.sha256(repr((self.seed, *purpose)).encode()).digest()
        return int.from_bytes(digest[:8], "big")
