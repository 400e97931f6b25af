"""The fundamental diagram over arrays, for any model: each of its equations is solved in a bracket."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from model.batch.arrays import TOLERANCE, Array, at_most, close, places, vectorised
from model.batch.roots import crossing
from model.expression.factoring import compact
from model.flux.density_bound import sampled_jams
from model.flux.diagram import State
from model.flux.jam import common_jam
from model.flux.near_vacuum import mean_slope, reach
from model.flux.symbolic import Model
from model.flux.variables import RHO, W

_SCAN = 64


class ArrayDiagram:
    """A subclass may solve the equations in a faster way. `Curves` is what the solver works with."""

    cost = 12.0
    """Roughly the time of a solve, against that of a model whose equations are at most cubic."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self.w_low, self.w_high = float(model.w_low), float(model.w_high)
        self._velocity = self._piecewise([piece.velocity for piece in model.pieces])
        self._vacuum_speed = vectorised((W,), [model.vacuum_speed])
        stated = model.stated_rho_max
        self._stated_rho_max = None if stated is None else vectorised((W,), [stated])

    def _piecewise(self, values: Sequence[Any]) -> Callable[[Any, Any], Any]:
        conditions = [piece.condition for piece in self.model.pieces[:-1]]
        evaluate = vectorised((RHO, W), [*conditions, *map(compact, values)])

        def function(rho: Any, w: Any) -> Any:
            *parts, result = evaluate(rho, w)
            for k in reversed(range(len(conditions))):
                result = np.where(parts[k], parts[len(conditions) + k], result)
            return result

        return function

    @cached_property
    def _lambda1(self) -> Callable[[Any, Any], Any]:
        return self._piecewise([piece.flux.diff(RHO) for piece in self.model.pieces])

    def at(self, w: Array) -> "Curves":
        return Curves(self, w)

    def velocity(self, rho: Any, w: Array) -> Any:
        """At ρ = 0 a formula may have a limit but no value."""
        found = np.where(rho > 0, self._velocity(rho, w), self.v_max(w))
        if reach(self.model):
            rho, w = np.broadcast_arrays(rho, w)
            light = (rho > 0) & (rho < reach(self.model))
            found[light] = mean_slope(self._lambda1, rho[light], w[light])
        return found

    def v_max(self, w: Array) -> Any:
        return self._vacuum_speed(w)[0]

    def rho_max(self, w: Array) -> Any:
        return self.jam_density(w) if self._stated_rho_max is None else self._stated_rho_max(w)[0]

    def jam_density(self, w: Array) -> Any:
        """As `around_the_jam`, from a start that is close."""
        most = self._largest_jam
        if self.model.has_one_jam or common_jam(self.model):
            return np.full(w.shape, most)
        low, high, too_far = np.zeros(w.shape), np.full(w.shape, 1.001 * most), np.full(w.shape, np.inf)
        for _ in range(60):
            speed = self.velocity(high, w)
            if (stopped := speed <= 0).all():
                break
            moving = speed > 0
            if self.model.has_poles:
                moving &= at_most(speed, self.v_max(w)) & (self._lambda1(high, w) <= speed * (1 + 1e-9))
            low, too_far = np.where(moving, high, low), np.where(moving, too_far, high)
            high = np.where(stopped, high, np.minimum(2 * high, (low + too_far) / 2))
        return _solve(self.velocity, low, high, w)

    @cached_property
    def _largest_jam(self) -> float:
        return max(sampled_jams(self.model.spec).values())

    def critical_density(self, curves: "Curves") -> Any:
        def slope(rho: Array, w: Array) -> Any:
            """Near the vacuum a part of the formula may overflow."""
            found = self._lambda1(rho, w)
            if len(self.model.pieces) > 1:  # a flat top counts as past the peak
                found = np.where(found == 0, -self.v_max(w), found)
            return np.where(np.isnan(found), self.v_max(w), found)

        return _solve(slope, 1e-9 * curves.rho_max, curves.rho_max, curves.w)

    def density_at_speed(self, curves: "Curves", v: Array) -> Any:
        return _solve(lambda rho, w, v: self.velocity(rho, w) - v, 0.0, curves.rho_max, curves.w, v)

    def density_at_flux(self, curves: "Curves", q: Array, low: Any, high: Any) -> Any:
        def shortfall(rho: Array, w: Array, q: Array, sign: Array) -> Any:
            return sign * (q - rho * self.velocity(rho, w))

        return _solve(shortfall, low, high, curves.w, q, np.where(low > 0, -1.0, 1.0))

    def slack(self, psi: Array, v: Array, w_limit: Array, offset: Array) -> Any:
        """Supply less load, along a step on which the mix of drivers is ŵ = w_limit + offset/ψ."""
        return self.at(w_limit + offset / psi).supply(v) - psi

    def saturation(self, start: Array, stop: Array, v: Array, w_limit: Array, offset: Array) -> Array:
        """The smallest root ψ of the step equation in [start, stop], or infinity (reading 3).

        While the supply rises, a stride as long as the slack passes no root. Strides are at least 1/64 of
        the way to the larger supply at its ends, so only a pair of roots closer than that can be missed.
        """
        given = v, w_limit, offset
        slack = self.slack(start, *given)
        least = (np.maximum(self.at(w_limit).supply(v), start + slack) - start) / _SCAN
        least = np.maximum(least, TOLERANCE * start)
        low, high, cases = start.copy(), np.full(start.shape, np.inf), np.arange(len(start))
        for _ in range(4 * _SCAN):
            if not len(cases):
                break
            psi = np.minimum(low[cases] + np.maximum(slack, least[cases]), stop[cases])
            slack = self.slack(psi, *(x[cases] for x in given))
            passed = slack <= TOLERANCE * psi
            high[cases[passed]], low[cases[~passed]] = psi[passed], psi[~passed]
            onward = places(~passed & (psi < stop[cases]))
            cases, slack = cases[onward], slack[onward]
        cases = places(high < np.inf)
        high[cases] = _solve(self.slack, low[cases], high[cases], *(x[cases] for x in given))
        return high


