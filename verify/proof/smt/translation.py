"""A model's formulas as z3 terms: those of sympy, and those that were typed."""

from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import cache, reduce
from operator import add, mul
from typing import Any

import sympy

from model.errors import Undecided
from model.expression.evaluate import RELATIONS
from model.numbers.backend import MAX_RADICAL
from verify.proof.smt import term as smt
from verify.proof.smt.claim_terms import Z3Algebra
from verify.proof.smt.linear import Linearised

Root = Callable[[Any, int], Any]
"""(base, n) to a term for the non-negative n-th root."""

_CONNECTIVES: dict[Any, Callable[..., Any]] = {
    sympy.And: smt.And,
    sympy.Or: smt.Or,
    sympy.Not: smt.Not,
    sympy.ITE: smt.If,
}


class TypedAlgebra(Z3Algebra):
    """With roots. Any other function is left arbitrary, so it can spoil a proof, and can never make one."""

    def __init__(self, root: Root) -> None:
        super().__init__()
        self._root, self._unknown = root, 0
        self._logs: list[tuple[Any, Any]] = []

    def _needs(self, condition: Any) -> None:
        self.defined.append(smt.Or(False, condition, *map(smt.Not, self._branch)))

    def power(self, base: Any, exponent: Any) -> Any:
        if not isinstance(exponent, Fraction) or exponent.denominator > MAX_RADICAL:
            self._needs(smt.Or(base > 0, smt.And(base == 0, exponent > 0)))
            return self._arbitrary()
        if exponent.denominator > 1:
            self._needs(base >= 0)
            base = self._root(base, exponent.denominator)
        return super().power(base, Fraction(exponent.numerator))

    def function(self, name: str) -> Callable[..., Any] | None:
        functions: dict[str, Callable[..., Any]] = {
            "sqrt": lambda x: self.power(x, Fraction(1, 2)),
            "exp": self._exp,
            "log": self._log,
        }
        return functions.get(name) or super().function(name)

    def _log(self, x: Any) -> Any:
        self._needs(x > 0)
        self._logs.append((log := self._arbitrary(), x))
        return log

    def _exp(self, exponent: Any) -> Any:
        for log, x in self._logs:  # exp(c*log(x)) is a way to write a power
            if (c := Linearised().factor(exponent, log)) is not None:
                return self.power(x, c)
        return smt.If(exponent == 0, 1, self._arbitrary())

    def _arbitrary(self) -> Any:
        self._unknown += 1
        return smt.Real(f"arbitrary_{self._unknown}")


def translate(expression: Any, values: Mapping[Any, Any], root: Root) -> Any:
    """z3 leaves x/0 open, so a pole can spoil a proof, and can never make one."""

    def term(e: Any) -> Any:
        if e.is_Symbol:
            return values[e]
        if e.is_Rational:
            return smt.term(Fraction(e.p, e.q))
        if e is sympy.true or e is sympy.false:
            return smt.term(bool(e))
        if e.is_Add:
            return reduce(add, map(term, e.args))
        if e.is_Mul or (e.is_Pow and e.exp.is_Rational):
            return product(e)
        if e.is_Relational:
            return RELATIONS[e.rel_op](term(e.lhs), term(e.rhs))
        if isinstance(e, sympy.Piecewise) and e.args[-1].cond is sympy.true:
            (last, _), *earlier = reversed(e.args)
            return reduce(lambda rest, b: smt.If(term(b.cond), term(b.expr), rest), earlier, term(last))
        if e.func in _CONNECTIVES:
            return _CONNECTIVES[e.func](*map(term, e.args))
        raise Undecided(f"z3 has no term for {e.func.__name__}")

    def product(e: Any) -> Any:
        above: list[Any] = []
        below: list[Any] = []
        for factor in sympy.Mul.make_args(e):
            if factor.is_Pow and factor.exp.is_Rational:
                base = term(factor.base) if factor.exp.q == 1 else root(term(factor.base), int(factor.exp.q))
                (above if factor.exp > 0 else below).extend([base] * abs(int(factor.exp.p)))
            else:
                above.append(term(factor))
        numerator = reduce(mul, above or [smt.term(1)])
        return numerator / reduce(mul, below) if below else numerator

    return term(expression)


@cache
def beside(condition: Any, variable: Any, side: int) -> Any:
    """Where `condition` holds just below (`side` -1) or just above (1) the value of `variable`.

    Its relations must be rational in `variable`. The sign beside a point is that of the first derivative
    that does not vanish there.
    """

    def moved(relation: Any) -> Any:
        polynomial = sympy.Mul(*sympy.fraction(sympy.together(relation.lhs - relation.rhs))).expand()
        degree = max(sympy.degree(polynomial, variable), 0)
        found = sympy.Rel(0, 0, relation.rel_op)
        for order in range(degree, -1, -1):
            slope = side**order * polynomial.diff(variable, order)
            sign = sympy.Rel(slope, 0, relation.rel_op)
            found = (sign | sympy.Eq(slope, 0)) if found == sympy.true else _either(sign, slope, found)
        return found

    return condition.xreplace({r: moved(r) for r in condition.atoms(sympy.core.relational.Relational)})


def _either(sign: Any, slope: Any, at_zero: Any) -> Any:
    return (sign & sympy.Ne(slope, 0)) | (sympy.Eq(slope, 0) & at_zero)
