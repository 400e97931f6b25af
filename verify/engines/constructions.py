"""Hypothesis over interactions that the cells almost never hit, since they take an equality to reach.

Reading 7 (a) refutes "there is a C" where the right side is exactly 0. One source builds waves that leave Γ
and h̄ as they are. The other restarts a junction whose outgoing roads hold other drivers.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from itertools import islice

from hypothesis import strategies as st

from cases.constructions import Plan, restarts, trades
from cases.equilibria import Draw
from cases.scenario import scenario_data
from cases.strategies import UNIT, draws
from model.errors import Undecided
from model.flux.choice import diagram_of, is_algebraic
from model.flux.diagram import Diagram
from model.interaction import obstacle, relax, send_wave
from model.junction import Mode
from model.numbers.exact import EXACT
from model.numbers.rounded import FLOAT
from model.numbers.simplest import as_exact
from model.shape import Shape
from verify.catalogue import for_model
from verify.claim import Claim, by_variant
from verify.evidence import Evidence, Findings
from verify.job import Job, Task
from verify.search.explore import explore
from verify.search.hunt import ENGINE, Hunt, Trial
from verify.search.tally import Tally
from verify.subjects import Case, Setting
from verify.subjects.interaction import quantities
from verify.witness import Counterexample, NotConfirmed, certify

APRSOM_ONLY = False

_RESTARTS, _TRADES = 60, 400
_LEADS = 3

Example = tuple[Draw, Fraction]


@dataclass(frozen=True)
class Construction:
    plans: Callable[[Diagram, Draw, Fraction], Iterator[Plan]]
    shape: Shape
    variant: str = ""

    @property
    def name(self) -> str:
        return f"{self.plans.__name__} {self.variant}"

    @property
    def strategy(self) -> st.SearchStrategy[Example]:
        mode: Mode = "strict" if self.variant == "strict" else "adaptive"
        return st.tuples(draws(self.shape, mode, self.variant == "zeros"), UNIT)

    def trials(self, example: Example, setting: Setting, only: str | None = None) -> Iterator[Trial]:
        diagram, junction = setting.diagram, example[0].junction
        for planned in self.plans(diagram, *example):
            cell = f"other:{planned.name}/{planned.road + 1}/rho-up"
            before = relax(diagram, junction, planned.states, setting.solve)
            if only in (None, cell) and not obstacle(
                diagram, before.states[planned.road], planned.wave, planned.road < before.n
            ):
                event = send_wave(diagram, junction, before, planned.road, planned.wave, setting.solve)
                yield Trial(
                    cell, quantities(diagram, junction, event), partial(self._case, example, setting, planned)
                )

    def _case(self, example: Example, setting: Setting, rough: Plan) -> Case:
        """Built again in exact numbers, since rounding would lose the equality."""
        plans = self.plans(diagram_of(setting.model, EXACT), *example) if is_algebraic(setting.model) else ()
        exact = next((p for p in plans if (p.name, p.road) == (rough.name, rough.road)), rough)
        states = [(as_exact(state.rho), as_exact(state.w)) for state in exact.states]
        wave = {"road": exact.road + 1, "rho": as_exact(exact.wave.rho)}
        return scenario_data(example[0].junction, states) | {"wave": wave}


def plan(job: Job, claims: Sequence[Claim]) -> list[Task]:
    """With two incoming roads nothing can be traded unseen, and the cells change the mix at low flux."""
    return [
        Task(
            f"constructions {variant}".strip(),
            _hunt if job.shape.n == 1 else _sample,
            job,
            group,
            (variant,),
        )
        for variant, group in by_variant(claims).items()
        if job.shape.n == 1 or (job.shape.n > 2 and variant != "strict")
    ]


def _hunt(job: Job, claims: Sequence[Claim], variant: str) -> Findings:
    hunt = Hunt(job, claims)
    hunt.search(Construction(restarts, job.shape, variant), job.profile.scaled(_RESTARTS))
    return Findings(evidence=hunt.evidence())


def _sample(job: Job, claims: Sequence[Claim], variant: str) -> Findings:
    """Rounding a trade would lose its equality, so a witness is the shortest case found, as it stands."""
    source, setting = Construction(trades, job.shape, variant), Setting(job.model, FLOAT, job.solver)
    found: list[tuple[int, Trial]] = []

    def collect(example: Example) -> None:
        with suppress(ArithmeticError):
            found.extend((len(repr(example)), trial) for trial in source.trials(example, setting))

    explore(source.strategy, collect, job.profile.scaled(_TRADES), job.seed_for(source.name))
    trials = [trial for _, trial in sorted(found, key=lambda entry: entry[0])]
    return Findings(evidence=[_judge(for_model(claim, job.model), trials, setting, job) for claim in claims])


def _judge(claim: Claim, trials: Sequence[Trial], setting: Setting, job: Job) -> Evidence:
    tally: Tally[None] = Tally(claim)
    for trial in trials:
        tally.add(trial.cell, trial.quantities, None)
    evidence = Evidence(claim=claim.id, engine=ENGINE, search=tally.search(ENGINE))
    leads = (trial for trial in trials if (outcome := tally.outcome(trial.quantities)) and outcome.violated)
    for lead in islice(leads, _LEADS):
        try:
            evidence.witness = certify(claim, Counterexample(lead.case()), setting, job.shape)
            break
        except NotConfirmed:
            continue
        except Undecided as error:
            evidence.open_lead = f"floats found a violation, which could not be confirmed: {error}"
    return evidence
