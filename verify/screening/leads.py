"""From the worst points of a screening to evidence. Nothing that the arrays say is taken on trust."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from hypothesis import strategies as st

from cases.batch.space import RUNGS, Space
from cases.equilibria import Draw
from model.batch.arrays import places
from model.errors import InputError, Undecided
from model.flux.choice import rigorous_numbers
from model.numbers.backend import Backend
from model.numbers.rounded import FLOAT, with_digits
from reports.document import Search
from verify.engines.interactions import RegimeSource
from verify.evidence import Evidence
from verify.job import Job
from verify.judge import Outcome, judge_of
from verify.replay import read_witness
from verify.screening.records import Lead
from verify.screening.watch import Watch
from verify.search.hunt import Hunt, Trial
from verify.search.refuter import Refuter
from verify.subjects import Case, Setting
from verify.witness import MEMBER_RATIO, NotConfirmed, certify

ENGINE = "batch"
_LEADS = 2
"""Leads of each class that are followed."""
_EXAMPLES = 20
_REACH = RUNGS // 16

Witness = dict[str, Any]


@dataclass(frozen=True)
class Neighbourhood:
    """The points around a lead, as a source for Hypothesis. They shrink toward the lead."""

    space: Space
    lead: Lead

    @property
    def name(self) -> str:
        return f"around {self.lead.rungs}"

    @property
    def strategy(self) -> st.SearchStrategy[Draw]:
        def moved(steps: tuple[int, ...]) -> Draw:
            rungs = (min(max(a + b, 0), RUNGS - 1) for a, b in zip(self.lead.rungs, steps, strict=True))
            return self.space.exact(self.lead.cell, tuple(rungs))

        return st.tuples(*[st.integers(-_REACH, _REACH)] * self.space.size).map(moved)

    def trials(self, example: Draw, setting: Setting, only: str | None = None) -> Iterable[Trial]:
        source = RegimeSource(self.space.cells[self.lead.cell].regime, self.space.shape, self.space.variant)
        return source.trials(example, setting, self.space.name(self.lead.cell))


def _toward_the_limit(draw: Draw, factor: int) -> Draw:
    """The wave weaker by the factor, and a load that is near capacity or near zero nearer by as much."""
    load = (
        1 - (1 - draw.load) / factor if draw.load > 0.9 else draw.load / (factor if draw.load < 0.01 else 1)
    )
    return replace(draw, load=load, strength=draw.strength / factor, w_strength=draw.w_strength / factor)


def pursue(job: Job, space: Space, watches: Sequence[Watch]) -> Iterator[Evidence]:
    by_cause: dict[str, list[Witness]] = defaultdict(list)
    for watch in watches:
        known = by_cause[watch.claim.cause]
        yield (evidence := Pursuit(job, space, watch, known[-2:]).evidence())
        if evidence.witness and "family" in evidence.witness:
            known.append(evidence.witness)


class Pursuit:
    """For one claim, once the screening is over. `known` are witnesses against claims with its cause."""

    def __init__(self, job: Job, space: Space, watch: Watch, known: Sequence[Witness] = ()) -> None:
        self.known = known
        self.job, self.space, self.watch, self.claim = job, space, watch, watch.claim
        self.refuter = Refuter(self.claim, job)
        self.open_lead = ""
        self._met = False

    def evidence(self) -> Evidence:
        ratio = self._worst_ratio()
        witness = self._violation()
        if witness is None and self.claim.constant and ratio is not None and ratio > MEMBER_RATIO:
            witness = self._borrowed() or self._family() or self._hunt()
            self.open_lead = "" if witness else self.open_lead or self._runaway()
        return Evidence(
            claim=self.claim.id,
            engine=ENGINE,
            witness=witness,
            search=self._search(ratio),
            open_lead="" if witness else self.refuter.open_lead or self.open_lead,
        )

    def _trial(self, lead: Lead, numbers: Backend, nearer: int = 1) -> Trial | None:
        draw = _toward_the_limit(self.space.exact(lead.cell, lead.rungs), nearer)
        setting = Setting(self.job.model, numbers)
        try:
            return next(iter(Neighbourhood(self.space, lead).trials(draw, setting)), None)
        except (ArithmeticError, InputError):
            return None

    def _audit(self, lead: Lead, nearer: int = 1) -> Outcome | None:
        """The lead built and judged again by the scalar code, with 30 sure digits."""
        trial = self._trial(lead, with_digits(30), nearer)
        try:
            outcome = trial and judge_of(self.claim, with_digits(30))(trial.quantities)
        except ArithmeticError:
            return None
        self._met |= outcome is not None
        return outcome

    def _worst_ratio(self) -> float | None:
        if self.claim.relation not in ("<", "<="):
            return None
        worst = -math.inf
        for lead in sorted(self.watch.ratios.leads(_LEADS), reverse=True):
            if worst >= lead.score - 1e-6 * abs(lead.score):
                break
            if (outcome := self._audit(lead)) and outcome.rhs > 0:
                worst = max(worst, outcome.ratio)
        return float(f"{worst:.6g}") if math.isfinite(worst) else None

    def _cases(self, lead: Lead) -> Iterator[Case]:
        """The lead as it was rounded; then built exactly, for a violation that needs an exact tie."""
        trials = (self._trial(lead, numbers) for numbers in (FLOAT, rigorous_numbers(self.job.model)))
        return (trial.case() for trial in trials if trial)

    def _violation(self) -> Witness | None:
        for lead in self.watch.violations.leads(1):
            if (outcome := self._audit(lead)) and outcome.violated:
                if witness := self.refuter.refute(self._cases(lead)):
                    return witness
                cell = self.space.name(lead.cell)
                self.open_lead = f"mpmath finds a violation in cell {cell}, which could not be confirmed"
        return None

    def _borrowed(self) -> Witness | None:
        """One family often refutes several claims, and shrinking another would take as long again."""
        for witness in self.known:
            found = read_witness(witness)
            with suppress(NotConfirmed, Undecided):
                return certify(self.claim, found.example, found.setting, self.job.shape)
        return None

    def _family(self) -> Witness | None:
        """A family runs on from its lead, so the lead is first brought back to where floats can follow."""
        leads = self.watch.ratios.leads(_LEADS)
        tamed = (lead._replace(rungs=rungs) for lead in leads for rungs in self.space.tamed(lead.rungs))
        trials = (self._trial(lead, FLOAT) for lead in tamed)
        return next(filter(None, (self.refuter.refute([t.case()]) for t in trials if t)), None)

    def _hunt(self) -> Witness | None:
        """The leads themselves led nowhere: let Hypothesis look around them."""
        hunt = Hunt(self.job, [self.claim])
        for lead in self.watch.ratios.leads(1)[:2]:
            hunt.search(Neighbourhood(self.space, lead), _EXAMPLES, aim=self.claim)
        (found,) = hunt.evidence()
        self.open_lead = self.open_lead or found.open_lead
        return found.witness

    def _runaway(self) -> str:
        """An open lead if a ratio keeps growing toward a limit, though no family was confirmed."""
        for lead in sorted(self.watch.ratios.leads(1), reverse=True):
            outcomes = (self._audit(lead, nearer) for nearer in (10**3, 10**6))
            near, nearer = (outcome.ratio if outcome else 0.0 for outcome in outcomes)
            if MEMBER_RATIO < 30 * near < nearer < math.inf:
                return (
                    f"in cell {self.space.name(lead.cell)}, with A and p fixed, the ratio grows toward a "
                    f"limit, from {near:.2g} to {nearer:.2g}; that it is unbounded could not be confirmed"
                )
        return ""

    def _search(self, ratio: float | None) -> Search:
        """Hypotheses that only a rounded tie meets are not met: such cases must not pass for a search."""
        if not self._met and not any(map(self._audit, self.watch.examples)):
            return Search(engine=ENGINE, cases=0)
        cells: Counter[str] = Counter()
        for place in places(self.watch.counts):
            cells[self.space.name(place)] += int(self.watch.counts[place])
        return Search(engine=ENGINE, cases=cells.total(), cells=dict(cells), worst_ratio=ratio)
