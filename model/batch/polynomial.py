"""The diagram of an algebraic model over arrays, from the polynomials of `model.flux.equations`."""

from collections.abc import Callable, Sequence
from functools import cache
from itertools import islice
from typing import Any

import numpy as np
import sympy

from model.batch.arrays import TOLERANCE, Array, at_most, clip, places, quietly, vectorised
from model.batch.diagram import ArrayDiagram, Curves
from model.batch.roots import candidates
from model.errors import InputError
from model.flux.choice import defect_of
from model.flux.equations import LEVEL, OFFSET, SPEED, SUPPLY, W_LIMIT, T, coefficients_of, equations
from model.flux.spec import ModelSpec
from model.flux.symbolic import Model, symbolic_model
from model.flux.variables import W


class _Polynomials:
    """Called with the `given` values, it lists the candidates for the roots of all the polynomials."""

    def __init__(self, polynomials: list[Any], unknown: Any, given: Sequence[Any], order: int = 1) -> None:
        table = [coefficients_of(polynomial, unknown) for polynomial in polynomials]
        self._lengths, self._order = [len(row) for row in table], order
        self._coefficients = vectorised(given, [sympy.factor(c) for row in table for c in row])
        self.degree = max(self._lengths, default=1) - 1

    def __call__(self, *values: Any) -> list[Any]:
        flat = [value.ravel() for value in values]
        coefficients = (c if isinstance(c, np.ndarray) else np.float64(c) for c in self._coefficients(*flat))
        roots = (x for length in self._lengths for x in candidates(list(islice(coefficients, length))))
        shaped = [x.reshape(values[0].shape) if x.size == flat[0].size else x for x in roots]
        return shaped if self._order == 1 else [x * abs(x) ** (self._order - 1) for x in shaped]


def _least(roots: Sequence[Any], low: Any, high: Any, error: Callable[[Any], Any]) -> Any:
    """Of the roots, each moved into [low, high], the one with the least error."""
    best, *others = (clip(root, low, high) for root in roots)
    least = error(best) if others else 0.0
    for root in others:
        miss = error(root)
        best, least = np.where(miss < least, root, best), np.fmin(miss, least)
    return best


class PolynomialDiagram(ArrayDiagram):
    def __init__(self, model: Model) -> None:
        super().__init__(model)
        derived = equations(model)
        order = derived.order
        self._jam = _Polynomials(derived.jam(), T, (W,), order)
        self._critical = _Polynomials(derived.critical(), T, (W,), order)
        self._velocity_level = _Polynomials(derived.velocity_level(), T, (W, LEVEL), order)
        self._flux_level = _Polynomials(derived.flux_level(), T, (W, LEVEL), order)
        self._step = _Polynomials(derived.step(), SUPPLY, (SPEED, W_LIMIT, OFFSET))
        degree = max(3, self._step.degree, self._flux_level.degree)
        self.cost = (degree / 3) ** 3 * len(model.pieces) ** 0.8
        self._jam_root = self._only_jam_root()

    @quietly
    def _only_jam_root(self) -> int | None:
        """Which root is ρmax, if it is the same one all along the range of w."""
        w = np.linspace(self.w_low, self.w_high, 1025)
        rho_max = self._first_jam(w)
        return next((k for k, root in enumerate(self._jam(w)) if np.all(root == rho_max)), None)

    def velocity(self, rho: Any, w: Array) -> Any:
        return self._velocity(rho, w)

    def jam_density(self, w: Array) -> Any:
        return self._first_jam(w) if self._jam_root is None else self._jam(w)[self._jam_root]

    def _first_jam(self, w: Array) -> Any:
        roots = self._jam(w)
        noise, first = TOLERANCE * self.v_max(w), np.full(w.shape, np.inf)
        for rho in roots:
            before, at, after = (self.velocity(rho * share, w) for share in (1 - TOLERANCE, 1, 1 + TOLERANCE))
            stops = (abs(at) <= noise) | ((before > 0) & (after < 0))  # beside a pole, V is very steep
            first = np.where((rho > 0) & (rho < first) & stops, rho, first)
        return first

    def critical_density(self, curves: Curves) -> Any:
        def depth(rho: Array) -> Any:
            """Tilted by a little more than rounding, so that the lowest density of a flat top wins."""
            return curves.flux(rho) * (1e-13 * rho / curves.rho_max - 1)

        return _least(self._critical(curves.w), 0.0, curves.rho_max, depth)

    def density_at_speed(self, curves: Curves, v: Array) -> Any:
        roots = self._velocity_level(curves.w, v)
        return _least(roots, 0.0, curves.rho_max, lambda rho: abs(curves.velocity(rho) - v))

    def density_at_flux(self, curves: Curves, q: Array, low: Any, high: Any) -> Any:
        return _least(self._flux_level(curves.w, q), low, high, lambda rho: abs(curves.flux(rho) - q))

    def saturation(self, start: Array, stop: Array, v: Array, w_limit: Array, offset: Array) -> Array:
        """Each root of each branch of the supply is tried in the step equation, so none is passed over."""
        given = v, w_limit, offset
        roots = np.stack([*np.broadcast_arrays(stop, *self._step(*given))])
        inside = places(at_most(start, roots) & at_most(roots, stop))
        psi, cases = roots.take(inside), inside % len(start)
        slack = self.slack(psi, *(x.take(cases) for x in given))
        smallest, overloaded = np.full(len(start), np.inf), np.full(len(start), np.inf)
        for first, mask in (
            (smallest, abs(slack) <= TOLERANCE * psi),
            (overloaded, slack < -TOLERANCE * psi),
        ):
            chosen = places(mask)
            np.minimum.at(first, cases.take(chosen), psi.take(chosen))
        # A load above the supply with no root before it: rounding has hidden one.
        if len(hidden := places(overloaded < smallest)):
            smallest[hidden] = super().saturation(*(x[hidden] for x in (start, overloaded, *given)))
        return smallest


@cache
def array_diagram(spec: ModelSpec) -> ArrayDiagram:
    """Raises `InputError` for a model on which the solver would give wrong numbers."""
    if defect := defect_of(spec):
        raise InputError(defect, "model")
    model = symbolic_model(spec)
    return PolynomialDiagram(model) if equations(model).algebraic else ArrayDiagram(model)
