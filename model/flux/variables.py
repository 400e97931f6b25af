"""The symbols of a model's formulas."""

from collections.abc import Callable
from typing import Any

import sympy
from sympy.core.relational import Relational

RHO = sympy.Symbol("rho", nonnegative=True)
W = sympy.Symbol("w", real=True)
NOT_REAL = (sympy.zoo, sympy.nan, sympy.I, sympy.oo, -sympy.oo)


def with_sides(condition: Any, side: Callable[[Any], Any]) -> Any:
    """The condition with `side(lhs - rhs)` against 0 in each comparison."""
    return condition.xreplace({r: r.func(side(r.lhs - r.rhs), 0) for r in condition.atoms(Relational)})
