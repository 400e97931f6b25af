"""A few states of one model, with no junction. The case is `point`, a table of the claim's variables.

A claim may call V, Q, V_rho, V_w, V_rho_rho, V_rho_w, V_w_w, slope_below, slope_above, demand, rho_tilde and
admissible of (ρ, w); sigma, rho_max, V_max, Q_max and has_jam of w; and rho_dagger and supply of (w, v).
"""

from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import cache, cached_property, partial, reduce
from typing import Any

import sympy

from cases.fields import required, table
from model.errors import InputError, Undecided
from model.expression.evaluate import Arithmetic, compile_formula
from model.flux.choice import is_algebraic
from model.flux.equations import T, coefficients_of, equations
from model.flux.lambdify import lambdify
from model.flux.typed import Misread, ball
from model.flux.vacuum import vacuum_limit
from model.flux.variables import RHO, W
from model.numbers.backend import Real
from model.numbers.reading import read_number
from model.numbers.simplest import as_exact
from verify.claim import Claim
from verify.subjects import Case, Setting

DERIVATIVES = ("rho", "w", "rho rho", "rho w", "w w")


class _AnyPower(Arithmetic):
    def power(self, base: Any, exponent: Any) -> Any:
        try:
            return super().power(base, exponent)
        except InputError:  # too long a fraction for a root, as w may be in ρ^w
            return self.numbers.real_power(base, exponent)


class _Functions:
    """Beyond the diagram's own. They must serve a model that breaks H1, too."""

    def __init__(self, setting: Setting) -> None:
        self.diagram, self.numbers, self.model = setting.diagram, setting.numbers, setting.diagram.model
        self._derivatives: dict[str, Callable[[Real, Real], Real]] = {}
        typed, algebra = self.model.typed, _AnyPower(self.numbers)
        self._typed = compile_formula(typed.tree, algebra)
        self._stated_jam = typed.stated_rho_max and compile_formula(typed.stated_rho_max, algebra)

    def derivative(self, by: str, rho: Real, w: Real) -> Real:
        if by not in self._derivatives:
            variables = [{"rho": RHO, "w": W}[name] for name in by.split()]
            formula = reduce(sympy.diff, variables, self.model.velocity)
            self._derivatives[by] = lambdify((RHO, W), formula, self.numbers)
        value, typed = self._derivatives[by](rho, w), self.model.typed
        if self.numbers.rigorous and not typed.is_derivative(
            typed.velocity, by, (ball(rho), ball(w)), ball(value)
        ):
            raise Misread("the formula as typed does not bear out a derivative of the speed")
        return value

    def velocity(self, rho: Real, w: Real) -> Real:
        """From `state`, which makes it exactly 0 at the jam. A model with a defect has no states."""
        if not self.diagram.defect:
            return self.diagram.state(rho, w).v
        try:
            if self.numbers.is_zero(rho):
                return self.diagram.v_max(w)
            return self._typed({"rho": rho, "w": w}) / (rho if self.model.typed.is_flux else 1)
        except ZeroDivisionError:  # which a claim would take for a case that it does not speak of
            raise Misread(
                f"the formula divides by zero at rho = {float(rho):.6g}, w = {float(w):.6g}"
            ) from None
        except Undecided:  # exact numbers have no exp, even where it cancels out
            return self.diagram.state(rho, w).v

    def flux(self, rho: Real, w: Real) -> Real:
        if not self.numbers.is_zero(rho) or self.model.vacuum_speed is not None:
            return rho * self.velocity(rho, w)
        at = as_exact(w)
        if not isinstance(at, Fraction) or (limit := vacuum_limit(self.model, "flux", (at, at))) is None:
            raise Undecided("no finite limit of the flux at rho = 0 was found")
        return lambdify((W,), limit, self.numbers)(w)

    @cached_property
    def _jam_polynomials(self) -> Callable[[Real], list[list[Real]]]:
        """A speed may also drop to zero on a kink."""
        derived = equations(self.model)
        rows = [coefficients_of(factor, T) for factor in (*derived.jam(), *derived.kinks())]
        return lambdify((W,), rows, self.numbers)

    def _jam(self, w: Real) -> Real | None:
        """ρmax, even if the flux has no peak. None only where it is certain that the speed has no zero."""
        if not self.diagram.defect and self._stated_jam:
            return self.diagram.rho_max(w)
        if self._stated_jam:
            return self._stated_jam({"w": w})
        if not is_algebraic(self.model.spec):
            return None if self._never_stops and w > 0 else self._first_zero(w)
        roots = sorted(t for row in self._jam_polynomials(w) for t in self.numbers.roots(row) if t > 0)
        last = self.diagram.zero
        for rho in (t ** equations(self.model).order for t in roots):
            if last and self._stands((last + rho) / 2, w):
                break
            if self._stands(rho, w):
                return rho
            last = rho
        else:
            if not self._stands(2 * last + 1, w):
                return None
        raise Undecided("the speed is 0 on a stretch that has no first density; state `rho_max`")

    def _stands(self, rho: Real, w: Real) -> bool:
        speed = self.velocity if self.diagram.defect else self.diagram.velocity
        return self.numbers.compare(1 + speed(rho, w), 1) == 0

    def _first_zero(self, w: Real) -> Real:
        """The diagram's search for a change of sign may have stepped over an earlier one."""
        jam = self.diagram.rho_max(w)
        if self.numbers.rigorous and not self.model.typed.moves_up_to(ball(jam), ball(w)):
            raise Undecided(f"the speed may have a zero before rho = {float(jam):.6g}; state `rho_max`")
        return jam

    def has_jam(self, w: Real) -> bool:
        return (jam := self._jam(w)) is not None and self.numbers.compare(jam, 0) > 0

    def rho_max(self, w: Real) -> Real:
        if (jam := self._jam(w)) is None:
            raise Undecided("the speed never falls to zero, so there is no jam density")
        return jam

    @cached_property
    def _never_stops(self) -> bool:
        """For w > 0."""
        positive = {RHO: sympy.Dummy(positive=True), W: sympy.Dummy(positive=True)}
        speeds = (piece.velocity.xreplace(positive) for piece in self.model.pieces)
        return all(speed.is_positive for speed in speeds)

    def admissible(self, rho: Real, w: Real) -> bool:
        """Without a jam density, every ρ ≥ 0 is."""
        compare, diagram = self.numbers.compare, self.diagram
        if compare(w, diagram.w_low) < 0 or compare(w, diagram.w_high) > 0 or compare(rho, 0) < 0:
            return False
        return (jam := self._jam(w)) is None or compare(rho, jam) <= 0

    def rho_tilde(self, rho: Real, w: Real) -> Real:
        diagram = self.diagram
        state = diagram.state(rho, w)
        across = diagram.congested_state if diagram.congestion(state) <= 0 else diagram.free_state
        return across(state.q, w).rho


