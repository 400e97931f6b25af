"""From leads to exact cases: witnesses, and examples that show a claim's hypotheses satisfiable.

An exact run is the costly step, so each case that has one is tried on the other claims and cells too.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Any

from cases.w_range import regular_range
from model.errors import InputError, Undecided
from model.flux.choice import rigorous_numbers
from model.numbers.rounded import FLOAT
from model.numbers.simplest import simplest_between, simplest_near
from verify.appendix.terms import cell_of
from verify.claim import Claim
from verify.job import Job
from verify.judge import judge_of
from verify.search.hunt import Trial
from verify.search.paths import changed, leaves
from verify.search.refuter import Refuter
from verify.subjects import Case, Setting
from verify.subjects.interaction import observe
from verify.witness import Counterexample, NotConfirmed, certify, outcomes

_TOLERANCES = (0.2, 0.1, 0.05, 0.02, 0.01, 3e-3, 1e-3, 1e-4, 1e-6, 1e-9)

Table = Mapping[str, Any]


class Witnesses:
    def __init__(self, job: Job, claims: Sequence[Claim]) -> None:
        self.job = job
        self.found: dict[str, dict[str, Any]] = {}
        self.open_leads: dict[str, str] = {}
        self._examples: dict[tuple[str, ...], Case] = {}
        self._cells = {cell_of(claim): replace(claim, lhs="0", rhs="0") for claim in claims}
        self._rounded = Setting(job.model, FLOAT)
        self._exact = self._rounded.using(rigorous_numbers(job.model))

    def refute(self, claim: Claim, leads: Iterable[Trial], suspects: Sequence[Claim] = ()) -> None:
        """Follow the leads until one gives a witness. It serves each of `suspects` that it violates too."""
        if claim.constant:
            self._refute_by_family(claim, leads)
            return
        for lead in leads:
            violated = [claim, *(c for c in suspects if c != claim and _violates([c], lead.quantities))]
            for case, table in self._roundings(lead.case(), partial(_violates, violated)):
                for each in violated:
                    self.certify(each, Counterexample(case))
                self._confirm_cells(case, table)
                if claim.id in self.found:
                    return

    def _refute_by_family(self, claim: Claim, leads: Iterable[Trial]) -> None:
        refuter = Refuter(claim, self.job)
        if witness := refuter.refute(lead.case() for lead in leads):
            self.found[claim.id] = witness
        self.open_leads[claim.id] = refuter.open_lead

    def certify(self, claim: Claim, example: Counterexample) -> bool:
        try:
            self.found[claim.id] = certify(claim, example, self._rounded, self.job.shape)
        except (NotConfirmed, InputError):
            return False
        except Undecided as error:
            self.open_leads[claim.id] = f"floats found a violation, which could not be confirmed: {error}"
            return False
        return True

    def example(self, claim: Claim, leads: Callable[[], Iterable[Trial]]) -> Case | None:
        """A case that meets the claim's hypotheses in rigorous arithmetic."""
        cell = cell_of(claim)
        for lead in () if cell in self._examples else leads():
            for case, table in self._roundings(lead.case(), judge_of(self._cells[cell], FLOAT)):
                self._confirm_cells(case, table)
                if cell in self._examples:
                    return case
        return self._examples.get(cell)

    def _confirm_cells(self, case: Case, table: Table) -> None:
        for cell, claim in self._cells.items():
            if cell not in self._examples and judge_of(claim, FLOAT)(table):
                with suppress(InputError, Undecided):
                    if outcomes(claim, case, self._exact):
                        self._examples[cell] = case

    def _roundings(self, case: Case, keeps: Callable[[Table], object]) -> Iterator[tuple[Case, Table]]:
        """The case in small fractions, coarsest first, wherever in floats it keeps the property."""
        for tolerance in _TOLERANCES:
            simple = self._rounding(case, tolerance)
            with suppress(InputError, ArithmeticError):
                if keeps(table := observe(simple, self._rounded)[0]):
                    yield simple, table

    def _rounding(self, case: Case, tolerance: float) -> Case:
        low, high = regular_range(self.job.model)
        values: dict[str, Any] = {}
        for path, x in leaves(case).items():
            if path.endswith(".rho"):
                values[path] = simplest_near(x, tolerance)
            elif path.endswith(".w"):  # within the range, and as finely as its width asks
                reach = Fraction(tolerance) * (high - low) / 2
                values[path] = simplest_between(max(x - reach, low), min(x + reach, high))
            else:  # of two shares the smaller is rounded, and the other is the rest
                values[path] = simplest_near(x, tolerance) if 2 * x < 1 else 1 - simplest_near(1 - x, tolerance)
        return changed(case, values)  # type: ignore[no-any-return]


def _violates(claims: Iterable[Claim], table: Table) -> bool:
    return all((outcome := judge_of(claim, FLOAT)(table)) and outcome.violated for claim in claims)
