"""Follow a lead to a witness: screen it in floats, make it simple, and have it confirmed exactly."""

import math
from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import Any

from cases.w_range import regular_range
from model.errors import InputError, Undecided
from model.flux.choice import rigorous_numbers
from model.numbers.backend import Backend
from model.numbers.rounded import FLOAT, with_digits
from verify.claim import Claim
from verify.job import Job
from verify.judge import Outcome, judge_of
from verify.search.paths import Direction, leaves, value_at
from verify.search.shrink import shrink, size
from verify.subjects import Case, Setting, subject
from verify.witness import MEMBER_RATIO, Counterexample, NotConfirmed, Unconfirmable, certify, outcomes

_SMALL_BITS = 36
_NOISE = 1e-9
_NEAR, _NEARER = Fraction(1, 10**4), Fraction(1, 10**6)


class Refuter:
    """For one claim. `open_lead` tells of a lead that could not be settled."""

    def __init__(self, claim: Claim, job: Job) -> None:
        self.claim, self.job = claim, job
        self.setting = Setting(job.model, FLOAT, job.solver)
        self.subject = subject(claim.subject)
        self.open_lead = ""
        self._hopeless = False

    def refute(self, cases: Iterable[Case], worst: bool = False) -> dict[str, Any] | None:
        """A witness from the first case that yields one. With `worst`, it stays nearly as bad."""
        for case in () if self._hopeless else cases:
            for example in self._examples(case, 0.9 if worst else 0.0):
                try:
                    return certify(self.claim, self._spelled_out(example), self.setting, self.job.shape)
                except (NotConfirmed, InputError):
                    continue
                except Undecided as error:
                    kind = "a family whose ratio grows" if example.limit else "a violation"
                    self.open_lead = f"rounded arithmetic found {kind}, which could not be confirmed: {error}"
                    if isinstance(error, Unconfirmable):
                        self._hopeless = True
                        return None
        return None

    def promising(self, case: Case) -> bool:
        """Whether `refute` is likely to succeed, at a small part of its cost."""
        if self._hopeless:
            return False
        violated = any(outcome.violated for outcome in self._outcomes(case, FLOAT))
        if violated and self._severity(case, with_digits(30)) > 0:
            return True
        return any(self._growth(direction) for direction in self._directions(case, FLOAT))

    def _examples(self, case: Case, share: float) -> Iterator[Counterexample]:
        precise = with_digits(30)
        if (severity := self._severity(case, precise)) > 0:
            for numbers in (FLOAT, precise):
                floor = severity * share
                yield Counterexample(shrink(case, lambda c, n=numbers, f=floor: self._severity(c, n) > f))  # type: ignore[misc]
            yield Counterexample(case)
        for direction in self._directions(case, FLOAT):
            if growth := self._growth(direction):
                yield from self._family(case, direction.name, growth * share)

    def _is_regular(self, case: Case) -> bool:
        """Only H1 to H6 themselves may be refuted at an end of the w range where the model breaks them."""
        model = self.job.model
        barred = set(model.w_range) - set(regular_range(model))
        if not barred or self.claim.id.startswith("H"):
            return True
        ws = (value for path, value in leaves(case).items() if path.rpartition(".")[2].startswith("w"))
        return not any(value == end for value in ws for end in barred)

    def _outcomes(self, case: Case, numbers: Backend) -> list[Outcome]:
        if not self._is_regular(case):
            return []
        try:
            return outcomes(self.claim, case, self.setting.using(numbers))
        except (InputError, ArithmeticError):
            return []

    def _severity(self, case: Case, numbers: Backend) -> float:
        """Positive if the case violates the claim by more than rounding explains."""
        found = [0.0]
        for outcome in self._outcomes(case, numbers):
            if outcome.violated:
                badness = judge_of(self.claim, numbers).badness(outcome)
                excess = float(outcome.lhs) if self.claim.constant else badness
                noise = _NOISE * (1 + abs(float(outcome.lhs))) if numbers is FLOAT else 0
                on_the_line = self.claim.relation in ("<", ">", "!=") and not self.claim.constant
                found.append(max(excess, math.ulp(0) * 16) if on_the_line or excess > noise else 0.0)
        return max(found)

    def _directions(self, case: Case, numbers: Backend) -> list[Direction]:
        if not self.claim.constant:
            return []
        try:
            return list(self.subject.directions(case, self.setting.using(numbers)))
        except (InputError, ArithmeticError):
            return []

    def _ratio(self, case: Case) -> float:
        return max((outcome.ratio for outcome in self._outcomes(case, FLOAT)), default=0.0)

    def _growth(self, direction: Direction) -> float:
        """The ratio close to the limit, if it is large and still growing there; else 0."""
        nearer = self._ratio(direction.at(_NEARER))
        grows = 100 < nearer < math.inf and 0 < 5 * self._ratio(direction.at(_NEAR)) < nearer
        return nearer if grows else 0.0

    def _named(self, case: Case, name: str, numbers: Backend) -> Direction | None:
        return next((d for d in self._directions(case, numbers) if d.name == name), None)

    def _family(self, case: Case, name: str, floor: float) -> Iterator[Counterexample]:
        def grows(candidate: Case) -> bool:
            direction = self._named(candidate, name, FLOAT)
            return direction is not None and self._growth(direction) > floor

        if first := self._named(case, name, FLOAT):
            # Begin close to the limit, so that rounding cannot put the wave out of reach.
            simple = shrink(first.at(Fraction(1, 10)) if grows(first.at(Fraction(1, 10))) else case, grows)
            if direction := self._named(simple, name, rigorous_numbers(self.job.model)):
                yield from self._members(direction)

    def _members(self, direction: Direction) -> Iterator[Counterexample]:
        def large(case: Case) -> bool:
            return 2 * MEMBER_RATIO < self._ratio(case) < math.inf

        def still_grows(case: Case) -> bool:
            return large(case) and self._ratio(
                direction._replace(start=case).at(Fraction(1, 100))
            ) > 5 * self._ratio(case)

        member = next(filter(large, (direction.at(Fraction(1, 10**k)) for k in range(10))), None)
        if member is not None:
            awkward = {path for path in direction.limit if size(value_at(member, path)) > _SMALL_BITS}
            yield Counterexample(shrink(member, still_grows, awkward.__contains__), direction.limit)
            yield Counterexample(member, direction.limit)

    def _spelled_out(self, example: Counterexample) -> Counterexample:
        """Along a family a left-out number may move, and an inexact one cannot be written down."""
        numbers = rigorous_numbers(self.job.model)
        moves_more = any(not path.startswith("wave") for path in example.limit or ())
        if moves_more or numbers.name != "exact" or not hasattr(self.subject, "spelled_out"):
            return example
        return Counterexample(
            self.subject.spelled_out(example.case, self.setting.using(numbers)), example.limit
        )
