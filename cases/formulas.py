"""Formulas and their `[definitions]`, as model files and claim files give them."""

from decimal import Decimal
from fractions import Fraction
from typing import Any

from cases.fields import required, table, text
from model.expression.definitions import Definitions
from model.expression.syntax import canonical_name


def read_formula(value: Any) -> str:
    """Text or a number; from Python, also a sympy expression."""
    if isinstance(value, int | float | Decimal | Fraction) and not isinstance(value, bool):
        return str(value)
    if hasattr(value, "free_symbols"):
        from model.expression.printing import formula_text  # sympy is slow to load

        return formula_text(value)
    return text(value)


def read_definitions(data: Any) -> Definitions:
    return tuple(
        (canonical_name(str(name)), required(data, name, read_formula)) for name in table(data, data)
    )
