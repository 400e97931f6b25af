"""Hypothesis over arbitrary data at a junction: vacuum, jams, critical densities and zeros in p included."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from hypothesis.strategies import SearchStrategy

from cases.data import DataDraw, data_draws, data_states
from cases.scenario import scenario_data
from model.numbers.simplest import as_exact
from model.shape import Shape
from verify.claim import Claim
from verify.evidence import Findings
from verify.job import Job, Task
from verify.search.hunt import Hunt, Trial
from verify.subjects import Setting
from verify.subjects.junction import Source, quantities

APRSOM_ONLY = False

_EXAMPLES = 150


@dataclass(frozen=True)
class DataSource:
    shape: Shape
    variant: str = ""

    @property
    def name(self) -> str:
        return f"data {self.variant}"

    @property
    def strategy(self) -> SearchStrategy[DataDraw]:
        return data_draws(
            self.shape, "strict" if self.variant == "strict" else "adaptive", self.variant == "zeros"
        )

    def trials(self, example: DataDraw, setting: Setting, only: str | None = None) -> Iterator[Trial]:
        diagram, junction = setting.diagram, example.junction
        data, other = data_states(diagram, example)

        def case() -> dict[str, Any]:
            first, second = (
                scenario_data(junction, [(as_exact(s.rho), as_exact(s.w)) for s in states])
                for states in (data, other)
            )
            return first | {"other": {side: second[side] for side in ("incoming", "outgoing")}}

        congested = sum(diagram.congestion(state) > 0 for state in data)
        cell = f"{congested} of {len(data)} roads congested"
        yield Trial(cell, quantities(Source(diagram, junction, setting.solve, data, other)), case)


def plan(job: Job, claims: Sequence[Claim]) -> list[Task]:
    return [
        Task(
            f"data {variant}".strip(),
            _search,
            job,
            tuple(c for c in claims if c.variant == variant),
            (variant,),
            4,
        )
        for variant in dict.fromkeys(claim.variant for claim in claims)
    ]


def _search(job: Job, claims: Sequence[Claim], variant: str) -> Findings:
    hunt = Hunt(job, claims)
    hunt.search(DataSource(job.shape, variant), job.profile.scaled(_EXAMPLES))
    return Findings(evidence=hunt.evidence())
