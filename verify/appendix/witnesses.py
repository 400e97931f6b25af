"""From samples to exact cases: witnesses, and examples that show a claim's hypotheses satisfiable.

An exact run is the costly step, so each case that has had one is tried on all the claims.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Any

from cases.w_range import regular_range
from model.errors import InputError, Undecided
from model.flux.choice import rigorous_numbers
from model.numbers.rounded import FLOAT
from model.numbers.simplest import simplest_near
from verify.appendix.samples import Sample
from verify.appendix.terms import cell_of
from verify.claim import Claim
from verify.job import Job
from verify.judge import judge_of
from verify.search.paths import changed, leaves
from verify.search.refuter import Refuter
from verify.subjects import Case, Setting
from verify.subjects.interaction import observe
from verify.witness import Counterexample, NotConfirmed, certify, outcomes

_TOLERANCES = (0.15, 0.04, 0.01, 1e-3, 1e-4, 1e-6, 1e-9)


class Witnesses:
    def __init__(self, job: Job, claims: Sequence[Claim]) -> None:
        self.job, self.claims = job, claims
        self.found: dict[str, dict[str, Any]] = {}
        self.open_leads: dict[str, str] = {}
        self._examples: dict[tuple[str, ...], Case] = {}
        self._cells = {cell_of(claim): replace(claim, lhs="0", rhs="0") for claim in claims}
        self._rounded = Setting(job.model, FLOAT)
        self._exact = self._rounded.using(rigorous_numbers(job.model))

    def refute(self, claim: Claim, leads: Iterable[Sample], suspects: Sequence[Claim] = ()) -> None:
        """Follow the leads until one gives a witness. It serves each of `suspects` that it violates too."""
        if claim.constant:
            refuter = Refuter(claim, self.job)
            if witness := refuter.refute(lead.case() for lead in leads):
                self.found[claim.id] = witness
            self.open_leads[claim.id] = refuter.open_lead
            return
        for lead in leads:
            others = [c for c in suspects if c.id not in self.found and _violates(c, lead)]
            for case in self._roundings(lead, partial(_violates_all, (claim, *others))):
                for violated in dict.fromkeys((claim, *others)):
                    self.certify(violated, Counterexample(case))
                if claim.id in self.found:
                    return

    def certify(self, claim: Claim, example: Counterexample) -> bool:
        try:
            self.found[claim.id] = certify(claim, example, self._rounded, self.job.shape)
        except (NotConfirmed, InputError):
            return False
        except Undecided as error:
            self.open_leads[claim.id] = f"floats found a violation, which could not be confirmed: {error}"
            return False
        return True

    def example(self, claim: Claim, samples: Sequence[Sample]) -> Case | None:
        """A case that meets the claim's hypotheses in rigorous arithmetic."""
        cell = cell_of(claim)
        for sample in samples:
            if cell in self._examples:
                break
            for case in self._roundings(sample, lambda s: s.depth(cell) == len(cell)):
                self._confirm_cells(case, sample)
                break
        return self._examples.get(cell)

    def _confirm_cells(self, case: Case, sample: Sample) -> None:
        for cell, claim in self._cells.items():
            if cell not in self._examples and sample.depth(cell) == len(cell):
                with suppress(InputError, Undecided):
                    if outcomes(claim, case, self._exact):
                        self._examples[cell] = case

    def _roundings(self, sample: Sample, keeps: Callable[[Sample], bool]) -> Iterator[Case]:
        """The sample's case in small fractions, coarsest first, where in floats it keeps the property."""
        case = sample.case()
        for tolerance in _TOLERANCES:
            states = {path: x for path, x in leaves(case).items() if not path.startswith("junction")}
            simple = changed(case, {path: self._simple(path, x, tolerance) for path, x in states.items()})
            with suppress(InputError, ArithmeticError):
                if keeps(Sample(sample.point, sample.cell, observe(simple, self._rounded)[0])):
                    yield simple

    def _simple(self, path: str, value: Fraction, tolerance: float) -> Fraction:
        simple, (low, high) = simplest_near(value, tolerance), regular_range(self.job.model)
        return (
            simple
            if path.endswith("rho") or low <= simple <= high
            else self._simple(path, value, tolerance / 2)
        )


def _violates(claim: Claim, sample: Sample) -> bool:
    cell = cell_of(claim)
    outcome = sample.depth(cell) == len(cell) and judge_of(claim, FLOAT)(sample.quantities)
    return bool(outcome and outcome.violated)


def _violates_all(claims: Iterable[Claim], sample: Sample) -> bool:
    return all(_violates(claim, sample) for claim in claims)