def _solve(f: Callable[..., Any], *operands: Any) -> Array:
    """`crossing` for f(x, *given), with operands (low, high, *given) of any one shape."""
    spread = np.broadcast_arrays(*operands)
    low, high, *given = (x.ravel() for x in spread)
    return crossing(lambda x, cases: f(x, *(g[cases] for g in given)), low, high).reshape(spread[0].shape)


class Curves:
    """The flux curves Q(·, w) for an array of w. The names are those of `model.flux.diagram.Diagram`."""

    def __init__(self, diagram: ArrayDiagram, w: Array) -> None:
        self.diagram, self.w = diagram, w

    @cached_property
    def rho_max(self) -> Any:
        return self.diagram.rho_max(self.w)

    @cached_property
    def sigma(self) -> Any:
        return self.diagram.critical_density(self)

    @cached_property
    def q_max(self) -> Any:
        return self.flux(self.sigma)

    @cached_property
    def v_max(self) -> Any:
        return self.diagram.v_max(self.w)

    def velocity(self, rho: Any) -> Any:
        return self.diagram.velocity(rho, self.w)

    def flux(self, rho: Any) -> Any:
        return rho * self.velocity(rho)

    def state(self, rho: Array) -> State:
        v = self.velocity(rho) * ~close(rho, self.rho_max)  # lest noise in a jam pass for motion
        return State(rho, self.w, v, rho * v)

    def rho_dagger(self, v: Array) -> Any:
        return self.diagram.density_at_speed(self, v) * ~at_most(self.v_max, v)

    def state_carrying(self, q: Array, congested: Array) -> State:
        """The state with the flux q, congested where the mask says so and free elsewhere."""
        low, high = self.sigma * congested, np.where(congested, self.rho_max, self.sigma)
        rho = self.diagram.density_at_flux(self, q, low, high)
        rho = np.where(at_most(self.q_max, q), self.sigma, rho)
        # Near a jam, q/ρ keeps the digits that V(ρ) loses.
        return State(rho, self.w, np.where(rho > 0, q / rho, self.v_max), q)

    def demand(self, state: State) -> Any:
        return np.where(state.rho <= self.sigma, state.q, self.q_max)

    def supply(self, v: Array) -> Any:
        return self.supply_at(self.diagram.density_at_speed(self, v), v)

    def supply_at(self, rho_dagger: Array, v: Array) -> Any:
        return np.where(rho_dagger > self.sigma, rho_dagger * v, self.q_max)
