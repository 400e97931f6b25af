"""Hypothesis over every cell of the case analysis."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from hypothesis.strategies import SearchStrategy

from cases.cells import Regime, regimes
from cases.enumerator import interaction_data, interactions
from cases.equilibria import Draw
from cases.strategies import draws
from model.shape import Shape
from verify.claim import Claim, by_variant
from verify.evidence import Findings
from verify.job import Job, Task
from verify.search.hunt import Hunt, Trial
from verify.solvers.registry import APRSOM
from verify.subjects import Setting
from verify.subjects.interaction import quantities

APRSOM_ONLY = False

_EXAMPLES = 400
"""Equilibria in a default run, over all regimes. Each meets every kind of wave on every road."""
_CLIMB = 120


@dataclass(frozen=True)
class RegimeSource:
    regime: Regime
    shape: Shape
    variant: str = ""

    @property
    def name(self) -> str:
        return f"{self.regime.name} {self.variant}"

    @property
    def strategy(self) -> SearchStrategy[Draw]:
        return draws(
            self.shape, "strict" if self.variant == "strict" else "adaptive", self.variant == "zeros"
        )

    def trials(self, example: Draw, setting: Setting, only: str | None = None) -> Iterator[Trial]:
        diagram, junction = setting.diagram, example.junction
        for cell, event in interactions(diagram, self.regime, example, setting.solve, only):
            yield Trial(
                cell.name,
                quantities(diagram, junction, event),
                partial(interaction_data, junction, cell, event),
            )


def plan(job: Job, claims: Sequence[Claim]) -> list[Task]:
    return [
        Task(
            f"cells {variant}".strip(),
            _search,
            job,
            group,
            (variant,),
            10,
        )
        for variant, group in by_variant(claims).items()
    ]


def _search(job: Job, claims: Sequence[Claim], variant: str) -> Findings:
    hunt, kinds = Hunt(job, claims), regimes(job.shape)
    # The open regimes have room for more than the boundaries between them.
    weights = [3 if regime.is_open else 1 for regime in kinds]
    alone = job.solver != APRSOM  # for APRSOM, the batch engine brings the volume
    total = job.profile.scaled(_EXAMPLES if alone else _EXAMPLES // 2)
    for regime, weight in zip(kinds, weights, strict=True):
        examples = max(2, total * weight // sum(weights))
        hunt.search(RegimeSource(regime, job.shape, variant), examples)
    hunt.climb(job.profile.scaled(_CLIMB if alone else _CLIMB // 3), cells=2 if alone else 1)
    return Findings(evidence=hunt.evidence())
