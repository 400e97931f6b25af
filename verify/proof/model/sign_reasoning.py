"""The sign of a smooth expression for 0 < ρ < 1 and wL ≤ w ≤ wR, without z3. False means only "not shown"."""

from fractions import Fraction
from typing import Any

import flint
import sympy

from model.flux.balls import BallFormulas
from model.flux.symbolic import Model
from model.flux.variables import RHO, W
from model.numbers.algebraic import rational_ball

_BOXES = 1500
_DERIVATIVES = 2
_NOT_FINITE = (sympy.nan, sympy.zoo, sympy.oo, -sympy.oo, sympy.I)

Span = tuple[Fraction, Fraction]


class Signs:
    def __init__(self, model: Model) -> None:
        self.model, self.balls = model, BallFormulas(model)

    def positive(self, expression: Any, strict: bool = True, depth: int = _DERIVATIVES) -> bool:
        """Without `strict`, zero is allowed."""
        if expression.has(*_NOT_FINITE):
            return False
        if self._by_assumptions(expression, strict) or self._by_balls(expression):
            return True
        factors = sympy.Mul.make_args(sympy.factor(expression))
        if len(factors) > 1 and self._by_factors(factors, strict, depth):
            return True
        return depth > 0 and expression.has(RHO) and self._from_an_end(expression, strict, depth - 1)

    def _by_assumptions(self, expression: Any, strict: bool) -> bool:
        s, w = sympy.Dummy(positive=True), sympy.Rational(self.model.w_low) + sympy.Dummy(nonnegative=True)
        forms = (expression.xreplace({RHO: rho, W: w}) for rho in (s, 1 / (1 + s)))
        return any(form.is_positive if strict else form.is_nonnegative for form in forms)

    def _by_factors(self, factors: tuple[Any, ...], strict: bool, depth: int) -> bool:
        sign = 1
        for factor in factors:
            base, exponent = factor.args if factor.is_Pow and factor.exp.is_Integer else (factor, 1)
            needed = strict or exponent < 0
            found = next((s for s in (1, -1) if self.positive(s * base, bool(needed), depth)), None)
            if found is None:
                return False
            sign *= found ** abs(exponent)
        return sign > 0

    def _from_an_end(self, expression: Any, strict: bool, depth: int) -> bool:
        """It is not negative at one end, and grows away from there."""
        return any(
            self.positive(self._at(expression, end).expand(), False, 0)
            and self.positive(inward * expression.diff(RHO), strict, depth)
            for end, inward in ((1, -1), (0, 1))
        )

    def _at(self, term: Any, end: int) -> Any:
        """The value at an end, or NaN unless each part is shown to be continuous there for every w."""
        if term == RHO or not term.has(RHO):
            return sympy.Integer(end) if term == RHO else term
        args = [self._at(arg, end) for arg in term.args]
        if sympy.nan in args:
            return sympy.nan
        if term.is_Pow and self.positive(args[1], depth=0):
            return args[0] if args[0] == 0 else term.func(*args)
        singular = term.is_Pow or isinstance(term, sympy.log)
        if singular and not any(self.positive(sign * args[0], depth=0) for sign in (1, -1)):
            return sympy.nan
        return term.func(*args)

    def _by_balls(self, expression: Any) -> bool:
        """Positive on the closed box, by halving it."""
        (function,) = self.balls.each([expression])
        boxes = [((Fraction(0), Fraction(1)), self.model.spec.w_range, 0)]
        for _ in range(_BOXES):
            if not boxes:
                return True
            rho, w, depth = boxes.pop()
            value = flint.arb(function(ball_of(rho), ball_of(w)))
            if value > 0:
                continue
            if value <= 0 or depth > 24:
                return False
            if expression.has(W) and (depth % 2 or not expression.has(RHO)):
                boxes += [(rho, half, depth + 1) for half in halves(*w)]
            else:
                boxes += [(half, w, depth + 1) for half in halves(*rho)]
        return False


def ball_of(span: Span) -> Any:
    return rational_ball(span[0]).union(rational_ball(span[1]))


def halves(low: Fraction, high: Fraction) -> list[Span]:
    return [(low, (low + high) / 2), ((low + high) / 2, high)]
