"""Derivatives for a general V, worked out by sympy and written as definitions of a claim.

Nothing here goes beyond second derivatives, so V may be replaced by its Taylor polynomial at the state.
"""

from functools import cache
from typing import Any

import sympy

from model.flux.spec import ModelSpec

JET = ("V", "V_rho", "V_w", "V_rho_rho", "V_rho_w", "V_w_w")
"""The functions in which the definitions are written."""

_AT_RHO, _AT_W = sympy.symbols("rho w")
_RHO, _W, _Y = sympy.symbols("rho_near w_near y_near")


def _velocity() -> Any:
    a, b = _RHO - _AT_RHO, _W - _AT_W
    powers = (1, a, b, a**2 / 2, a * b, b**2 / 2)
    return sum(sympy.Symbol(f"{name}(rho, w)") * power for name, power in zip(JET, powers, strict=True))


def _written(formulas: dict[str, Any]) -> dict[str, str]:
    at = {_RHO: _AT_RHO, _W: _AT_W, _Y: _AT_RHO * _AT_W}
    return {name: str(formula.xreplace(at).expand()) for name, formula in formulas.items()}


@cache
def _flux_derivatives() -> dict[str, str]:
    flux = _RHO * _velocity()
    f = _RHO * flux.diff(_RHO) - flux
    slopes = {"Q_rho": flux.diff(_RHO), "Q_rho_rho": flux.diff(_RHO).diff(_RHO), "Q_w": flux.diff(_W)}
    return _written(slopes | {"f": f, "f_rho": f.diff(_RHO)})


@cache
def _conservative() -> dict[str, str]:
    """In the variables (ρ, y). The eigenvalues and eigenvectors are the paper's; the rest is derived."""
    v, lambda1 = (e.xreplace({_W: _Y / _RHO}) for e in (_velocity(), (_RHO * _velocity()).diff(_RHO)))
    matrix = sympy.Matrix([_RHO * v, _Y * v]).jacobian([_RHO, _Y])
    found = {f"J{i + 1}{k + 1}": matrix[i, k] for i in range(2) for k in range(2)}
    found |= {"lambda1": lambda1, "lambda2": v}
    found |= {"r1_1": _RHO, "r1_2": _Y, "r2_1": -v.diff(_Y), "r2_2": v.diff(_RHO)}
    for name, function in {"lambda1": lambda1, "z1": _Y / _RHO, "z2": v}.items():
        found |= {f"{name}_rho": function.diff(_RHO), f"{name}_y": function.diff(_Y)}
    return _written(found)


def flux_derivatives(model: ModelSpec) -> dict[str, str]:
    return _flux_derivatives()


def jacobian(model: ModelSpec) -> dict[str, str]:
    return {name: text for name, text in _conservative().items() if "_" not in name}


def characteristics(model: ModelSpec) -> dict[str, str]:
    return _conservative() | {"Q_rho_rho": _flux_derivatives()["Q_rho_rho"]}
