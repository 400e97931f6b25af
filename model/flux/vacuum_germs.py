"""The speed along a family that tends to the vacuum, where a germ made step by step would say too little."""

from fractions import Fraction
from functools import cached_property
from typing import Any

import flint

from model.expression.factoring import factored
from model.flux.balls import BallFormulas
from model.flux.formulas import Formulas, Function
from model.flux.ranges import Span, pieces_on, range_of
from model.flux.symbolic import Model
from model.flux.variables import RHO
from model.numbers import germ
from model.numbers.backend import Real
from model.numbers.germ import ZERO, Germ, enclosure
from model.numbers.identities import ball_sign
from model.numbers.interval import BITS, germ_of, varies
from model.numbers.intervals import INTERVAL
from model.numbers.zeros import middle

_NEGLIGIBLE = Fraction(1, 2**BITS)


class VacuumGerms(Formulas):
    """The number and its record stay as they are. Only its enclosure is replaced, by a better one."""

    def __init__(self, model: Model, balls: BallFormulas) -> None:
        super().__init__(model, INTERVAL)
        self._balls = balls

    def velocity(self, rho: Real, w: Real) -> Real:
        found = super().velocity(rho, w)
        if varies(found) and varies(rho) and rho.germ.is_pure and rho.germ.order > 0:
            with flint.ctx.workprec(BITS):
                if (change := self._by_taylor(rho, w) or self._by_its_range(found, rho, w)) is not None:
                    found.germ = germ.add(germ_of(super().velocity(0, w)), change)
                    found.ball = found.germ.ball
        return found

    @cached_property
    def _bends(self) -> list[Function]:
        return self._balls.each(piece.flux.diff(RHO, 2) for piece in self.model.pieces)

    def _by_taylor(self, rho: Real, w: Real) -> Germ | None:
        """A germ keeps one order, which Q/ρ uses up. But V - V(0, w) = ρ·Q_ρρ(ξ, w)/2."""
        box, at = rho.ball.union(0), enclosure(w)
        if not (self.model.cancels_in_the_vacuum and all(ball_sign(k(box, at)) for k in self._balls.kinks)):
            return None
        bend = self._balls.hull(self._bends, box, at)
        return germ.multiply(rho.germ, Germ(ZERO, ZERO, bend / 2)) if bend.is_finite() else None

    def _by_its_range(self, found: Real, rho: Real, w: Real) -> Germ | None:
        """A part such as exp(1/ρ) outgrows every power of ε, and so has no germ."""
        if found.ball.is_finite() or not (rho.ball.is_finite() and enclosure(w).is_finite()):
            return None
        box = (ZERO, _span(rho.ball)[1]), _span(enclosure(w))
        changes = (factored(v - limit) for v, limit in pieces_on(self._speeds, box))
        if all(-float(_NEGLIGIBLE) < end < float(_NEGLIGIBLE) for x in changes for end in range_of(x, box)):
            return Germ(ZERO, ZERO, enclosure(_NEGLIGIBLE) * flint.arb(0, 1))
        return None

    @property
    def _speeds(self) -> tuple[Any, Any]:
        return self.model.velocity, self.model.vacuum_speed


def _span(ball: Any) -> Span:
    """`middle` may round a very small end to 0."""
    return middle(ball.lower()) - _NEGLIGIBLE**50, middle(ball.upper()) + _NEGLIGIBLE**50
