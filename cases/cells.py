"""The cells of the case analysis: a kind of equilibrium, a road, and a kind of wave on it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import combinations

from model.shape import Shape

WAVES = ("rho-up", "rho-down", "w-up", "w-down", "both-up", "both-down", "both-level")
"""ρ-waves and `both` are named by the change in flux, w-waves by the change in w."""

CASES = ("A", "B", "C", "AB", "BC", "ABC", "empty", "jam")


@dataclass(frozen=True)
class Regime:
    """Which roads stop the growth of the fluxes, and in what order. Roads count from 0."""

    early: tuple[int, ...]
    """Incoming roads that meet their demand before the last step."""
    last: tuple[int, ...]
    """Incoming roads that meet it in the last step."""
    bound: tuple[int, ...]
    """Outgoing roads at their supply."""
    n: int
    degenerate: str = ""
    """`empty` if the early roads carry nothing, `jam` if the bound ones take nothing."""

    @property
    def case(self) -> str:
        """The paper's case; several letters on a boundary between cases."""
        if self.degenerate:
            return self.degenerate
        everyone = len(self.early + self.last) == self.n
        in_case = (everyone, bool(self.bound and self.early + self.last), bool(self.bound and not self.early))
        return "".join(letter for letter, holds in zip("ABC", in_case, strict=True) if holds)

    @property
    def is_open(self) -> bool:
        """Whether it has no tie, so that nearby equilibria share it."""
        return not self.degenerate and len(self.last + self.bound) == 1

    @cached_property
    def name(self) -> str:
        """`B:1<3` is Case B in which road 1 binds first and road 3 next. `=` marks a tie."""
        steps = [
            ",".join(str(i + 1) for i in self.early),
            "=".join(str(r + 1) for r in self.last + self.bound),
        ]
        return f"{self.case}:{'<'.join(filter(None, steps))}"


@dataclass(frozen=True)
class Cell:
    regime: Regime
    road: int
    wave: str

    @cached_property
    def name(self) -> str:
        return f"{self.regime.name}/{self.road + 1}/{self.wave}"

    @property
    def obstacle(self) -> str | None:
        """Why no wave of this kind reaches the junction (reading 6), or None if some do."""
        regime = self.regime
        incoming = self.road < regime.n
        if not incoming and not self.wave.startswith("rho"):
            return "w-waves move away along an outgoing road"
        queued = self.road not in regime.early + regime.last if incoming else self.road not in regime.bound
        if self.wave == "rho-up" and queued:
            return f"a rise in flux moves away on a {'congested' if incoming else 'free'} road"
        no_flux = regime.degenerate == "jam" or (regime.degenerate == "empty" and self.road in regime.early)
        if no_flux and self.wave in ("rho-down", "both-down"):
            return "the flux is zero already"
        if regime.degenerate == "jam" and incoming:
            return "nothing moves towards the junction in a jam"
        return None


def _subsets(roads: Sequence[int], sizes: Sequence[int]) -> Iterator[tuple[int, ...]]:
    return (subset for size in sorted(set(sizes)) for subset in combinations(roads, size))


@cache
def regimes(shape: Shape) -> tuple[Regime, ...]:
    """Every regime, mirror images included. Past 2 × 2, a tie joins at most two roads of a side, or all."""
    n, m = shape
    found = []
    for early in _subsets(range(n), range(n)):
        rest = [i for i in range(n) if i not in early]
        for last in _subsets(rest, (0, 1, 2, len(rest))):
            for bound in _subsets(range(n, n + m), (0, 1, 2, m)):
                if bound or len(last) == len(rest):
                    found.append(Regime(early, last, bound, n))
    empty = [r for r in found if len(r.early) == 1 and len(r.case) == 1 and len(r.bound) < 2]
    found += [Regime(r.early, r.last, r.bound, n, "empty") for r in empty]
    found += [Regime((), (), (j,), n, "jam") for j in range(n, n + m)]
    return tuple(sorted(found, key=lambda regime: CASES.index(regime.case)))


def cells(regime: Regime, shape: Shape) -> list[Cell]:
    return [Cell(regime, road, wave) for road in range(sum(shape)) for wave in WAVES]
