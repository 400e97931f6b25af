"""A model over wide balls: enclosures of Q and its derivatives on a whole box of states."""

from collections.abc import Sequence
from fractions import Fraction
from functools import reduce
from itertools import product
from typing import Any

import flint

from model.errors import Undecided
from model.flux.formulas import Formulas, Function
from model.flux.symbolic import Model
from model.flux.variables import W
from model.numbers.algebraic import rational_ball
from model.numbers.backend import Backend, Exact
from model.numbers.identities import ball_sign


class _Balls(Backend):
    """Just enough of a back end for `lambdify`. Outside a function's domain a ball is NaN."""

    name = "balls"
    rigorous = True

    def number(self, value: Exact) -> Any:
        with flint.ctx.workprec(256):
            return rational_ball(Fraction(value))

    def compare(self, a: Any, b: Any) -> int:
        if (found := ball_sign(a - b)) is None:
            raise Undecided("two balls overlap")
        return found

    def roots(self, coefficients: Sequence[Any]) -> list[Any]:
        raise Undecided("wide balls isolate no roots")

    def power(self, base: Any, exponent: Fraction) -> Any:
        return base.root(exponent.denominator) ** exponent.numerator

    def exp(self, value: Any) -> Any:
        return value.exp()

    def log(self, value: Any) -> Any:
        return value.log()

    def real_power(self, base: Any, exponent: Any) -> Any:
        return base**exponent

    def describe(self, value: Any) -> dict[str, str]:
        return {"decimal": value.str(radius=False)}


class BallFormulas(Formulas):
    """For ρ > 0."""

    def __init__(self, model: Model) -> None:
        super().__init__(model, _Balls())
        self.w_slopes = self.each(piece.flux.diff(W) for piece in model.pieces)

    def hull(self, functions: Sequence[Function], rho: Any, w: Any) -> Any:
        """An enclosure of whichever pieces may be in force on the box."""
        signs = [ball_sign(kink(rho, w)) for kink in self.kinks]
        choices = product(*((-1, 0, 1) if sign is None else (sign,) for sign in signs))
        pieces = sorted(set(map(self.model.piece_at, choices)))
        return reduce(flint.arb.union, (flint.arb(functions[k](rho, w)) for k in pieces))
