"""A model as one sympy expression, and what follows from it by algebra."""

from functools import cache, cached_property
from typing import Any, NamedTuple

import sympy

from model.errors import InputError, located
from model.expression.symbolic import to_sympy
from model.flux.spec import ModelSpec

RHO = sympy.Symbol("rho", nonnegative=True)
W = sympy.Symbol("w", real=True)


class Piece(NamedTuple):
    """V where `condition` holds and that of no earlier piece does."""

    velocity: Any
    condition: Any

    @property
    def flux(self) -> Any:
        return RHO * self.velocity


class Model:
    """Get one from `symbolic_model`, which derives each model once."""

    def __init__(self, spec: ModelSpec) -> None:
        self.spec = spec
        self.w_low, self.w_high = spec.w_range
        scope = {name: sympy.Rational(*value.as_integer_ratio()) for name, value in spec.parameters}
        with located("velocity" if spec.flux is None else "flux"):
            formula = _formula(spec.velocity or spec.flux or "", scope | {"rho": RHO, "w": W})
            if not formula.has(RHO):
                raise InputError("the formula does not depend on rho")
        with located("rho_max"):
            self.stated_rho_max = None if spec.rho_max is None else _formula(spec.rho_max, scope | {"w": W})
        folded = sympy.piecewise_fold(formula.rewrite(sympy.Piecewise))
        branches = folded.args if isinstance(folded, sympy.Piecewise) else [(folded, sympy.true)]
        self.pieces = tuple(
            Piece(value if spec.flux is None else sympy.cancel(value / RHO), condition)
            for value, condition in branches
        )

    @cached_property
    def velocity(self) -> Any:
        return sympy.Piecewise(*self.pieces)

    @cached_property
    def flux(self) -> Any:
        return sympy.Piecewise(*((piece.flux, piece.condition) for piece in self.pieces))

    @cached_property
    def eigenvalues(self) -> tuple[Any, Any]:
        """λ1 = ∂Q/∂ρ and λ2 = V, equations (2.8) and (2.9)."""
        return sympy.diff(self.flux, RHO), self.velocity

    @cached_property
    def kinks(self) -> tuple[Any, ...]:
        """Expressions that vanish where one piece hands over to another."""
        relations = self.velocity.atoms(sympy.core.relational.Relational)
        return tuple(sorted({r.lhs - r.rhs for r in relations}, key=sympy.default_sort_key))


def _formula(text: str, scope: dict[str, Any]) -> Any:
    formula = to_sympy(text, scope)
    if not isinstance(formula, sympy.Expr):
        raise InputError("expected a formula, found a condition")
    if formula.has(sympy.zoo, sympy.nan, sympy.I):
        raise InputError("the formula divides by zero or is not real")
    return formula


@cache
def symbolic_model(spec: ModelSpec) -> Model:
    return Model(spec)
