"""Hypothesis over arbitrary data, and over the data that arise as a wave meets one of APRSOM's equilibria."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from hypothesis import strategies as st

from cases.cells import Regime, regimes
from cases.data import DataDraw, data_draws, data_states
from cases.enumerator import interactions
from cases.equilibria import Draw
from cases.scenario import scenario_data
from cases.strategies import draws
from model.flux.diagram import State
from model.junction import Junction
from model.numbers.simplest import as_exact
from model.shape import Shape
from verify.claim import Claim
from verify.evidence import Findings
from verify.job import Job, Task
from verify.search.hunt import Hunt, Trial
from verify.subjects import Case, Setting
from verify.subjects.answer import quantities

APRSOM_ONLY = False

_DATA = 500
_EQUILIBRIA = 120


def _case(junction: Junction, data: Sequence[State]) -> Case:
    return scenario_data(junction, [(as_exact(state.rho), as_exact(state.w)) for state in data])


def _trial(cell: str, junction: Junction, data: Sequence[State], setting: Setting) -> Trial:
    return Trial(cell, quantities(junction, data, setting), partial(_case, junction, data))


@dataclass(frozen=True)
class _AnyData:
    shape: Shape
    name = "any data"

    @property
    def strategy(self) -> st.SearchStrategy[DataDraw]:
        return st.booleans().flatmap(
            lambda zeros: data_draws(self.shape, zeros=zeros and min(self.shape) > 1)
        )

    def trials(self, example: DataDraw, setting: Setting, only: str | None = None) -> Iterator[Trial]:
        data = data_states(setting.diagram, example)[0]
        congested = sum(setting.diagram.congestion(state) > 0 for state in data)
        yield _trial(f"{congested} of {len(data)} roads congested", example.junction, data, setting)


@dataclass(frozen=True)
class _NearEquilibria:
    """Ties, and the several roots of the step equation, lie here and are rare in arbitrary data."""

    shape: Shape
    name = "data near equilibria"

    @property
    def strategy(self) -> st.SearchStrategy[tuple[Regime, Draw]]:
        return st.tuples(st.sampled_from(regimes(self.shape)), draws(self.shape))

    def trials(
        self, example: tuple[Regime, Draw], setting: Setting, only: str | None = None
    ) -> Iterator[Trial]:
        regime, draw = example
        for cell, event in interactions(setting.diagram, regime, draw, only=only):
            yield _trial(cell.name, draw.junction, event.data, setting)


def plan(job: Job, claims: Sequence[Claim]) -> list[Task]:
    return [Task("answers", _search, job, tuple(claims), cost=4)]


def _search(job: Job, claims: Sequence[Claim]) -> Findings:
    hunt = Hunt(job, claims)
    hunt.search(_AnyData(job.shape), job.profile.scaled(_DATA))
    hunt.search(_NearEquilibria(job.shape), job.profile.scaled(_EQUILIBRIA))
    return Findings(evidence=hunt.evidence())
