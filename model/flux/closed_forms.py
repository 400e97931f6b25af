"""σ, ρmax, ρ† and the like in closed form, in the names of the model's parameters.

Each is sought within a budget, and kept only if it agrees with the diagram on a grid. So it is the right
branch for the parameters' own values, and may be the wrong one for values far from those.
"""

from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import cache, cached_property
from itertools import combinations
from typing import Any

import numpy as np
import sympy
from sympy.core.relational import Relational

from model.budget import within
from model.expression.solving import shortest, zeros
from model.flux.choice import diagram_of
from model.flux.named import Named
from model.flux.spec import ModelSpec
from model.numbers.rounded import FLOAT

SECONDS = 1.5
"""For one formula."""
_SAMPLES = 12
_MAX_OPERATIONS = 60
_SYMPYS_ERRORS = (
    ArithmeticError,
    NotImplementedError,
    RecursionError,
    TypeError,
    ValueError,
    sympy.PoleError,
)


def _sought(method: Callable[["ClosedForms"], Any]) -> Any:
    def attempt(self: "ClosedForms") -> Any:
        with suppress(*_SYMPYS_ERRORS, sympy.BasePolynomialError):
            return within(SECONDS, method, self)
        return None

    return cached_property(attempt)


class ClosedForms:
    """Each property is a term in the symbols of `named`, or None. Get one from `closed_forms`."""

    def __init__(self, spec: ModelSpec) -> None:
        self.spec, self.diagram = spec, diagram_of(spec, FLOAT)

    @cached_property
    def named(self) -> Named:
        return Named(self.spec)

    @_sought
    def velocity(self) -> Any:
        named = self.named
        term = named.formula if self.spec.flux is None else _times(named.formula, 1 / named.rho)
        return self._checked(term, self.diagram.velocity)

    @_sought
    def flux(self) -> Any:
        named = self.named
        term = _times(named.formula, named.rho) if self.spec.flux is None else named.formula
        return self._checked(term, self.diagram.flux)

    @_sought
    def lambda1(self) -> Any:
        pairs = zip(self._slopes, (piece.condition for piece in self.named.pieces), strict=True)
        return self._checked(sympy.Piecewise(*pairs), self.diagram.lambda1)

    @_sought
    def v_max(self) -> Any:
        rho, speeds = self.named.rho, self._speeds

        def matching(candidates: Iterable[Any]) -> Any:
            return self._matching(candidates, lambda w, v: self.diagram.v_max(w))

        found = matching(term.xreplace({rho: sympy.S.Zero}) for term in (*speeds, *self._slopes))
        return found if found is not None else matching(sympy.limit(speed, rho, 0, "+") for speed in speeds)

    @_sought
    def rho_max(self) -> Any:
        named = self.named
        if named.stated_rho_max is not None:
            return named.stated_rho_max

        def is_jam(name: Any) -> bool:
            values = (named.written_out(speed).xreplace({named.rho: name}) for speed in self._speeds)
            return any(sympy.expand_mul(value) == 0 for value in values)

        names = filter(is_jam, [*named.parameters, *named.numbers])
        found = self._matching(names, lambda w, v: self.diagram.rho_max(w))
        return found if found is not None else self._root(self._speeds, lambda w, v: self.diagram.rho_max(w))

    @_sought
    def sigma(self) -> Any:
        pieces = self.named.pieces
        kinks = [r.lhs - r.rhs for piece in pieces for r in sympy.ordered(piece.condition.atoms(Relational))]
        return self._root([*kinks, *self._slopes], lambda w, v: self.diagram.sigma(w))

    @_sought
    def q_max(self) -> Any:
        if self.sigma is None:
            return None
        peaks = self.sigma.args if isinstance(self.sigma, sympy.Min | sympy.Max) else [self.sigma]
        tops = (piece.flux.xreplace({self.named.rho: peak}) for piece in self.named.pieces for peak in peaks)
        return self._matching(tops, lambda w, v: self.diagram.q_max(w))

    @_sought
    def rho_dagger(self) -> Any:
        """For v < V(0, w)."""
        return self._root([speed - self.named.v for speed in self._speeds], self.diagram.rho_dagger)

    @property
    def _speeds(self) -> list[Any]:
        return [piece.velocity for piece in self.named.pieces]

    @cached_property
    def _slopes(self) -> list[Any]:
        return [shortest(piece.flux.diff(self.named.rho)) for piece in self.named.pieces]

    def _checked(self, term: Any, value: Callable[[float, float], float]) -> Any:
        """A function of ρ and w, if it has these values wherever the diagram has one."""
        named, diagram = self.named, self.diagram
        for w in np.linspace(diagram.w_low, diagram.w_high, 3).tolist():
            with suppress(ArithmeticError):
                densities = diagram.rho_max(w) * (np.arange(_SAMPLES) + 0.4321) / _SAMPLES
                wanted = np.array([value(rho, w) for rho in densities.tolist()])
                found = named.at(term, {named.rho: densities, named.w: w})
                if (abs(found - wanted) > 1e-7 * abs(wanted).max()).any():
                    return None
        return term

    def _root(self, terms: list[Any], value: Callable[[float, float], float]) -> Any:
        """Failing all else, an exponent's value may make a polynomial of a term."""
        named = self.named
        exponents = {x for term in terms for power in term.atoms(sympy.Pow) for x in power.exp.free_symbols}
        whole = {x: sympy.Rational(k) for x, k in named.parameters.items() if x in exponents and k % 1 == 0}
        for values in ({}, whole)[: 1 + bool(whole)]:
            roots = (
                root for term in dict.fromkeys(terms) for root in zeros(term.xreplace(values), named.rho)
            )
            if (found := self._matching(roots, value)) is not None:
                return found
        return None

    def _matching(self, candidates: Iterable[Any], value: Callable[[float, float], float]) -> Any:
        """The briefest candidate, or least or greatest of two, that has these values across the diagram."""
        named, (w, v) = self.named, self._grid
        wanted = np.array([value(*point) for point in zip(w.tolist(), v.tolist(), strict=True)])
        tables = {term: named.at(term, {named.w: w, named.v: v}) for term in candidates}

        def agrees(values: Any) -> Any:
            return abs(values - wanted) <= 1e-9 * abs(wanted)

        useful = {shortest(term): values for term, values in tables.items() if agrees(values).any()}
        brief = [
            term for term in sorted(useful, key=sympy.count_ops) if sympy.count_ops(term) <= _MAX_OPERATIONS
        ]
        for term in brief:
            if agrees(named.at(term, {named.w: w, named.v: v})).all():
                return term
        for a, b in combinations(brief, 2):
            for ours, theirs in ((np.minimum, sympy.Min), (np.maximum, sympy.Max)):
                if agrees(ours(useful[a], useful[b])).all():
                    return theirs(a, b, evaluate=False)
        return None

    @cached_property
    def _grid(self) -> tuple[Any, Any]:
        """Of w and v. It all but reaches the ends, where a short piece may be in force."""
        shares = np.array([1e-4, *np.arange(0.5, _SAMPLES) / _SAMPLES, 1 - 1e-4])
        low, high = self.diagram.w_low, self.diagram.w_high
        drivers = np.unique(low + (high - low) * shares).tolist()
        w, v = zip(*((w, self.diagram.v_max(w) * share) for w in drivers for share in shares), strict=True)
        return np.array(w), np.array(v)


def _times(term: Any, factor: Any) -> Any:
    """By a positive factor, piece by piece."""
    if isinstance(term, sympy.Min | sympy.Max):
        return term.func(*(_times(arg, factor) for arg in term.args), evaluate=False)
    if isinstance(term, sympy.Piecewise):
        return sympy.Piecewise(*((_times(value, factor), condition) for value, condition in term.args))
    product = term * factor
    return min(product, shortest(product), key=lambda form: sympy.count_ops(form) + 2 * (form != product))


@cache
def closed_forms(spec: ModelSpec) -> ClosedForms:
    return ClosedForms(spec)