@cache
def functions(setting: Setting) -> dict[str, Any]:
    own, diagram = _Functions(setting), setting.diagram
    return {
        **{f"v_{by.replace(' ', '_')}": partial(own.derivative, by) for by in DERIVATIVES},
        **{name: getattr(own, name) for name in ("has_jam", "rho_max", "admissible", "rho_tilde")},
        **{name: getattr(diagram, name) for name in ("sigma", "v_max", "q_max", "rho_dagger", "supply")},
        "v": own.velocity,
        "q": own.flux,
        "slope_below": partial(diagram.lambda1, side=-1),
        "slope_above": partial(diagram.lambda1, side=1),
        "demand": lambda rho, w: diagram.demand(diagram.state(rho, w)),
        "wL": diagram.w_low,
        "wR": diagram.w_high,
    }


class _Point(dict[str, Any]):
    def __missing__(self, name: str) -> Any:
        raise InputError("is missing", f"point.{name}")


def quantities(values: Mapping[str, Real], setting: Setting) -> dict[str, Any]:
    return _Point({**values, **functions(setting)})


def observe(case: Case, setting: Setting) -> list[dict[str, Any]]:
    def read(point: Any) -> dict[str, Real]:
        return {
            name: setting.numbers.number(required(point, name, read_number)) for name in table(point, point)
        }

    return [quantities(required(table(case, ("point",)), "point", read), setting)]


def variables(claim: Claim) -> list[str]:
    """By convention `rho…` is a density and `w…` an attribute of drivers."""
    formulas = (claim.lhs, claim.rhs, *claim.hypotheses)
    return sorted(frozenset[str]().union(*(claim.expand(f).names() for f in formulas)) - {"wL", "wR"})
