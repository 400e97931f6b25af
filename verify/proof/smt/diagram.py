"""The fundamental diagram of an algebraic model, as z3 terms.

    diagram = Z3Diagram(spec)
    rho, w = smt.Reals("rho w")
    goal = diagram.flux(rho, w) <= diagram.q_max(w)
    prover.prove("capacity", [diagram.admissible(rho, w), *diagram.facts], goal)

Read `facts` last: σ, ρmax, ρ† and roots may be fresh variables, which it defines. The true values meet these
definitions provided that they exist, so a proof that uses them also cites
`verify.proof.model.assumption_proofs`.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from fractions import Fraction
from functools import cache, reduce
from operator import mul
from typing import Any

import sympy

from model.errors import Undecided
from model.expression.evaluate import compile_formula
from model.flux.choice import is_algebraic
from model.flux.density_bound import density_bound
from model.flux.equations import T, equations
from model.flux.spec import ModelSpec
from model.flux.symbolic import symbolic_model
from model.flux.variables import RHO, W
from verify.job import PROFILES
from verify.proof.smt import term as smt
from verify.proof.smt.claim_terms import real
from verify.proof.smt.query import decide
from verify.proof.smt.translation import TypedAlgebra, beside, translate

Term = Any
"""A z3 term. An argument may also be an int or a `Fraction`."""


class DiagramTerms(ABC):
    """The methods are those of `Diagram`. Use one object for one query, or give each its own `prefix`."""

    def __init__(self, w_low: Term, w_high: Term, prefix: str = "") -> None:
        self.w_low, self.w_high, self.prefix = w_low, w_high, prefix
        self._definitions: list[Any] = []
        self._named: dict[tuple[Any, ...], Term] = {}

    @abstractmethod
    def partial(self, of: str, by: str, rho: Term, w: Term, side: int = 0) -> Term:
        """A derivative of "V" or "Q", such as `by` = "rho rho" or "w".

        At a kink, `side` -1 takes it from below in the last variable, 1 from above, and 0 from the piece that
        the model's formula names. There is no side beyond the edge of the domain.
        """

    @abstractmethod
    def rho_max(self, w: Term) -> Term: ...

    @abstractmethod
    def sigma(self, w: Term) -> Term: ...

    @property
    def facts(self) -> list[Any]:
        return self._definitions

    def define(self, name: str, arguments: tuple[Term, ...], definition: Callable[[Term], Any]) -> Term:
        """A fresh variable for name(arguments). Some value must meet `definition`, whatever the arguments."""
        key = (name, *map(as_term, arguments))
        if key not in self._named:
            variable = self._named[key] = smt.Real(f"{self.prefix}{name}_{len(self._named)}")
            self._definitions.append(definition(variable))
        return self._named[key]

    def in_range(self, w: Term) -> Any:
        return smt.And(self.w_low <= as_term(w), as_term(w) <= self.w_high)

    def admissible(self, rho: Term, w: Term) -> Any:
        return smt.And(self.in_range(w), as_term(rho) >= 0, as_term(rho) <= self.rho_max(w))

    def velocity(self, rho: Term, w: Term) -> Term:
        return self.partial("V", "", rho, w)

    def flux(self, rho: Term, w: Term) -> Term:
        return self.partial("Q", "", rho, w)

    def lambda1(self, rho: Term, w: Term, side: int = -1) -> Term:
        return self.partial("Q", "rho", rho, w, side)

    def v_max(self, w: Term) -> Term:
        return self.velocity(0, w)

    def q_max(self, w: Term) -> Term:
        return self.flux(self.sigma(w), w)

    def rho_dagger(self, w: Term, v: Term) -> Term:
        v = as_term(v)

        def definition(rho: Term) -> Any:
            at_speed = smt.And(rho > 0, rho <= self.rho_max(w), self.velocity(rho, w) == v)
            return smt.Implies(
                smt.And(self.in_range(w), v >= 0), smt.If(v >= self.v_max(w), rho == 0, at_speed)
            )

        return self.define("rho_dagger", (w, v), definition)

    def free_density(self, q: Term, w: Term) -> Term:
        return self._density("rho_free", as_term(q), w, 0, self.sigma(w))

    def congested_density(self, q: Term, w: Term) -> Term:
        return self._density("rho_congested", as_term(q), w, self.sigma(w), self.rho_max(w))

    def _density(self, name: str, q: Term, w: Term, low: Term, high: Term) -> Term:
        def definition(rho: Term) -> Any:
            carried = smt.And(self.in_range(w), q >= 0, q <= self.q_max(w))
            at_capacity = smt.Implies(q == self.q_max(w), rho == self.sigma(w))
            return smt.Implies(carried, smt.And(rho >= low, rho <= high, self.flux(rho, w) == q, at_capacity))

        return self.define(name, (q, w), definition)

    def demand(self, rho: Term, w: Term) -> Term:
        return smt.If(as_term(rho) <= self.sigma(w), self.flux(rho, w), self.q_max(w))

    def supply(self, w: Term, v: Term) -> Term:
        rho = self.rho_dagger(w, v)
        return smt.If(rho > self.sigma(w), rho * as_term(v), self.q_max(w))


class Z3Diagram(DiagramTerms):
    def __init__(self, spec: ModelSpec, prefix: str = "") -> None:
        if not is_algebraic(spec):
            raise Undecided("z3 does not apply, since the model is not algebraic")
        super().__init__(real(spec.w_range[0]), real(spec.w_range[1]), prefix)
        self.spec, self.model = spec, symbolic_model(spec)

    def formula(self, expression: Any, rho: Term, w: Term) -> Term:
        """Any sympy expression or condition in `RHO` and `W`."""
        return translate(expression, {RHO: as_term(rho), W: as_term(w)}, self.root)

    def root(self, base: Term, n: int) -> Term:
        def definition(t: Term) -> Any:
            return smt.Implies(base >= 0, smt.And(t >= 0, reduce(mul, [t] * n) == base))

        return self.define(f"root{n}", (base,), definition)

    def partial(self, of: str, by: str, rho: Term, w: Term, side: int = 0) -> Term:
        return self.formula(_partial(self.spec, of, by, side), rho, w)

    def is_as_typed(self, rho: Term, w: Term, total: bool) -> Any:
        """Where the typed formula has a value, it is ours. With `total`, it has one wherever ρ > 0."""
        typed, algebra, jam = self.model.typed, TypedAlgebra(self.root), smt.term(True)
        if typed.stated_rho_max is not None:
            stated = compile_formula(typed.stated_rho_max, algebra)({"w": w})
            jam = smt.And(True, stated == self.rho_max(w), *algebra.defined)
            algebra.defined.clear()
        value = compile_formula(typed.tree, algebra)({"rho": rho, "w": w})
        v, q = self.velocity(rho, w), self.flux(rho, w)
        defined, same = smt.And(True, rho >= 0, *algebra.defined), value == (q if typed.is_flux else v)
        agrees = smt.Implies(defined, smt.And(same, smt.Or(rho == 0, q == rho * v)))
        return smt.And(jam, agrees, smt.Or(defined, rho == 0, not total))

    def is_jam(self, rho: Term, w: Term) -> Any:
        return smt.And(rho > 0, self.velocity(rho, w) == 0)

    def is_peak(self, rho: Term, w: Term) -> Any:
        rises, falls = self.lambda1(rho, w, -1) >= 0, self.lambda1(rho, w, 1) <= 0
        return smt.And(rho > 0, rho < self.rho_max(w), rises, falls, *self._not_level_below(rho, w))

    def _not_level_below(self, rho: Term, w: Term) -> list[Any]:
        """σ is the lowest density of a flat top."""
        if not self.model.level_pieces:
            return []
        flags = tuple(sympy.S(int(k in self.model.level_pieces)) for k in range(len(self.model.pieces)))
        return [self.formula(_by_piece(self.spec, flags, RHO, -1), rho, w) == 0]

    def rho_max(self, w: Term) -> Term:
        return self._landmark("rho_max", self._is_near_jam, w)

    def _is_near_jam(self, rho: Term, w: Term) -> Any:
        """V may have more zeros past a pole. `well_defined` shows that the first lies within the bound."""
        try:
            return smt.And(self.is_jam(rho, w), rho <= self.formula(density_bound(self.spec), 0, w))
        except Undecided:
            return self.is_jam(rho, w)

    def sigma(self, w: Term) -> Term:
        return self._landmark("sigma", self.is_peak, w)

    def _landmark(self, name: str, meets: Callable[[Term, Term], Any], w: Term) -> Term:
        if (known := closed_form(self.spec, name)) is not None:
            return self.formula(known, 0, w)
        return self.define(name, (w,), lambda rho: smt.Implies(self.in_range(w), meets(rho, w)))


def as_term(value: Term) -> Term:
    return real(value) if isinstance(value, int | Fraction) else value


@cache
def _partial(spec: ModelSpec, of: str, by: str, side: int) -> Any:
    model = symbolic_model(spec)
    variables = [{"rho": RHO, "w": W}[name] for name in by.split()]
    forms = (piece.velocity if of == "V" else _cleared(piece.flux) for piece in model.pieces)
    values = tuple(reduce(sympy.diff, variables, form) for form in forms)
    return _by_piece(spec, values, variables[-1] if side else None, side)


@cache
def _by_piece(spec: ModelSpec, values: tuple[Any, ...], variable: Any, side: int) -> Any:
    """The value of the piece that is in force on this `side` of the variable."""
    model = symbolic_model(spec)
    order, conditions = equations(model).order, [piece.condition for piece in model.pieces]
    if side and order == 1:
        conditions = [beside(condition, variable, side) for condition in conditions]
    elif side:
        t = sympy.Symbol("t", nonnegative=True)
        in_t = (beside(c.xreplace({RHO: t**order}), t if variable == RHO else W, side) for c in conditions)
        conditions = [condition.xreplace({t: RHO ** sympy.Rational(1, order)}) for condition in in_t]
    return sympy.Piecewise(*zip(values, conditions, strict=True))


def _cleared(flux: Any) -> Any:
    """Without the 0/0 at ρ = 0 that the product ρV, or its derivative, may hide."""
    return sympy.factor(flux) if flux.is_rational_function(RHO) else flux.expand()


@cache
def closed_form(spec: ModelSpec, name: str) -> Any:
    """`rho_max` or `sigma` as a sympy formula in w, if it is rational and z3 confirms it; else None."""
    model = symbolic_model(spec)
    if name == "rho_max" and model.stated_rho_max is not None:
        return model.stated_rho_max
    derived = equations(model)
    for factor in derived.jam() if name == "rho_max" else derived.critical():
        if sympy.degree(factor, T) == 1:
            slope, offset = sympy.Poly(factor, T).all_coeffs()
            if _is_landmark(spec, name, candidate := sympy.cancel(-offset / slope) ** derived.order):
                return candidate
    return None


def _is_landmark(spec: ModelSpec, name: str, candidate: Any) -> bool:
    """ρmax is the first density at which V vanishes, and σ is the only peak."""
    diagram, (other, w) = Z3Diagram(spec), smt.Reals("other w")
    value = diagram.formula(candidate, 0, w)
    meets, rival = (diagram.is_jam, other < value) if name == "rho_max" else (diagram.is_peak, other != value)
    wrong = smt.Or(smt.Not(meets(value, w)), smt.And(meets(other, w), rival))
    return decide([diagram.in_range(w), wrong, *diagram.facts], PROFILES["quick"]).status == "unsat"
