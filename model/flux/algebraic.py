"""The diagram of a model that is piecewise rational in w and a root of ρ: each equation is a polynomial."""

import operator
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache
from itertools import zip_longest
from typing import Any, NamedTuple

import sympy

from model.errors import Undecided
from model.expression.factoring import compact, factored
from model.flux.diagram import Diagram
from model.flux.equations import LEVEL, OFFSET, SPEED, SUPPLY, W_LIMIT, T, coefficients_of, equations
from model.flux.lambdify import lambdify
from model.flux.memory import remembered
from model.flux.symbolic import Model
from model.flux.variables import RHO, W
from model.numbers.algebraic import may_be_zero
from model.numbers.backend import Backend, Real


class _Shape(NamedTuple):
    v_max: Real
    rho_max: Real
    sigma: Real
    q_max: Real


@cache
def _formulas(model: Model) -> list[Any]:
    """V, V in factors, and the slope of the flux on each piece."""
    velocities = (
        sympy.Piecewise(*((form(v), holds) for v, holds in model.pieces)) for form in (compact, factored)
    )
    return [*velocities, *(sympy.expand(piece.flux).diff(RHO) for piece in model.pieces)]


class AlgebraicDiagram(Diagram):
    def __init__(self, model: Model, numbers: Backend) -> None:
        super().__init__(model, numbers)
        derived = equations(model)
        self._order = derived.order
        self._velocity, self._factored_velocity, *self._slopes = (
            lambdify((RHO, W), formula, numbers) for formula in _formulas(model)
        )
        self._conditions = [lambdify((RHO, W), piece.condition, numbers) for piece in model.pieces]
        self._kinks = self._solver(derived.kinks(), T, (W,))
        self._jam = self._solver(derived.jam(), T, (W,))
        self._critical = self._solver(derived.critical(), T, (W,))
        self._velocity_level = self._solver(derived.velocity_level(), T, (W, LEVEL))
        self._flux_level = self._solver(derived.flux_level(), T, (W, LEVEL))
        self._step = self._solver(derived.step(), SUPPLY, (SPEED, W_LIMIT, OFFSET))
        stated = model.stated_rho_max
        self._stated_rho_max = None if stated is None else lambdify((W,), stated, numbers)

    def _solver(
        self, polynomials: list[Any], unknown: Any, given: Sequence[Any]
    ) -> Callable[..., list[Real]]:
        """A function from the `given` values to the non-negative roots of all the polynomials."""
        table = [coefficients_of(polynomial, unknown) for polynomial in polynomials]
        coefficients = lambdify(given, table, self.numbers)
        roots, order = self.numbers.roots, self._order if unknown is T else 1
        is_fixed = [all(c.is_number for c in row) for row in table]
        fixed: dict[int, list[Real]] = {}

        def solve(*values: Real) -> list[Real]:
            found = []
            for k, row in enumerate(coefficients(*values)):
                if (own := fixed.get(k)) is None:
                    own = [root for root in roots(row) if root >= self.zero]
                    if is_fixed[k]:
                        fixed[k] = own
                found += own
            return found if order == 1 else [root**order for root in found]

        return solve

    def velocity(self, rho: Real, w: Real) -> Real:
        return self._velocity(rho, w)

    def lambda1(self, rho: Real, w: Real, side: int = -1) -> Real:
        edges = [self.zero, self.rho_max(w), *self._kinks(w)]
        beyond = [edge for edge in edges if self.numbers.compare(edge, rho) == side]
        inside = (rho + (min(beyond) if side > 0 else max(beyond))) / 2 if beyond else rho
        piece = next(k for k, holds in enumerate(self._conditions) if holds(inside, w))
        return self._slopes[piece](rho, w)

    @remembered
    def _shape(self, w: Real) -> _Shape:
        v_max = self._velocity(self.zero, w)
        rho_max = self._jam_density(w, v_max)
        peaks = [(self.flux(rho, w), rho) for rho in sorted(self._critical(w)) if rho < rho_max]
        if not peaks:
            raise Undecided("the flux has no peak between 0 and the jam density")
        q_max, sigma = max(peaks, key=operator.itemgetter(0))
        if not self.numbers.rigorous:  # on a flat top, rounding must not favour a later density
            q_max, sigma = next(peak for peak in peaks if self.numbers.compare(peak[0], q_max) == 0)
        return _Shape(v_max, rho_max, sigma, q_max)

    def _jam_density(self, w: Real, v_max: Real) -> Real:
        if self._stated_rho_max is not None:
            return self._stated_rho_max(w)
        for rho in sorted(rho for rho in self._jam(w) if rho > 0):
            # With V in factors, one of them is plainly zero, and the rest costs no algebra.
            if (
                len(self.model.pieces) == 1
                or self.numbers.compare(v_max + self._factored_velocity(rho, w), v_max) == 0
                or (not self.numbers.rigorous and self._changes_sign(rho, w))
            ):
                return rho
        raise Undecided("the speed never falls to zero, so there is no jam density")

    def _changes_sign(self, rho: Real, w: Real) -> bool:
        """Beside a pole, V is too steep to vanish in rounded numbers."""
        return bool(self.velocity(rho - rho / 10**11, w) > 0 > self.velocity(rho + rho / 10**11, w))

    def rho_max(self, w: Real) -> Real:
        return self._shape(w).rho_max

    def sigma(self, w: Real) -> Real:
        return self._shape(w).sigma

    def q_max(self, w: Real) -> Real:
        return self._shape(w).q_max

    def supply(self, w: Real, v: Real) -> Real:
        rho = self.rho_dagger(w, v)
        return rho * v if rho > self.sigma(w) else self.q_max(w)

    def _select(self, roots: list[Real], low: Real, high: Real, error: Callable[[Real], Real]) -> Real:
        """The root in [low, high] that solves the model's own equation."""
        numbers = self.numbers
        if not numbers.rigorous:
            roots = [min(max(root, low), high) for root in roots] or [low, high]
            return roots[0] if len(roots) == 1 else min(roots, key=lambda root: abs(error(root)))
        for root in roots:  # a plain root first: another piece may hold the same one in a costly disguise
            if isinstance(root, Fraction) and low <= root <= high and error(root) == 0:
                return root
        # One of the roots is the solution, so where all others fail, the last needs no costly proof.
        likely = [root for root in roots if low <= root <= high and may_be_zero(error(root))]
        for root in likely:
            if len(likely) == 1 or error(root) == 0:
                return root
        raise Undecided("no density fits: the model breaks H1, H2 or H5, or the flux is above capacity")

    @remembered
    def rho_dagger(self, w: Real, v: Real) -> Real:
        shape = self._shape(w)
        if self.numbers.compare(v, shape.v_max) >= 0:
            return self.zero
        roots = self._velocity_level(w, v)
        return self._select(roots, self.zero, shape.rho_max, lambda rho: self.velocity(rho, w) - v)

    @remembered
    def _density(self, q: Real, w: Real, low: Real, high: Real) -> Real:
        if self.numbers.compare(q, self.q_max(w)) == 0:
            return self.sigma(w)
        return self._select(self._flux_level(w, q), low, high, lambda rho: self.flux(rho, w) - q)

    def free_density(self, q: Real, w: Real) -> Real:
        return self.zero if self.numbers.is_zero(q) else self._density(q, w, self.zero, self.sigma(w))

    def congested_density(self, q: Real, w: Real) -> Real:
        return self._density(q, w, self.sigma(w), self.rho_max(w))

    @remembered
    def saturation(self, v: Real, start: Real, w_limit: Real, offset: Real) -> Real:
        def overload(psi: Real) -> Real:
            return psi - self.supply(w_limit + offset / psi, v)

        roots = sorted(psi for psi in self._step(v, w_limit, offset) if self.numbers.compare(psi, start) >= 0)
        found = (_first_zero if self.numbers.rigorous else self._first_rounded_zero)(roots, overload)
        if found is None:
            raise Undecided("the step equation has no root: the supply of this model is not continuous")
        return found

    def _first_rounded_zero(self, roots: list[Real], overload: Callable[[Real], Real]) -> Real | None:
        misses = []
        for psi in roots:
            excess = overload(psi)
            if self.numbers.compare(psi, psi - excess) == 0:
                return psi
            misses.append((abs(excess) / psi, psi))
            if excess > 0:  # rounding hid the root that has just been passed
                break
        return min(misses)[1] if misses else None


def _first_zero(roots: list[Real], overload: Callable[[Real], Real]) -> Real | None:
    """The overload starts below zero and vanishes only among `roots`, so a change of sign certifies one."""
    for psi, following in zip_longest(roots, roots[1:]):
        if may_be_zero(excess := overload(psi)):
            beyond = psi + psi / 1024
            crosses = (following is None or beyond < following) and overload(beyond) > 0
            if crosses or excess == 0:
                return psi
    return None
