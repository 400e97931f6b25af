"""A model as one sympy expression, and what follows from it by algebra."""

from contextlib import suppress
from fractions import Fraction
from functools import cache, cached_property
from typing import Any, NamedTuple

import sympy
from sympy.core.relational import Relational

from model.budget import OutOfTime, within
from model.errors import InputError, located
from model.expression.factoring import factored
from model.expression.size import branches, degree, is_rational_function
from model.expression.symbolic import to_sympy
from model.expression.syntax import Node
from model.flux.spec import ModelSpec
from model.flux.typed import Misread, Typed, ball, samples
from model.flux.vacuum import vacuum_limit
from model.flux.variables import NOT_REAL, RHO, W, with_sides

SECONDS = 30.0
"""To take a formula apart, and as many to screen it."""
MAX_DEGREE = 200
MAX_PIECES = 16
MAX_MODEL_DIGITS = 100
_LONGEST = 10**MAX_MODEL_DIGITS
_MAX_CANCELLED = 12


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
        field = "velocity" if spec.flux is None else "flux"
        with located(field):
            formula = _formula(spec.tree(spec.velocity or spec.flux or ""), scope | {"rho": RHO, "w": W})
            if not formula.has(RHO):
                raise InputError("the formula does not depend on rho")
        with located("rho_max"):
            self.stated_rho_max = (
                None if spec.rho_max is None else _formula(spec.tree(spec.rho_max), scope | {"w": W})
            )
        with located(field):
            self.typed = Typed(spec)
            formula = _without_cut_off(formula, self.stated_rho_max)
            self.pieces = _pieces(formula, self.typed.is_flux)
            self.is_least_of_pieces = _is_extreme(formula, sympy.Min, self.w_low >= 0)
            if any(node.op == "if" for node in self.typed.tree.parts()):
                self._refuse_a_piece_for_the_vacuum()
        self._piece_at: dict[tuple[int, ...], int] = {}

    def _refuse_a_piece_for_the_vacuum(self) -> None:
        """The pieces read the vacuum as a limit, so the formula must not give it some other value."""
        typed = self.typed
        for w in samples(self.w_low, self.w_high):
            with suppress(Misread):  # the formula has no value there, or none beside it
                value = typed.value(ball(0), ball(w))
                typed.value(ball(Fraction(1, 10**30)), ball(w))
                if not typed.is_limit(typed.value, ball(w), value):
                    raise InputError(
                        f"a piece holds at single points only: at rho = 0 and w = {w} the formula is "
                        f"{float(value):.6g}, which is not its limit there; leave that piece out"
                    )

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

    @cached_property
    def level_pieces(self) -> tuple[int, ...]:
        """Those on which Q does not depend on ρ, as on the flat top of a trapezoid."""
        return tuple(k for k, piece in enumerate(self.pieces) if not sympy.factor_terms(piece.flux).has(RHO))

    @cached_property
    def has_one_jam(self) -> bool:
        """Whether w plainly does not move the zeros of V."""
        return self.w_low == self.w_high or (not self.kinks and _ignores_w(self.pieces[0].velocity))

    @cached_property
    def has_one_peak(self) -> bool:
        return self.has_one_jam and (self.w_low == self.w_high or _ignores_w(self.pieces[0].flux.diff(RHO)))

    @cached_property
    def cancels_in_the_vacuum(self) -> bool:
        """Whether V is 0/0 there, though Q is smooth."""
        fluxes = (factor for piece in self.pieces for factor in sympy.Mul.make_args(piece.flux))
        sums = (term for term in fluxes if term.is_Add and not is_rational_function(term))
        return any(factored(term.xreplace({RHO: sympy.S.Zero})) == 0 for term in sums)

    @cached_property
    def has_poles(self) -> bool:
        """Whether V may be infinite at some ρ > 0."""
        powers = (p for piece in self.pieces for p in piece.velocity.atoms(sympy.Pow))
        return any(p.base.has(RHO) and p.base != RHO and not p.exp.is_positive for p in powers)

    def piece_at(self, signs: tuple[int, ...]) -> int:
        """The number of the piece in force where the kinks have these signs."""
        if signs not in self._piece_at:
            sign_of = dict(zip(self.kinks, signs, strict=True))
            holds = (with_sides(piece.condition, sign_of.__getitem__) for piece in self.pieces)
            self._piece_at[signs] = next((k for k, yes in enumerate(holds) if yes), len(self.pieces) - 1)
        return self._piece_at[signs]

    @cached_property
    def vacuum_speed(self) -> Any:
        """V(0, w), as a limit where the formula is singular; None if no finite limit is found."""
        return vacuum_limit(self, "velocity", self.spec.w_range)


