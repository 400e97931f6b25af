"""sympy expressions as functions over the numbers of a back end."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial
from typing import Any

import sympy
from sympy.printing.pycode import PythonCodePrinter

from model.numbers.backend import Backend

_FUNCTIONS = {name: sympy.Function(f"call_{name}") for name in ("power", "real_power", "exp", "log")}


def lambdify(arguments: Sequence[Any], expression: Any, numbers: Backend) -> Callable[..., Any]:
    """Like `sympy.lambdify`, but each constant is a number of the back end, so 1/3 never becomes a double.

    Only our own symbols reach the generated code: no text of the user's does.
    """
    constants: dict[Any, Any] = {}

    def constant(value: Any) -> Any:
        symbol = sympy.Symbol(f"c{len(constants)}")
        constants[symbol] = value
        return symbol

    def rewrite(term: Any) -> Any:
        if isinstance(term, list):
            return [rewrite(item) for item in term]
        if term.is_Rational:
            return constant(numbers.number(Fraction(int(term.p), int(term.q))))
        if term.is_Pow and term.exp.is_Integer:
            return rewrite(term.base) ** term.exp
        if term.is_Pow and term.exp.is_Rational:
            return _FUNCTIONS["power"](
                rewrite(term.base), constant(Fraction(int(term.exp.p), int(term.exp.q)))
            )
        if term.is_Pow:
            return _FUNCTIONS["real_power"](*map(rewrite, term.args))
        if term is sympy.E:
            return _FUNCTIONS["exp"](rewrite(sympy.S.One))
        if isinstance(term, sympy.exp | sympy.log):
            return _FUNCTIONS[type(term).__name__](rewrite(term.args[0]))
        return term.func(*map(rewrite, term.args)) if term.args else term

    body = rewrite(expression)
    calls = {str(call): getattr(numbers, name, None) for name, call in _FUNCTIONS.items()}
    printer = PythonCodePrinter({"user_functions": {name: name for name in calls}})
    function = sympy.lambdify([*constants, *arguments], body, [calls], printer, docstring_limit=0)
    return partial(function, *constants.values())
