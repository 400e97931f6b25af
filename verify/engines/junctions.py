"""Hypothesis over arbitrary data at a junction: vacuum, jams, critical densities and zeros in p included."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from hypothesis.strategies import SearchStrategy

from cases.data import DataDraw, data_draws, data_states, mirrored
from cases.scenario import scenario_data
from model.numbers.simplest import as_exact
from model.shape import Shape
from verify.claim import Claim, by_variant
from verify.evidence import Findings
from verify.job import Job, Task
from verify.search.hunt import Hunt, Trial
from verify.solvers.registry import APRSOM
from verify.subjects import Setting
from verify.subjects.junction import Source, quantities

APRSOM_ONLY = False

_EXAMPLES = 250
_FIRST_EXAMPLES = 30


@dataclass(frozen=True)
class DataSource:
    shape: Shape
    variant: str = ""
    label: str = "data"
    """Sources with different labels draw different examples."""

    @property
    def name(self) -> str:
        return f"{self.label} {self.variant}"

    @property
    def strategy(self) -> SearchStrategy[DataDraw]:
        return data_draws(
            self.shape, "strict" if self.variant == "strict" else "adaptive", self.variant == "zeros"
        )

    def trials(self, example: DataDraw, setting: Setting, only: str | None = None) -> Iterator[Trial]:
        """Several to an example, since a draw costs more than a solution."""
        for draw in mirrored(example):
            congested = sum(road.congested and road.depth > 0 for road in draw.roads)
            cell = f"{congested} of {len(draw.roads)} roads congested"
            if only in (None, cell):
                yield _trial(cell, draw, setting)


def _trial(cell: str, draw: DataDraw, setting: Setting) -> Trial:
    diagram, junction = setting.diagram, draw.junction
    data, other = data_states(diagram, draw)

    def case() -> dict[str, Any]:
        first, second = (
            scenario_data(junction, [(as_exact(s.rho), as_exact(s.w)) for s in states])
            for states in (data, other)
        )
        return first | {"other": {side: second[side] for side in ("incoming", "outgoing")}}

    return Trial(cell, quantities(Source(diagram, junction, setting.solve, data, other)), case)


def plan(job: Job, claims: Sequence[Claim]) -> list[Task]:
    return [
        Task(f"data {variant}".strip(), _search, job, group, (variant,), 3)
        for variant, group in by_variant(claims).items()
    ]


def _search(job: Job, claims: Sequence[Claim], variant: str) -> Findings:
    """A claim with a proof gets a short search, as a check. Should the proof fail, its engine searches on."""
    hunt = Hunt(job, claims)
    if job.solver == APRSOM:
        hunt.search(DataSource(job.shape, variant, "first data"), job.profile.scaled(_FIRST_EXAMPLES))
    left = [
        quarry.claim
        for quarry in hunt.quarries
        if not quarry.witness and (job.solver != APRSOM or "solver_proofs" not in quarry.claim.engines)
    ]
    if left:
        hunt.search(DataSource(job.shape, variant), examples(job), aim=left[0] if len(left) == 1 else None)
    return Findings(evidence=hunt.evidence())


def examples(job: Job) -> int:
    return max(job.profile.scaled(_EXAMPLES), _EXAMPLES // 2)
