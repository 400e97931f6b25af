"""Hypothesis over data at a junction: arbitrary data, and two kinds that a solver easily gets wrong."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial

from hypothesis import strategies as st

from cases.cells import Regime, regimes
from cases.data import DataDraw, RoadDraw, data_draws, data_states
from cases.enumerator import interactions
from cases.equilibria import Draw
from cases.scenario import scenario_data
from cases.strategies import draws
from cases.w_range import regular_range
from model.flux.diagram import State
from model.junction import Junction
from model.numbers.simplest import as_exact
from model.shape import Shape
from verify.claim import Claim
from verify.evidence import Findings
from verify.job import Job, Task
from verify.search.hunt import Hunt, Trial
from verify.solvers.problem import Problem
from verify.subjects import Case, Setting
from verify.subjects.answer import quantities

APRSOM_ONLY = False

_DATA = 500
_EQUILIBRIA = 120
_MIXTURES = 240


def _case(junction: Junction, data: Sequence[State]) -> Case:
    return scenario_data(junction, [(as_exact(state.rho), as_exact(state.w)) for state in data])


def _trial(cell: str, junction: Junction, data: Sequence[State], setting: Setting) -> Trial:
    return Trial(cell, quantities(junction, data, setting), partial(_case, junction, data))


def _at_a_landmark(road: RoadDraw) -> RoadDraw:
    """Two roads in three go to the critical density, the vacuum or the jam, where solvers divide by zero."""
    depths = (road.depth, Fraction(0), Fraction(1))
    return replace(road, depth=depths[(road.other_depth.numerator + road.depth.numerator) % 3])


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
        for draw in (example, replace(example, roads=tuple(map(_at_a_landmark, example.roads)))):
            data = data_states(setting.diagram, draw)[0]
            congested = sum(setting.diagram.congestion(state) > 0 for state in data)
            yield _trial(f"{congested} of {len(data)} roads congested", draw.junction, data, setting)


@dataclass(frozen=True)
class _NearEquilibria:
    """Ties lie here, and are rare in arbitrary data."""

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


@dataclass(frozen=True)
class _Mixing:
    """A slow road is served first, and faster drivers then raise a supply that is barely enough.

    The step equation has several roots only where the supply moves this much.
    """

    shape: Shape
    name = "mixing"

    @property
    def strategy(self) -> st.SearchStrategy[tuple[Draw, int, int]]:
        roads = (st.integers(0, count - 1) for count in self.shape)
        return st.tuples(draws(self.shape), *roads)

    def trials(
        self, example: tuple[Draw, int, int], setting: Setting, only: str | None = None
    ) -> Iterator[Trial]:
        (draw, slow, full), diagram, n = example, setting.diagram, self.shape.n
        shares = [share / 4 if i == slow else 1 - share / 4 for i, share in enumerate(draw.w)]
        low, high = regular_range(setting.model)
        ws = [diagram.numbers.number(low + share * (high - low)) for share in shares]
        queues = [diagram.state(diagram.sigma(w), w) for w in ws]
        problem = Problem(diagram, draw.junction, (*queues, *[queues[slow]] * self.shape.m))
        rate, w = problem.inflow(full, problem.priority)
        h = min(state.q / p for state, p in zip(queues, problem.priority, strict=True))
        h = min(h, diagram.q_max(w) / rate) * diagram.numbers.number(draw.load)
        data = [*queues, *[diagram.state(diagram.zero, w)] * self.shape.m]
        data[n + full] = diagram.congested_state(rate * h, w)
        for slack in (Fraction(1, 100), draw.lag[slow] / 2):
            demand = problem.priority[slow] * h * diagram.numbers.number(1 - slack)
            data[slow] = diagram.free_state(demand, ws[slow])
            yield _trial("slow drivers served first", draw.junction, tuple(data), setting)


def plan(job: Job, claims: Sequence[Claim]) -> list[Task]:
    return [Task("answers", _search, job, tuple(claims), cost=4)]


def _search(job: Job, claims: Sequence[Claim]) -> Findings:
    hunt = Hunt(job, claims)
    hunt.search(_AnyData(job.shape), job.profile.scaled(_DATA))
    hunt.search(_NearEquilibria(job.shape), job.profile.scaled(_EQUILIBRIA))
    if job.shape.n > 1:
        hunt.search(_Mixing(job.shape), job.profile.scaled(_MIXTURES))
    return Findings(evidence=hunt.evidence())