def _is_extreme(term: Any, kind: Any, w_is_positive: bool) -> bool:
    """Whether the term is plainly the `Min` of its pieces, or the `Max`, whichever is the `kind`."""
    kinked = [arg for arg in term.args if branches(arg) > 1]
    if branches(term) == 1 or term.is_Add or isinstance(term, kind):
        return all(_is_extreme(arg, kind, w_is_positive) for arg in kinked)
    if not term.is_Mul or len(kinked) > 1:
        return False
    positive = {x: sympy.Dummy(positive=True) for x in (RHO, W)[: 1 + w_is_positive]}
    factor = (term / kinked[0]).xreplace(positive)
    if factor.is_nonpositive:
        kind = sympy.Max if kind is sympy.Min else sympy.Min
    elif not factor.is_nonnegative:
        return False
    return _is_extreme(kinked[0], kind, w_is_positive)


def _ignores_w(expression: Any) -> bool:
    """Whether w stands only in a factor free of ρ, and so does not move the zeros."""
    return not sympy.factor_terms(expression).as_independent(RHO, as_Add=False)[1].has(W)


def _without_cut_off(formula: Any, stated_rho_max: Any) -> Any:
    """max(0, f) is f up to the first zero of f. A stated jam density may lie beyond that."""
    if not (isinstance(formula, sympy.Max) and 0 in formula.args):
        return formula
    inner = sympy.Max(*(arg for arg in formula.args if arg != 0))
    return inner if stated_rho_max is None or inner.xreplace({RHO: stated_rho_max}) == 0 else formula


def _pieces(formula: Any, is_flux: bool) -> tuple[Piece, ...]:
    if branches(formula) > MAX_PIECES:
        raise InputError(f"the formula has more than {MAX_PIECES} pieces")
    unfolded = formula.replace(sympy.Abs, lambda x: sympy.Max(x, -x)).rewrite(sympy.Piecewise)
    folded = sympy.piecewise_fold(unfolded)
    pairs = folded.args if isinstance(folded, sympy.Piecewise) else [(folded, sympy.true)]
    pieces = []
    for value, condition in pairs:
        singular = is_flux or _is_singular(value)
        speed = _cancelled(value / RHO if is_flux else value) if singular else value
        pieces.append(Piece(speed, _without_vacuum(condition)))
    if any(piece.condition.has(sympy.Eq, sympy.Ne) for piece in pieces):
        raise InputError("a piece holds at single points only; write its condition with < or <=")
    return tuple(piece for piece in pieces if piece.condition != sympy.false)


def _cancelled(speed: Any) -> Any:
    """Term by term if that will do. Multiplied out, a formula rounds worse and has wider enclosures."""
    if not (is_rational_function(speed) and degree(speed) <= _MAX_CANCELLED):
        return sympy.factor_terms(speed)
    by_terms = sympy.Add(*map(factored, speed.args)) if speed.is_Add else None
    return sympy.cancel(speed) if by_terms is None or _is_singular(by_terms) else by_terms


def _is_singular(term: Any) -> bool:
    parts = term.atoms(sympy.Pow, sympy.log)  # one by one, since sympy has 1/(1/0) = 0
    return any(part.xreplace({RHO: sympy.S.Zero}).has(*NOT_REAL) for part in parts)


def _without_vacuum(condition: Any) -> Any:
    """Divide each comparison by its power of ρ, so that it also picks the right piece at ρ = 0."""
    mended = {}
    for relation in condition.atoms(Relational):
        side = relation.lhs - relation.rhs
        if (value := side.xreplace({RHO: sympy.S.Zero})) == 0 or value.has(*NOT_REAL):
            factors = sympy.Mul.make_args(sympy.factor_terms(sympy.together(side)))
            mended[relation] = relation.func(sympy.Mul(*(f for f in factors if f.as_base_exp()[0] != RHO)), 0)
    return condition.xreplace(mended)


def _formula(tree: Node, scope: dict[str, Any]) -> Any:
    formula = to_sympy(tree, scope)
    if any(max(abs(x.p), x.q) > _LONGEST for x in formula.atoms(sympy.Rational)):
        raise InputError(f"a number in the formula has more than {MAX_MODEL_DIGITS} digits")
    if formula.has(*NOT_REAL):
        raise InputError("the formula divides by zero or is not real")
    if degree(formula) > MAX_DEGREE:
        raise InputError(f"the formula has a degree above {MAX_DEGREE}")
    return formula


@cache
def symbolic_model(spec: ModelSpec) -> Model:
    try:
        return within(SECONDS, Model, spec)
    except OutOfTime:
        cause = f"sympy needs more than {SECONDS:g} s to take it apart; try fewer pieces and lower powers"
        raise InputError(cause, "velocity" if spec.flux is None else "flux") from None
    except RecursionError:  # sympy goes round in circles on some conditions that have pieces themselves
        cause = "cannot be taken apart into pieces; write it with min and max, and without abs"
        raise InputError(cause, "velocity" if spec.flux is None else "flux") from None
