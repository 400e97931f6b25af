"""A few states of one model, with no junction. The case is `point`, a table of the claim's variables.

A claim may call V, Q, V_rho, V_w, V_rho_rho, V_rho_w, V_w_w, slope_below, slope_above, demand, rho_tilde and
admissible of (ρ, w); sigma, rho_max, V_max, Q_max and has_jam of w; and rho_dagger and supply of (w, v).
"""

from collections.abc import Callable, Mapping
from functools import cache, cached_property, partial, reduce
from typing import Any

import sympy

from cases.fields import required, table
from model.errors import InputError, Undecided
from model.flux.choice import is_algebraic
from model.flux.equations import T, equations
from model.flux.lambdify import lambdify
from model.flux.symbolic import RHO, W
from model.numbers.backend import Real
from model.numbers.reading import read_number
from verify.subjects import Case, Setting

DERIVATIVES = ("rho", "w", "rho rho", "rho w", "w w")


class _Functions:
    """Beyond the diagram's own. They must serve a model that breaks H1, too."""

    def __init__(self, setting: Setting) -> None:
        self.diagram, self.numbers, self.model = setting.diagram, setting.numbers, setting.diagram.model
        self._derivatives: dict[str, Callable[[Real, Real], Real]] = {}

    def derivative(self, by: str, rho: Real, w: Real) -> Real:
        if by not in self._derivatives:
            variables = [{"rho": RHO, "w": W}[name] for name in by.split()]
            formula = reduce(sympy.diff, variables, self.model.velocity)
            self._derivatives[by] = lambdify((RHO, W), formula, self.numbers)
        return self._derivatives[by](rho, w)

    @cached_property
    def _vacuum_flux(self) -> Callable[[Real], Real]:
        limits = [(sympy.limit(piece.flux, RHO, 0), piece.condition) for piece in self.model.pieces]
        formula = sympy.Piecewise(*limits).subs(RHO, 0)
        if formula.has(sympy.oo, -sympy.oo, sympy.zoo, sympy.nan, sympy.Limit):
            raise Undecided("the flux has no finite limit at rho = 0")
        return lambdify((W,), formula, self.numbers)

    def velocity(self, rho: Real, w: Real) -> Real:
        """Rounded numbers take it from `state`, which makes it exactly 0 at the jam."""
        diagram = self.diagram
        return (
            diagram.velocity(rho, w) if self.numbers.rigorous or diagram.defect else diagram.state(rho, w).v
        )

    def flux(self, rho: Real, w: Real) -> Real:
        return self._vacuum_flux(w) if self.numbers.is_zero(rho) else rho * self.velocity(rho, w)

    @cached_property
    def _jam_polynomials(self) -> Callable[[Real], list[list[Real]]]:
        rows = [sympy.Poly(factor, T).all_coeffs()[::-1] for factor in equations(self.model).jam()]
        return lambdify((W,), rows, self.numbers)

    @cached_property
    def _stated_jam(self) -> Callable[[Real], Real]:
        return lambdify((W,), self.model.stated_rho_max, self.numbers)

    def _jam(self, w: Real) -> Real | None:
        """ρmax, even if the flux has no peak. None only where it is certain that the speed has no zero."""
        if self.model.stated_rho_max is not None:
            return self._stated_jam(w)
        if not is_algebraic(self.model.spec):
            return None if self._never_stops and w > 0 else self.diagram.rho_max(w)
        roots = sorted(t for row in self._jam_polynomials(w) for t in self.numbers.roots(row) if t > 0)
        densities = (t ** equations(self.model).order for t in roots)
        return next(
            (x for x in densities if self.numbers.compare(1 + self.diagram.velocity(x, w), 1) == 0), None
        )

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
