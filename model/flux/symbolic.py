"""A model as one sympy expression, and what follows from it by algebra."""

from collections.abc import Callable
from functools import cache, cached_property
from typing import Any, NamedTuple

import sympy
from sympy.core.relational import Relational

from model.errors import InputError, located
from model.expression.size import branches, degree, is_rational_function
from model.expression.symbolic import check_model_formula, to_sympy
from model.flux.spec import ModelSpec

RHO = sympy.Symbol("rho", nonnegative=True)
W = sympy.Symbol("w", real=True)

MAX_DEGREE = 200
MAX_PIECES = 16
MAX_MODEL_DIGITS = 100
_LONGEST = 10**MAX_MODEL_DIGITS
_MAX_CANCELLED = 12
_NOT_REAL = (sympy.zoo, sympy.nan, sympy.I, sympy.oo, -sympy.oo)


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
            self.pieces = _pieces(formula, is_flux=spec.flux is not None)
        with located("rho_max"):
            self.stated_rho_max = None if spec.rho_max is None else _formula(spec.rho_max, scope | {"w": W})
        self._piece_at: dict[tuple[int, ...], int] = {}

    @cached_property
    def velocity(self) -> Any:
        return sympy.Piecewise(*self.pieces)

    @cached_property
    def flux(self) -> Any:
        return sympy.Piecewise(*((piece.flux, piece.condition) for piece in self.pieces))

    @cached_property
    def kinks(self) -> tuple[Any, ...]:
        """Expressions that vanish where one piece hands over to another."""
        relations = (r for piece in self.pieces for r in piece.condition.atoms(Relational))
        return tuple(sorted({r.lhs - r.rhs for r in relations}, key=sympy.default_sort_key))

    def piece_at(self, signs: tuple[int, ...]) -> int:
        """The number of the piece in force where the kinks have these signs."""
        if signs not in self._piece_at:
            sign_of = dict(zip(self.kinks, signs, strict=True))
            holds = (_with_sides(piece.condition, sign_of.__getitem__) for piece in self.pieces)
            self._piece_at[signs] = next((k for k, yes in enumerate(holds) if yes), len(self.pieces) - 1)
        return self._piece_at[signs]

    @cached_property
    def vacuum_speed(self) -> Any:
        """V(0, w), as a limit where the formula is singular; None if no finite limit is found."""
        limits = [
            (_at_vacuum(piece.velocity, self.w_low > 0), _with_sides(piece.condition, self._leading))
            for piece in self.pieces
        ]
        finite = sympy.Piecewise(*limits)
        return None if finite.has(*_NOT_REAL, sympy.Limit, sympy.AccumBounds, sympy.sign) else finite

    def _leading(self, kink: Any) -> Any:
        """An expression in w with the sign that `kink` has just above ρ = 0."""
        positive = self.w_low > 0
        value = _at_vacuum(kink, positive) or _at_vacuum(kink / RHO, positive)
        return 0 if value.has(sympy.nan, sympy.zoo) else value


def _with_sides(condition: Any, side: Callable[[Any], Any]) -> Any:
    """The condition with `side(lhs - rhs)` against 0 in each comparison."""
    return condition.xreplace({r: r.func(side(r.lhs - r.rhs), 0) for r in condition.atoms(Relational)})


def _at_vacuum(expression: Any, positive_w: bool) -> Any:
    if not (value := expression.xreplace({RHO: sympy.S.Zero})).has(*_NOT_REAL):
        return value
    rho, w = sympy.Dummy(positive=True), sympy.Dummy(positive=True) if positive_w else W
    try:
        return sympy.limit(expression.xreplace({RHO: rho, W: w}), rho, 0, "+").xreplace({w: W})
    except (NotImplementedError, ValueError, sympy.PoleError):
        return sympy.nan


def _pieces(formula: Any, is_flux: bool) -> tuple[Piece, ...]:
    if isinstance(formula, sympy.Max) and 0 in formula.args:  # the cut-off acts only beyond the jam
        formula = sympy.Max(*(arg for arg in formula.args if arg != 0))
    if branches(formula) > MAX_PIECES:
        raise InputError(f"the formula has more than {MAX_PIECES} pieces")
    unfolded = formula.replace(sympy.Abs, lambda x: sympy.Max(x, -x)).rewrite(sympy.Piecewise)
    folded = sympy.piecewise_fold(unfolded)
    pairs = folded.args if isinstance(folded, sympy.Piecewise) else [(folded, sympy.true)]
    pieces = []
    for value, condition in pairs:
        singular = is_flux or value.xreplace({RHO: sympy.S.Zero}).has(*_NOT_REAL)
        speed = _cancelled(value / RHO if is_flux else value) if singular else value
        pieces.append(Piece(speed, _without_vacuum(condition)))
    if any(piece.condition.has(sympy.Eq, sympy.Ne) for piece in pieces):
        raise InputError("a piece holds at single points only; write its condition with < or <=")
    return tuple(piece for piece in pieces if piece.condition != sympy.false)


def _cancelled(speed: Any) -> Any:
    small = is_rational_function(speed) and degree(speed) <= _MAX_CANCELLED
    return sympy.cancel(speed) if small else sympy.factor_terms(speed)


def _without_vacuum(condition: Any) -> Any:
    """Divide each comparison by its power of ρ, so that it also picks the right piece at ρ = 0."""
    mended = {}
    for relation in condition.atoms(Relational):
        side = relation.lhs - relation.rhs
        if (value := side.xreplace({RHO: sympy.S.Zero})) == 0 or value.has(*_NOT_REAL):
            factors = sympy.Mul.make_args(sympy.factor_terms(sympy.together(side)))
            mended[relation] = relation.func(sympy.Mul(*(f for f in factors if f.as_base_exp()[0] != RHO)), 0)
    return condition.xreplace(mended)


def _formula(text: str, scope: dict[str, Any]) -> Any:
    check_model_formula(text, scope)
    formula = to_sympy(text, scope)
    if any(max(abs(x.p), x.q) > _LONGEST for x in formula.atoms(sympy.Rational)):
        raise InputError(f"a number in the formula has more than {MAX_MODEL_DIGITS} digits")
    if formula.has(*_NOT_REAL):
        raise InputError("the formula divides by zero or is not real")
    if degree(formula) > MAX_DEGREE:
        raise InputError(f"the formula has a degree above {MAX_DEGREE}")
    return formula


@cache
def symbolic_model(spec: ModelSpec) -> Model:
    return Model(spec)
