"""FLINT's balls as they are, with no record. They may be as wide as a whole box of states."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import flint

from model.errors import Undecided
from model.numbers.algebraic import rational_ball
from model.numbers.backend import Backend, Exact
from model.numbers.identities import ball_sign


class BallNumbers(Backend):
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
        return flint.arb(base) ** self.number(exponent)

    def exp(self, value: Any) -> Any:
        return value.exp()

    def log(self, value: Any) -> Any:
        return value.log()

    def real_power(self, base: Any, exponent: Any) -> Any:
        return base**exponent

    def describe(self, value: Any) -> dict[str, str]:
        return {"decimal": value.str(radius=False)}


BALLS = BallNumbers()
