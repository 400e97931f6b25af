"""The sign of a smooth expression for 0 < ρ < 1 and wL ≤ w ≤ wR, without z3. False means only "not shown"."""

from fractions import Fraction
from itertools import product
from typing import Any

import sympy

from model.expression.factoring import factored
from model.flux.ranges import Box, Span, halves, is_positive, range_of
from model.flux.variables import NOT_REAL, RHO, W

_BOXES = 400
_DEPTH = 24
_DERIVATIVES = 3
_CORNER = Fraction(1, 2**40)
_PROBES = [Fraction(k, 64) for k in (1, 13, 32, 51, 63)]


class Signs:
    """The expressions must have a value at each such state."""

    def __init__(self, w_range: Span) -> None:
        self._whole = (Fraction(0), Fraction(1)), w_range
        self._probes = [((x, x), (w, w)) for x, w in product(_PROBES, dict.fromkeys(w_range))]
        self._known: dict[tuple[Any, bool, int], bool] = {}

    def positive(self, expression: Any, strict: bool = True, depth: int = _DERIVATIVES) -> bool:
        """Without `strict`, zero is allowed."""
        key = expression, strict, depth
        if key not in self._known:
            self._known[key] = False  # should the reasoning come back to it
            self._known[key] = self._shown(*key)
        return self._known[key]

    def _shown(self, expression: Any, strict: bool, depth: int) -> bool:
        if expression.has(*NOT_REAL) or any(range_of(expression, at).high < 0 for at in self._probes):
            return False
        if expression == RHO or isinstance(expression, sympy.exp):
            return True
        if isinstance(expression, sympy.log):
            return self.positive(expression.args[0] - 1, strict, depth)
        if is_positive(expression, self._whole, strict):
            return True
        for form in dict.fromkeys((factored(expression), expression)):
            if form == 0:
                return not strict
            if (form.is_Mul or form.is_Pow) and self._by_factors(form, strict, depth):
                return True
        if expression.is_Add and self._by_terms(expression.args, strict, depth):
            return True
        if self._by_boxes(expression, strict):
            return True
        return depth > 0 and any(self._from_an_end(expression, x, strict, depth - 1) for x in (RHO, W))

    def _by_factors(self, expression: Any, strict: bool, depth: int) -> bool:
        sign = 1
        for factor in sympy.Mul.make_args(expression):
            base, exponent = factor.args if factor.is_Pow else (factor, sympy.S.One)
            if exponent.is_even and not strict:
                continue
            sides = (1, -1) if exponent.is_Integer else (1,)
            found = next((side for side in sides if self.positive(side * base, strict, depth)), None)
            if found is None:
                return False
            sign *= found if exponent.is_odd else 1
        return sign > 0

    def _by_terms(self, terms: tuple[Any, ...], strict: bool, depth: int) -> bool:
        if not all(self.positive(term, False, min(depth, 1)) for term in terms):
            return False
        return not strict or any(self.positive(term, True, min(depth, 1)) for term in terms)

    def _from_an_end(self, expression: Any, x: Any, strict: bool, depth: int) -> bool:
        """It is not negative at one end, and grows away from there. An end of w is itself a state."""
        low, high = self._whole[x == W]
        return expression.has(x) and any(
            self.positive(inward * expression.diff(x), strict and x == RHO, depth)
            and self.positive(self._at(expression, x, sympy.Rational(end)), strict and x == W, depth)
            for end, inward in ((high, -1), (low, 1))
        )

    def _at(self, term: Any, x: Any, end: Any) -> Any:
        """The value at an end, or NaN unless each part is shown to be continuous there."""
        if term == x or not term.has(x):
            return end if term == x else term
        args = [self._at(arg, x, end) for arg in term.args]
        if sympy.nan in args:
            return sympy.nan
        if term.is_Pow and self.positive(args[1], depth=0):
            return args[0] if args[0] == 0 else term.func(*args)
        singular = term.is_Pow or isinstance(term, sympy.log)
        if singular and not any(self.positive(sign * args[0], depth=0) for sign in (1, -1)):
            return sympy.nan
        return term.func(*args)

    def _by_boxes(self, expression: Any, strict: bool) -> bool:
        """On the closed box, by halving it."""
        axes = [k for k, x in enumerate((RHO, W)) if expression.has(x) and len(set(self._whole[k])) > 1]
        boxes: list[tuple[Box, int]] = [(self._whole, 0)]
        for _ in range(_BOXES):
            box, depth = boxes.pop()
            if not is_positive(expression, box, strict):
                if depth > _DEPTH or not axes or (not depth and self._vanishes_at_a_corner(expression)):
                    return False
                on_w = axes[depth % len(axes)]
                for half in halves(*box[on_w]):
                    boxes.append(((box[0], half) if on_w else (half, box[1]), depth + 1))
            elif not boxes:
                return True
        return False

    def _vanishes_at_a_corner(self, expression: Any) -> bool:
        """Then no halving will settle it."""
        corners = (((x, x), (w, w)) for x, w in product((_CORNER, Fraction(1)), self._whole[1]))
        return any(range_of(expression, corner).low <= 0 for corner in corners)
