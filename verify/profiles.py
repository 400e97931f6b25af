"""How hard a run tries. Budgets count work and not time, so a seed gives the same result on any machine."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Profile:
    name: str
    effort: float
    """Each search multiplies its default number of cases by this."""
    rlimit: int
    """z3's resource limit for one query."""
    seconds: float
    """A backstop for one query, should z3 ignore its limit."""

    @property
    def task_seconds(self) -> float:
        """A backstop for one task in a worker."""
        return 15 * self.seconds

    def scaled(self, default: int) -> int:
        return max(1, round(default * self.effort))


PROFILES = {
    profile.name: profile
    for profile in (
        Profile("quick", 0.25, 5_000_000, 30),
        Profile("default", 1, 20_000_000, 60),
        Profile("thorough", 10, 200_000_000, 600),
    )
}
