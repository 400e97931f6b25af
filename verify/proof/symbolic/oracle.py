"""Ask z3 whether a path can be taken. This runs inside the sandbox, and is not trusted.

Each "no" comes as a conflict: the few signs and facts that cannot hold together. It closes every path that
has those signs, and the prover has z3 decide it again before a verdict rests on it.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import z3
from flint import fmpq

from model.errors import Undecided
from verify.proof.smt.term import Term
from verify.proof.symbolic.nlsat import Effort, Nlsat
from verify.proof.symbolic.ratios import Polynomial
from verify.proof.symbolic.signs import ANY, Literal, Signs, sign_of
from verify.proof.symbolic.unknowns import Fact, Unknowns


class Budget(NamedTuple):
    """For one claim."""

    queries: int
    unanswered: int
    paths: int
    rlimit: int
    """For one try at a query."""


class GiveUp(BaseException):
    """No proof of this claim. Not an `Exception`, so that a solver's own handlers let it through."""


class Conflict:
    def __init__(self, literals: Sequence[Literal], facts: Sequence[Fact], serial: int) -> None:
        self.literals, self.facts, self.serial = literals, facts, serial

    def closes(self, signs: Signs) -> bool:
        return not any(signs.get(polynomial, ANY) & ~allowed for polynomial, allowed in self.literals)


class Point:
    """Where z3 has found a path to be taken. It saves asking about one side of the next comparison."""

    def __init__(self, model: Any) -> None:
        self._model, self._values = model, dict[str, Any]()

    def value(self, name: str) -> Any:
        """As z3 gives it; None if the query did not have the variable."""
        return self._model.get_interp(z3.Real(name, self._model.ctx))

    def sign(self, polynomial: Polynomial) -> int | None:
        for name in polynomial.names:
            if name not in self._values:
                value = self.value(name)
                self._values[name] = fmpq(value.as_string()) if z3.is_rational_value(value) else None
        values = [self._values[name] for name in polynomial.names]
        return None if any(x is None for x in values) else sign_of(polynomial.value(*values))


class Oracle:
    def __init__(self, unknowns: Unknowns, budget: Budget) -> None:
        self.unknowns, self.budget = unknowns, budget
        self.queries = self.unanswered = 0
        self.conflicts: list[Conflict] = []
        self._by_polynomial: dict[Polynomial, list[Conflict]] = defaultdict(list)
        self._nlsat = Nlsat(budget.rlimit, unknowns.span)
        self._facts: dict[tuple[frozenset[str], bool], list[Fact]] = {}

    def recalled(self, signs: Signs, polynomials: Iterable[Polynomial]) -> Conflict | None:
        """A conflict that is known already, and speaks of one of these polynomials."""
        known = (
            conflict for polynomial in polynomials for conflict in self._by_polynomial.get(polynomial, ())
        )
        return next((conflict for conflict in known if conflict.closes(signs)), None)

    def facts(self, signs: Signs, pairs: bool = False) -> list[Fact]:
        names = frozenset(name for polynomial in signs for name in polynomial.names)
        if (names, pairs) not in self._facts:
            self._facts[names, pairs] = self.unknowns.facts(sorted(names), pairs)
        return self._facts[names, pairs]

    def ask(
        self, signs: Signs, facts: Sequence[Fact], effort: Effort = Effort.HARD
    ) -> Conflict | Point | None:
        """None if z3 has no answer."""
        literals = [Literal(*entry) for entry in signs.items()]
        found = self._check([*(literal.term for literal in literals), *(fact.term for fact in facts)], effort)
        if not isinstance(found, set):
            return None if found is None else Point(found)
        conflict = Conflict(
            [x for x in literals if x.term in found],
            [x for x in facts if x.term in found],
            len(self.conflicts),
        )
        if not conflict.literals:
            raise Undecided("the facts about the model contradict one another")
        self.conflicts.append(conflict)
        for polynomial, _ in conflict.literals:
            self._by_polynomial[polynomial].append(conflict)
        return conflict

    def find(self, formulas: Sequence[Term], effort: Effort = Effort.HARD) -> Point | None:
        """For a lead. Nothing is learnt if there is none."""
        found = self._check(formulas, effort)
        return None if found is None or isinstance(found, set) else Point(found)

    def _check(self, formulas: Sequence[Term], effort: Effort) -> Any:
        if self.queries >= self.budget.queries:
            raise GiveUp(f"z3 has been asked {self.queries:,} times")
        if self.unanswered >= self.budget.unanswered:
            raise GiveUp("z3 has run out of budget too often")
        found = self._nlsat.check(formulas, effort)
        self.queries += 1
        self.unanswered += (found is None) * effort
        return found
