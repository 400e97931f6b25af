"""The one path from a lead to a witness: build it again with more digits, make it simple, and call the judge.

A lead ends in one of three ways. It is confirmed; or better arithmetic dismisses it; or it stays open, and
then the claim cannot be said to have survived.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from typing import Any

from cases.paths import leaves
from cases.w_range import regular_range
from model.errors import InputError, Undecided, in_words
from model.flux.choice import judging_numbers
from model.numbers.backend import Backend
from model.numbers.rounded import FLOAT, with_digits
from verify.claim import Claim
from verify.job import Job
from verify.judge.outcome import Outcome
from verify.judge.witness import (
    MEMBER_RATIO,
    Counterexample,
    Excused,
    NotConfirmed,
    Unconfirmable,
    certify,
    judge_in,
    outcomes,
)
from verify.search import salvage
from verify.search.families import Families
from verify.search.shrink import shrink
from verify.search.sources import Point, Source, Trial
from verify.search.tally import Lead
from verify.subjects import Case, Setting, subject
from verify.subjects.history import capped, has_ties

PRECISE = with_digits(30)
_NOISE = 1e-9
_SMALL = 16
"""In bits. The appendix has many witnesses, so a quick run leaves such a fraction in them as it is."""


def trials_of(source: Source, point: Point, cell: str, setting: Setting) -> list[Trial]:
    return [trial for trial in source.trials(point, setting, cell) if trial.cell == cell]


class Pursuit:
    """Of one claim."""

    def __init__(self, claim: Claim, job: Job, trials: Callable[..., list[Trial]] = trials_of) -> None:
        self.claim, self.job, self._trials = claim, job, trials
        self.setting, self.rigorous = Setting(job.model, FLOAT, job.solver), judging_numbers(job.model)
        self.example: Counterexample | None = None
        self.witness: dict[str, Any] | None = None
        self.open_lead, self.hopeless, self._excused = "", False, False
        self.note, self.has_example = "", False
        self._barred = set(job.model.w_range) - set(regular_range(job.model))
        self._small_enough = _SMALL if job.profile.effort < 1 and "appendix" in claim.engines else 0
        self._families = Families(claim, self.setting, self.ratio)
        self._hard_ways: set[frozenset[str]] = set()
        self._put_off: list[Counterexample] = []

    @property
    def has_ended(self) -> bool:
        return bool(self.witness or self.hopeless or self.has_example)

    def trials(self, lead: Lead, numbers: Backend) -> list[Trial]:
        return self._trials(lead.source, lead.point, lead.cell, self.setting.using(numbers))

    def audit(self, lead: Lead, numbers: Backend = PRECISE) -> list[Outcome]:
        setting = self.setting.using(numbers)
        if not lead.source.rebuilds:
            return [x for case in self.cases(lead) for x in outcomes(self.claim, capped(case), setting)]
        judge = judge_in(self.claim, setting)
        return [outcome for trial in self.trials(lead, numbers) if (outcome := judge(trial.quantities))]

    def cases(self, lead: Lead, *back_ends: Backend) -> Iterator[Case]:
        """The lead as it was rounded; then built exactly, for a violation that needs an exact tie."""
        for numbers in back_ends or (FLOAT, self.rigorous)[: 1 + lead.source.rebuilds]:
            with suppress(ArithmeticError, InputError):
                judge, trials = judge_in(self.claim, self.setting.using(numbers)), self.trials(lead, numbers)
                worst = (t for t in trials if len(trials) == 1 or ((x := judge(t.quantities)) and x.violated))
                yield from (trial.case() for trial in [*worst][:1])

    def follow(self, lead: Lead, others: Sequence["Pursuit"] = (), seen: bool = False) -> None:
        """The witness is to refute `others` too, if the lead does. A `seen` lead needs no audit."""
        if self.claim.constant and not lead.violated:
            tamed = (lead._replace(point=point) for point in lead.source.tamed(lead.point))
            cases = (case for point in tamed for case in self.cases(point, FLOAT))
            any(self._try(family) for case in cases for family in self._families.through(case))
            return
        try:
            if not seen and not any(outcome.violated for outcome in self.audit(lead)):
                return
            doubt = "with 30 digits it is a violation too"
        except Exception as error:  # whatever went wrong, the lead has not been dismissed
            doubt = f"with more digits: {in_words(error)}"
        self._excused = False
        self.refute(self.cases(lead), others)
        if doubt and not (self.witness or self._excused or self.open_lead or self._holds_exactly(lead)):
            self.open_lead = (
                f"floats found a violation in cell {lead.cell}, which could not be confirmed; {doubt}"
            )

    def _try(self, family: Counterexample) -> bool:
        """The judge is slow to give up, and is likely to do so again where the same numbers move."""
        if frozenset(family.limit or ()) not in self._hard_ways:
            return self.confirm(family)
        self._put_off.append(family)
        return False

    def catch_up(self) -> bool:
        """Whether a family that `follow` has put off ends the pursuit."""
        families, self._put_off = self._put_off, []
        return not self.has_ended and any(map(self.confirm, families))

    def _holds_exactly(self, lead: Lead) -> bool:
        """Close to a limit, 30 digits can be too few as well."""
        with suppress(ArithmeticError, InputError):
            found = self.audit(lead, self.rigorous) if lead.source.rebuilds else []
            return bool(found) and not any(outcome.violated for outcome in found)
        return False

    def runaway(self, lead: Lead) -> None:
        """A ratio that keeps growing toward a limit is an open lead, though no family was confirmed."""
        with suppress(ArithmeticError, InputError):
            near, nearer = self._ratios_toward_the_limit(lead, FLOAT)
            if 0 < near / 3 < nearer < 3 * near:  # rounding makes a ratio wild, and never this steady
                return
        with suppress(ArithmeticError, InputError):
            ratios = self._ratios_toward_the_limit(lead, PRECISE)
            if MEMBER_RATIO < 30 * ratios[0] < ratios[1] < math.inf:
                self.open_lead = (
                    f"in cell {lead.cell}, with A and p fixed, the ratio grows toward a limit, from"
                    f" {ratios[0]:.2g} "
                    f"to {ratios[1]:.2g}; that it is unbounded could not be confirmed"
                )

    def _ratios_toward_the_limit(self, lead: Lead, numbers: Backend) -> list[float]:
        setting = self.setting.using(numbers)
        judge, ratios = judge_in(self.claim, setting), []
        for factor in (10**3, 10**6):
            found = (judge(trial.quantities) for trial in lead.source.nearer(lead.point, factor, setting))
            ratios.append(max((outcome.ratio for outcome in found if outcome), default=0))
        return ratios

    def refute(self, cases: Iterable[Case], others: Sequence["Pursuit"] = (), share: float = 0) -> None:
        """Up to the first case that yields a witness. That keeps at least this `share` of its violation."""
        for case in () if self.hopeless else cases:
            if any(map(self.confirm, self._examples(case, others, share))) or self.hopeless:
                return

    def confirm(self, example: Counterexample) -> bool:
        try:
            if not self._is_regular(example.case):
                return False
            example = self._spelled_out(example)
            self.witness, self.example = certify(self.claim, example, self.setting, self.job.shape), example
            salvage.keep(self.claim, self.witness)
            return True
        except (NotConfirmed, InputError) as reason:
            self._excused |= isinstance(reason, Excused)
        except Undecided as error:
            kind = "a family whose ratio grows" if example.limit else "a violation"
            self.open_lead = f"rounded arithmetic found {kind}, which could not be confirmed: {error}"
            self.hopeless = isinstance(error, Unconfirmable)
            self._hard_ways.add(frozenset(example.limit or ()))
        return self.hopeless

    def looks_false(self, example: Counterexample) -> bool:
        if example.limit is None:
            return self.severity(example.case, FLOAT) > 0
        return self.claim.constant and MEMBER_RATIO < self.ratio(example.case) < math.inf

    def _examples(self, case: Case, others: Sequence["Pursuit"], share: float) -> Iterator[Counterexample]:
        """Shrunk in the quickest arithmetic that shows the violation, then in the next, then not at all."""
        shown = False
        for numbers in (FLOAT, PRECISE, self.rigorous):
            if numbers is self.rigorous and (shown or self.claim.constant):
                break
            if (severity := self.severity(case, numbers)) > 0:
                also = [other for other in others if other.severity(case, numbers) > 0]

                def keeps(simpler: Case, numbers: Backend = numbers, floor: float = share * severity) -> bool:
                    if self.severity(simpler, numbers) <= floor or has_ties(simpler, self.setting):
                        return False
                    return all(other.severity(simpler, numbers) > 0 for other in also)  # noqa: B023

                shown = True
                yield Counterexample(shrink(case, keeps, self.job.model, enough=self._small_enough))
        if shown or not self.claim.constant:
            yield Counterexample(case)
        if self.claim.constant and not share:
            yield from self._families.through(case)

    def _is_regular(self, case: Case) -> bool:
        """Only H1 to H6 themselves may be refuted at an end of the w range where the model breaks them."""
        if not self._barred or self.claim.id.startswith("H"):
            return True
        ws = (value for path, value in leaves(case).items() if path.rpartition(".")[2].startswith("w"))
        return not any(value == end for value in ws for end in self._barred)

    def outcomes(self, case: Case, numbers: Backend) -> list[Outcome]:
        try:
            found = outcomes(self.claim, capped(case), self.setting.using(numbers))
        except (InputError, ArithmeticError):
            return []
        return found if found and self._is_regular(case) else []

    def ratio(self, case: Case) -> float:
        return max((outcome.ratio for outcome in self.outcomes(case, FLOAT)), default=0.0)

    def severity(self, case: Case, numbers: Backend) -> float:
        """Positive if the case violates the claim by more than rounding explains."""
        found, strict = [0.0], self.claim.relation in ("<", ">", "!=") and not self.claim.constant
        for lhs, rhs, _ in filter(lambda outcome: outcome.violated, self.outcomes(case, numbers)):
            gap = abs(float(lhs - rhs))
            if strict or numbers is not FLOAT or gap > _NOISE * (1 + abs(lhs)):
                found.append(max(gap, 1e-300))
        return max(found)

    def _spelled_out(self, example: Counterexample) -> Counterexample:
        """Along a family a left-out number may move, and an inexact one cannot be written down."""
        spell = getattr(subject(self.claim.subject), "spelled_out", None)
        if (
            spell is None
            or self.rigorous.name != "exact"
            or any(not p.startswith("wave") for p in example.limit or ())
        ):
            return example
        return Counterexample(spell(example.case, self.setting.using(self.rigorous)), example.limit)
