"""Polynomial equations for σ, ρmax, ρ† and the supply, derived from an algebraic model.

Each list is complete: the wanted value is a root of one of its polynomials. It may have other roots, from
a piece that is not in force or a branch without meaning, so each root is checked against the model.
"""

import math
from functools import cache, cached_property
from typing import Any

import sympy

from model.expression.size import degree, is_rational_function
from model.flux.symbolic import Model
from model.flux.variables import RHO, W

MAX_EXACT_DEGREE = 6
"""Of Q in t and w. Past it, elimination takes too long, and the model goes to interval arithmetic."""
_MAX_EFFORT = 200
"""The same for many pieces: the supply needs a resultant for each piece and each kink."""
_MAX_STEP = 5
"""The degree of the step equation up to which a whole run is quicker in exact numbers than in intervals."""

T = sympy.Symbol("t", positive=True)
"""ρ = t**order clears the roots of ρ."""
LEVEL = sympy.Symbol("level", real=True)
SPEED, SUPPLY, W_LIMIT, OFFSET = sympy.symbols("v s w_limit offset", real=True)


class Equations:
    def __init__(self, model: Model) -> None:
        terms = [*(piece.velocity for piece in model.pieces), *model.kinks]
        powers = (p for term in terms for p in term.atoms(sympy.Pow) if p.base == RHO and p.exp.is_Rational)
        self.order: int = math.lcm(*(int(p.exp.q) for p in powers))
        self._velocities = [self.in_t(piece.velocity) for piece in model.pieces]
        self._fluxes = [self.in_t(piece.flux) for piece in model.pieces]
        self._kinks = [self.in_t(kink) for kink in model.kinks]
        terms = [*self._fluxes, *self._kinks]
        highest = max(map(degree, terms))
        effort = len(self._fluxes) * (len(self._kinks) + 1) * highest**2
        small = highest <= MAX_EXACT_DEGREE and effort <= _MAX_EFFORT
        self.algebraic: bool = small and all(map(is_rational_function, terms))

    @cached_property
    def quadratic(self) -> bool:
        """Whether the density that carries a flux is at worst a square root, and the supply is as simple."""
        if not self.algebraic:
            return False
        levels = (sympy.degree(polynomial, T) for polynomial in self.flux_level())
        return all(k <= 2 for k in levels) and all(sympy.degree(p, SUPPLY) <= _MAX_STEP for p in self.step())

    def in_t(self, expression: Any) -> Any:
        return expression.subs(RHO, T**self.order)

    def jam(self) -> list[Any]:
        """V(ρ, w) = 0, in t."""
        return _factors(self._velocities, T)

    def velocity_level(self) -> list[Any]:
        """V(ρ, w) = level, in t."""
        return _factors([v - LEVEL for v in self._velocities], T)

    def drivers_level(self) -> list[Any]:
        """V(ρ, w) = level, in w."""
        return _factors([v - LEVEL for v in self._velocities], W)

    def flux_level(self) -> list[Any]:
        """Q(ρ, w) = level, in t."""
        return _factors([q - LEVEL for q in self._fluxes], T)

    def kinks(self) -> list[Any]:
        return _factors(self._kinks, T)

    def critical(self) -> list[Any]:
        """Where Q can peak: a stationary point or a kink."""
        return _factors([*(q.diff(T) for q in self._fluxes), *self._kinks], T)

    def supply(self) -> list[Any]:
        """Relations between the supply s, w and the road's speed v, one for each branch of the supply."""
        pairs = [(v - SPEED, T**self.order * SPEED - SUPPLY) for v in self._velocities]
        pairs += [(q - SUPPLY, peak) for q in self._fluxes for peak in _factors([q.diff(T), *self._kinks], T)]
        return _factors([_resultant(a, b) for a, b in pairs], SUPPLY)

    def step(self) -> list[Any]:
        """The step equation (4.14), in s. Along a step the mix of drivers is ŵ = w_limit + offset/s."""
        return _factors([relation.subs(W, W_LIMIT + OFFSET / SUPPLY) for relation in self.supply()], SUPPLY)


@cache
def _resultant(a: Any, b: Any) -> Any:
    return sympy.resultant(_numerator(a), b, T)


@cache  # each back end asks for the same equations
def _irreducible(expression: Any) -> tuple[Any, ...]:
    return tuple(factor for factor, _ in sympy.factor_list(_numerator(expression))[1])


def _numerator(expression: Any) -> Any:
    return sympy.sfield(expression)[1].numer.as_expr()


@cache
def coefficients_of(polynomial: Any, unknown: Any) -> list[Any]:
    """The constant term first."""
    return list(reversed(sympy.Poly(polynomial, unknown).all_coeffs()))


def _factors(expressions: list[Any], unknown: Any) -> list[Any]:
    """The distinct irreducible factors that hold `unknown` and do not merely say that it is zero."""
    factors = (factor for e in expressions for factor in _irreducible(e))
    return list(dict.fromkeys(f for f in factors if f.has(unknown) and f != unknown))


@cache
def equations(model: Model) -> Equations:
    return Equations(model)
