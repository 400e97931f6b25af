"""A Hypothesis search for several claims at once: steer toward the worst ratios, shrink, and certify."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple, Protocol

import hypothesis
from hypothesis.strategies import SearchStrategy

from model.errors import InputError
from model.flux.choice import rigorous_numbers
from model.numbers.rounded import FLOAT
from verify.catalogue import for_model
from verify.claim import Claim
from verify.evidence import Evidence
from verify.job import Job
from verify.search.explore import Enough, Found, explore
from verify.search.refuter import Refuter
from verify.search.tally import Tally
from verify.subjects import Case, Setting

ENGINE = "hypothesis"
_SHRINK_CALLS = 40
_FINAL_LEADS = 4
_LARGE = 1000
_CEILING = 1e12


class Trial(NamedTuple):
    cell: str
    quantities: Mapping[str, Any]
    case: Callable[[], Case]
    """Builds the case with exact numbers, should it turn out to be a lead."""


class Source(Protocol):
    """Where a search gets its cases."""

    @property
    def name(self) -> str: ...

    @property
    def strategy(self) -> SearchStrategy[Any]: ...

    def trials(self, example: Any, setting: Setting, only: str | None = None) -> Iterable[Trial]:
        """The cases that one drawn example stands for; with `only`, those of that cell."""


class Lead(NamedTuple):
    source: Source
    example: Any
    trial: Trial


class _Quarry:
    """One claim under search."""

    def __init__(self, claim: Claim, job: Job) -> None:
        self.claim = claim
        self.tally: Tally[Lead] = Tally(claim)
        self.refuter = Refuter(claim, job)
        self.witness: dict[str, Any] | None = None
        self.tried = -math.inf
        self.tries = 0

    def is_as_bad(self, trial: Trial, original: Trial) -> bool:
        """Good enough to shrink by: should the result come to nothing, the original is still there."""
        outcome, earlier = self.tally.outcome(trial.quantities), self.tally.outcome(original.quantities)
        if outcome is None or earlier is None:
            return False
        return outcome.violated or (self.claim.constant and 2 * outcome.ratio > min(earlier.ratio, _LARGE))

    def worth_a_try(self, badness: float) -> bool:
        """Following a lead is costly, so each one must be twice as bad as the last, save the first few."""
        if self.witness or not (badness > 2 * self.tried or self.tries < 4):
            return False
        self.tried, self.tries = max(self.tried, min(badness, _CEILING)), self.tries + 1
        return self.tries < 40


class Hunt:
    def __init__(self, job: Job, claims: Sequence[Claim]) -> None:
        self.job = job
        self.setting = Setting(job.model, FLOAT, job.solver)
        self.quarries = [_Quarry(for_model(claim, job.model), job) for claim in claims]
        self.skipped = 0

    def search(
        self, source: Source, examples: int, only: str | None = None, aim: Claim | None = None
    ) -> None:
        """`only` keeps to one cell, and `aim` steers by one claim. A find ends a run, so another follows."""
        for attempt in range(len(self.quarries) + 1):
            run = _Run(self, source, only, aim)
            explore(source.strategy, run.test, examples, self.job.seed_for(source.name, only, attempt))
            if run.found is None:
                return
            quarry, first, smallest = run.found
            quarry.witness = quarry.refuter.refute(c for lead in (smallest, first) for c in self._cases(lead))
            if aim is not None and quarry.claim.id == aim.id:
                return

    def climb(self, examples: int, cells: int) -> None:
        """For each claim with a constant that still stands, climb in the cells where its ratio was worst."""
        for quarry in self.quarries:
            for lead in quarry.tally.leads(cells) if quarry.claim.constant else ():
                if quarry.witness is None:
                    self.search(lead.source, examples, lead.trial.cell, quarry.claim)

    def _cases(self, lead: Lead) -> Iterator[Case]:
        """The lead as it was rounded; then built again exactly, for a violation that needs an exact tie."""
        yield lead.trial.case()
        rigorous = self.setting.using(rigorous_numbers(self.job.model))
        try:
            yield from (trial.case() for trial in lead.source.trials(lead.example, rigorous, lead.trial.cell))
        except (ArithmeticError, InputError):
            return

    def evidence(self) -> list[Evidence]:
        return [self._conclude(quarry) for quarry in self.quarries]

    def _conclude(self, quarry: _Quarry) -> Evidence:
        leads, refuter = quarry.tally.leads(_FINAL_LEADS), quarry.refuter
        # No case is worse than a family, whose ratio is unbounded.
        enough = quarry.witness is not None and ("family" in quarry.witness or self.job.profile.effort < 1)
        worst = None if enough else refuter.refute((lead.trial.case() for lead in leads), worst=True)
        if quarry.witness is None and (worst or not quarry.claim.constant):
            quarry.witness = refuter.refute(case for lead in leads for case in self._cases(lead))
        witness = quarry.witness or worst
        return Evidence(
            claim=quarry.claim.id,
            engine=ENGINE,
            witness=witness,
            worst_witness=None if worst == witness else worst,
            search=quarry.tally.search(ENGINE),
            open_lead="" if witness else refuter.open_lead,
            note=f"{self.skipped} drawn examples could not be evaluated" if self.skipped else "",
        )


class _Run:
    """One run of Hypothesis. After the first promising lead, it only shrinks that."""

    def __init__(self, hunt: Hunt, source: Source, only: str | None, aim: Claim | None) -> None:
        self.hunt, self.source, self.only, self.aim = hunt, source, only, aim
        self.found: tuple[_Quarry, Lead, Lead] | None = None
        self.shrink_calls = 0

    def test(self, example: Any) -> None:
        if self._survey(example) if self.found is None else self._shrink(example, *self.found[:2]):
            raise Found

    def _trials(self, example: Any, only: str | None) -> Iterator[Trial]:
        try:
            yield from self.source.trials(example, self.hunt.setting, only)
        except ArithmeticError:
            self.hunt.skipped += 1

    def _survey(self, example: Any) -> bool:
        scores: dict[str, float] = {}
        for trial in self._trials(example, self.only):
            lead = Lead(self.source, example, trial)
            for quarry in self.hunt.quarries:
                badness, suspect = quarry.tally.add(trial.cell, trial.quantities, lead) or (None, False)
                if badness is None or quarry.witness:
                    continue
                if self.aim is None or self.aim.id == quarry.claim.id:
                    scores[quarry.claim.id] = max(
                        scores.get(quarry.claim.id, -_CEILING), min(badness, _CEILING)
                    )
                if suspect and quarry.worth_a_try(badness) and quarry.refuter.promising(trial.case()):
                    self.found = (quarry, lead, lead)
                    return True
        for label, score in scores.items():
            hypothesis.target(
                float(f"{score:.6g}"), label=label
            )  # rounded, so that it does not climb on noise
        return False

    def _shrink(self, example: Any, quarry: _Quarry, first: Lead) -> bool:
        self.shrink_calls += 1
        if self.shrink_calls > _SHRINK_CALLS:
            raise Enough
        for trial in self._trials(example, first.trial.cell):
            if quarry.is_as_bad(trial, first.trial):
                self.found = (quarry, first, Lead(self.source, example, trial))
                return True
        return False
