"""Claims' formulas as z3 terms."""

from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from functools import reduce
from typing import Any

from model.errors import Undecided
from model.expression.evaluate import RELATIONS, Algebra, compile_formula
from verify.claim import Claim
from verify.proof.smt import term as smt


def real(value: Fraction | int) -> Any:
    return smt.term(value)


def minimum(*terms: Any) -> Any:
    return reduce(lambda a, b: smt.If(a <= b, a, b), terms)


def maximum(*terms: Any) -> Any:
    return reduce(lambda a, b: smt.If(a >= b, a, b), terms)


class Z3Algebra(Algebra):
    """z3 leaves x/0 unconstrained, so `defined` collects the conditions for a formula to have a value."""

    def __init__(self) -> None:
        self.defined: list[Any] = []
        self._branch: list[Any] = []

    def number(self, value: Fraction) -> Any:
        return real(value)

    def divide(self, a: Any, b: Any) -> Any:
        if b.op != "number" or b.value == 0:
            self.defined.append(smt.Implies(smt.And(self._branch), b != 0) if self._branch else b != 0)
        return a / b

    def power(self, base: Any, exponent: Any) -> Any:
        if not isinstance(exponent, Fraction) or exponent.denominator != 1:
            raise Undecided("z3 is given whole powers only")
        product = reduce(lambda a, b: a * b, [base] * abs(exponent.numerator), real(1))
        return product if exponent >= 0 else self.divide(real(1), product)

    def _under(self, condition: Any, evaluate: Callable[[], Any]) -> Any:
        self._branch.append(condition)
        try:
            return evaluate()
        finally:
            self._branch.pop()

    def _in_turn(self, conditions: Iterable[Any], go_on: Callable[[Any], Any]) -> list[Any]:
        """Like Python's `and` and `or`, a later operand need only be defined where it is reached."""
        found: list[Any] = []
        for condition in conditions:
            found.append(condition)
            self._branch.append(go_on(condition))
        del self._branch[len(self._branch) - len(found) :]
        return found

    def all_of(self, conditions: Iterable[Any]) -> Any:
        return smt.And(self._in_turn(conditions, lambda condition: condition))

    def any_of(self, conditions: Iterable[Any]) -> Any:
        return smt.Or(self._in_turn(conditions, smt.Not))

    def negate(self, condition: Any) -> Any:
        return smt.Not(condition)

    def choose(self, condition: Any, then: Callable[[], Any], otherwise: Callable[[], Any]) -> Any:
        return smt.If(condition, self._under(condition, then), self._under(smt.Not(condition), otherwise))

    def function(self, name: str) -> Callable[..., Any] | None:
        functions: dict[str, Callable[..., Any]] = {"abs": abs, "min": minimum, "max": maximum}
        return functions.get(name)


class ClaimTerms:
    """A claim over z3 terms for its quantities. `hypotheses` include that nothing is divided by zero."""

    def __init__(self, claim: Claim, quantities: Mapping[str, Any]) -> None:
        algebra = Z3Algebra()
        self.lhs, self.rhs, *stated = (
            compile_formula(claim.expand(formula), algebra)(quantities)
            for formula in (claim.lhs, claim.rhs, *claim.hypotheses)
        )
        self.hypotheses: list[Any] = [*stated, *algebra.defined]
        self._claim = claim

    def goal(self, constant: Any = None) -> Any:
        """A claim with a constant needs a term for it."""
        return RELATIONS[self._claim.relation](
            self.lhs, constant * self.rhs if self._claim.constant else self.rhs
        )
