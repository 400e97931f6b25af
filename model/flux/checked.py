"""The diagrams that verdicts rest on. Each state and landmark is held against the formula as typed."""

from collections.abc import Callable
from typing import Any

import flint
from flint import arb, fmpq

from model.expression.enclosing import Enclosing
from model.expression.evaluate import compile_formula
from model.flux.algebraic import AlgebraicDiagram
from model.flux.certified import IntervalDiagram
from model.flux.diagram import Diagram, State
from model.flux.typed import BITS, Misread, ball
from model.numbers.backend import Real
from model.numbers.interval import varies

_BESIDE = (1 - fmpq(1, 2**40), 1 + fmpq(1, 2**40))
_REMEMBERED = 256


class Checked(Diagram):
    """Raises `Misread` on a mismatch. Rationals are compared exactly, and other numbers as balls.

    `velocity` and `flux` stay bare, since the search for a root tries them off the admissible states.
    """

    def __init__(self, *arguments: Any) -> None:
        self._passed: dict[tuple[str, int], Real] = {}
        super().__init__(*arguments)
        self._typed = self.model.typed

    def _require(self, name: str, value: Real, w: Real, holds: Callable[[Any, Any], bool]) -> None:
        x, at = ball(value), ball(w)
        with flint.ctx.workprec(BITS):
            # A root has no ball yet while its own equation is being worked out.
            if arb(x + at).is_finite() and not holds(x, at):
                raise Misread(
                    f"the formula as typed does not bear out {name} {float(x):.6g} at w = {float(at):.6g}"
                )

    def _landmark(self, name: str, value: Real, w: Real, holds: Callable[[Any, Any], bool]) -> Real:
        if (name, id(w)) not in self._passed:
            self._require(name, value, w, holds)
            if len(self._passed) > _REMEMBERED:
                self._passed.clear()
            self._passed[name, id(w)] = w
        return value

    def _moves_at(self, rho: Real, w: Real, v: Real) -> None:
        if (x := ball(rho)) > 0:
            self._require("the speed", v, w, lambda v, w: _may_equal(self._typed.velocity(x, w), v))
        elif x == 0:
            self.v_max(w)

    def _state(self, state: State) -> State:
        self._moves_at(state.rho, state.w, state.v)
        return state

    def state(self, rho: Real, w: Real) -> State:
        return self._state(super().state(rho, w))

    def supply_state(self, w: Real, v: Real) -> State:
        return self._state(super().supply_state(w, v))

    def free_state(self, q: Real, w: Real) -> State:
        state = self._state(super().free_state(q, w))
        self._require("the flux", q, w, lambda q, _: _may_equal(ball(state.rho) * ball(state.v), q))
        return state

    def congested_state(self, q: Real, w: Real) -> State:
        return self._state(super().congested_state(q, w))

    def rho_dagger(self, w: Real, v: Real) -> Real:
        self._moves_at(rho := super().rho_dagger(w, v), w, v)  # type: ignore[safe-super]
        return rho

    def v_max(self, w: Real) -> Real:
        def is_limit(v: Any, at: Any) -> bool:
            return _moving(w) or self._typed.is_limit(self._typed.velocity, at, v)

        return self._landmark("the speed on an empty road", super().v_max(w), w, is_limit)

    def rho_max(self, w: Real) -> Real:
        def is_jam(rho: Any, w: Any) -> bool:
            if stated := self._typed.stated_rho_max:
                return _may_equal(compile_formula(stated, Enclosing())({"w": w}), rho)
            return _may_equal(self._typed.velocity(rho, w), 0)

        return self._landmark("the jam density", super().rho_max(w), w, is_jam)  # type: ignore[safe-super]

    def sigma(self, w: Real) -> Real:
        def is_peak(rho: Any, at: Any) -> bool:
            top = self._typed.flux(rho, at)
            higher = (self._typed.flux(rho * share, at) > top for share in _BESIDE)
            return not any(higher) and _may_equal(top, ball(self.flux(sigma, w)))

        sigma = super().sigma(w)  # type: ignore[safe-super]
        return self._landmark("the critical density", sigma, w, is_peak)

    def lambda1(self, rho: Real, w: Real, side: int = -1) -> Real:
        def is_slope(slope: Any, at: Any) -> bool:
            x = ball(rho)
            way = 1 if x == 0 else side if x < ball(self.rho_max(w)) else min(side, 0)  # no side past an end
            return self._typed.is_derivative(self._typed.flux, "rho", (x, at), slope, way)

        slope = super().lambda1(rho, w, side)  # type: ignore[safe-super]
        if not (_moving(rho) or _moving(w)):
            self._require("the slope", slope, w, is_slope)
        return slope


class CheckedAlgebraic(Checked, AlgebraicDiagram):
    pass


class CheckedInterval(Checked, IntervalDiagram):
    pass


def _may_equal(a: Any, b: Any) -> bool:
    return not (a < b or a > b)


def _moving(value: Real) -> bool:
    """Along a family a number has no one value to take a limit at. The family's stated member has."""
    return varies(value) or getattr(value, "varies", False)
