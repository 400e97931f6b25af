"""From a case with a large ratio to a family along which it is unbounded, as far as floats can tell."""

import math
from collections.abc import Callable, Iterator
from fractions import Fraction

from cases.paths import Direction, value_at
from model.errors import InputError
from model.flux.choice import judging_numbers
from model.numbers.backend import Backend
from model.numbers.intervals import INTERVAL
from model.numbers.rounded import FLOAT
from verify.claim import Claim
from verify.judge.witness import MEMBER_RATIO, Counterexample
from verify.search.shrink import shrink, size
from verify.subjects import Case, Setting, subject

_SMALL_BITS = 36
_NEARER = Fraction(1, 10**6)
Probes = tuple[Fraction, ...]


class Families:
    """`ratio` gives the claim's ratio at a case, and 0 where it says nothing."""

    def __init__(self, claim: Claim, setting: Setting, ratio: Callable[[Case], float]) -> None:
        self._subject, self._setting, self._ratio = subject(claim.subject), setting, ratio

    def through(self, case: Case) -> Iterator[Counterexample]:
        """A case that is close to its limit already leaves floats only a short way to go."""
        is_close = MEMBER_RATIO < self._ratio(case) < math.inf
        probes = (_NEARER, _NEARER * 10**4) if is_close else (_NEARER,)
        for direction in self._directions(case, FLOAT).values():
            if self._grows(direction, probes):
                yield from self._simplified(case, direction, probes)

    def _directions(self, case: Case, numbers: Backend, only: str | None = None) -> dict[str, Direction]:
        try:
            ways = self._subject.directions(case, self._setting.using(numbers), only)
            return {way.name: way for way in ways}
        except (InputError, ArithmeticError):
            return {}

    def _grows(self, direction: Direction | None, probes: Probes) -> bool:
        """Whether the ratio is large, and still growing, at the first of these ε that floats can judge."""
        for epsilon in probes:
            if direction and 0 < (nearer := self._ratio(direction.at(epsilon))) < math.inf:
                return nearer > 100 and 0 < 5 * self._ratio(direction.at(100 * epsilon)) < nearer
        return False

    def _simplified(self, case: Case, first: Direction, probes: Probes) -> Iterator[Counterexample]:
        def grows(candidate: Case) -> bool:
            return self._grows(self._directions(candidate, FLOAT, first.name).get(first.name), probes)

        # Begin close to the limit, so that rounding cannot put the wave out of reach.
        closer = first.at(Fraction(1, 10))
        simple = shrink(closer if grows(closer) else case, grows, self._setting.model)
        # Intervals need the limit at a fraction, and shrinking may have moved it off one.
        numbers = judging_numbers(self._setting.model)
        for start in [simple, case] if numbers is INTERVAL and simple != case else [simple]:
            if direction := self._directions(start, numbers, first.name).get(first.name):
                yield from self._members(direction)

    def _members(self, direction: Direction) -> Iterator[Counterexample]:
        def large(case: Case) -> bool:
            return 2 * MEMBER_RATIO < self._ratio(case) < math.inf

        def still_grows(case: Case) -> bool:
            nearer = direction._replace(start=case).at(Fraction(1, 100))
            return large(case) and self._ratio(nearer) > 5 * self._ratio(case)

        if member := next(filter(large, (direction.at(Fraction(1, 10**k)) for k in range(10))), None):
            awkward = {path for path in direction.limit if size(value_at(member, path)) > _SMALL_BITS}
            simple = shrink(member, still_grows, self._setting.model, awkward.__contains__)
            yield from (Counterexample(case, direction.limit) for case in (simple, member))
