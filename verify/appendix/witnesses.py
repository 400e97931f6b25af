"""From leads to exact cases: witnesses, and examples that show a claim's hypotheses satisfiable.

An exact run is the costly step, so each case that has one is tried on the other claims and cells too.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import islice
from typing import Any

from cases.w_range import regular_range
from model.errors import InputError, Undecided
from model.flux.choice import rigorous_numbers
from model.numbers.rounded import FLOAT, with_digits
from model.numbers.simplest import simplest_between, simplest_near
from verify.appendix.survey import NOISE
from verify.appendix.tangency import tangent_families
from verify.appendix.terms import cell_of
from verify.claim import Claim
from verify.job import Job
from verify.judge import judge_of
from verify.search.hunt import Trial
from verify.search.paths import changed, leaves
from verify.search.refuter import Refuter
from verify.subjects import Case, Setting
from verify.subjects.interaction import observe
from verify.witness import MEMBER_RATIO, Counterexample, NotConfirmed, certify, outcomes

_TOLERANCES = (0.2, 0.1, 0.05, 0.02, 0.01, 3e-3, 1e-3, 1e-4, 1e-6, 1e-9)
_FAMILIES = 2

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
            violated = {c: level for c in (claim, *suspects) if (level := _severity(c, lead.quantities))}
            keeps = partial(_as_severe, violated)
            for case, table in self._roundings(lead.case(), keeps) if claim in violated else ():
                for each in violated:
                    if each.id not in self.found:
                        self._certify(each, Counterexample(case))
                self._confirm_cells(case, table)
                if claim.id in self.found:
                    return

    def _refute_by_family(self, claim: Claim, leads: Iterable[Trial]) -> None:
        refuter = Refuter(claim, self.job)
        if witness := refuter.refute(lead.case() for lead in leads):
            self.found[claim.id] = witness
        self.open_leads[claim.id] = refuter.open_lead

    def refute_at_a_tangency(self, claim: Claim) -> None:
        """The first family that looks right with 30 digits is put to the test."""
        precise = self._rounded.using(with_digits(30))
        for family in islice(tangent_families(self.job.model), _FAMILIES):
            with suppress(InputError, ArithmeticError):
                if any(outcome.ratio > MEMBER_RATIO for outcome in outcomes(claim, family.case, precise)):
                    self._certify(claim, family)
                    return

    def _certify(self, claim: Claim, example: Counterexample) -> None:
        try:
            self.found[claim.id] = certify(claim, example, self._rounded, self.job.shape)
        except (NotConfirmed, InputError):
            return
        except Undecided as error:
            kind = "a family whose ratio grows" if example.limit else "a violation"
            self.open_leads[claim.id] = (
                f"rounded arithmetic found {kind}, which could not be confirmed: {error}"
            )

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
                values[path] = (
                    simplest_near(x, tolerance) if 2 * x < 1 else 1 - simplest_near(1 - x, tolerance)
                )
        return changed(case, values)  # type: ignore[no-any-return]


def _severity(claim: Claim, table: Table) -> int:
    """2 for a plain violation, 1 for equality where a claim is strict, and 0 for none that floats can see."""
    outcome = judge_of(claim, FLOAT)(table)
    if outcome is None or not outcome.violated:
        return 0
    return 2 if abs(outcome.lhs - outcome.rhs) > NOISE * table["gamma"] else int(claim.relation in ("<", ">"))


def _as_severe(levels: Mapping[Claim, int], table: Table) -> bool:
    return all(_severity(claim, table) >= level for claim, level in levels.items())
