"""sympy expressions as functions over the numbers of a back end."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache, lru_cache, partial
from typing import Any

import flint
import sympy
from sympy.printing.pycode import PythonCodePrinter

from model.expression.fitted import Fitted, fraction_of
from model.flux.variables import NOT_REAL
from model.numbers.backend import Backend
from model.numbers.balls import BALLS
from model.numbers.rounded import FLOAT

_FUNCTIONS = {name: sympy.Function(f"call_{name}") for name in ("power", "real_power", "exp", "log")}
_CONSTANT_BITS = 256


def lambdify(arguments: Sequence[Any], expression: Any, numbers: Backend) -> Callable[..., Any]:
    """Like `sympy.lambdify`, but each constant is a number of the back end, so 1/3 never becomes a double.

    Only our own symbols reach the generated code: no text of the user's does.
    """
    function = _compiled(arguments, expression, numbers)
    if numbers is FLOAT and not isinstance(expression, list) and expression.has(sympy.exp):
        return partial(_in_range, function, cache(partial(_compiled, arguments, expression, BALLS)))
    return function


def _in_range(function: Callable[..., float], on_balls: Callable[[], Any], *values: float) -> float:
    """exp(1 - exp(1/ρ)) is a float near the vacuum, though a part of it is not. Balls have no such limit."""
    try:  # `suppress` would cost more than most formulas do
        if math.isfinite(found := function(*values)):
            return found
    except ArithmeticError:
        pass
    with flint.ctx.workprec(64):
        ball = flint.arb(on_balls()(*map(flint.arb, values)))
    if not (ball.is_finite() and math.isfinite(found := float(ball.mid()))):
        raise ArithmeticError("the formula has no value here")
    return found


def _compiled(arguments: Sequence[Any], expression: Any, numbers: Backend) -> Callable[..., Any]:
    def constant(term: Any) -> Any:
        if isinstance(term, Fraction):
            return term
        if (value := fraction_of(term)) is not None:
            return numbers.number(value)
        with flint.ctx.workprec(_CONSTANT_BITS):
            return _compiled((), term, numbers)()

    calls = [getattr(numbers, name, None) for name in _FUNCTIONS]
    try:
        function, constants = _generated(tuple(arguments), _frozen(expression), bool(arguments))
        return partial(function, *calls, *map(constant, constants))
    except ArithmeticError:  # a constant without a value may lie on a piece that is never in force
        function, constants = _generated(tuple(arguments), _frozen(expression), False)
        return partial(function, *calls, *map(constant, constants))


def _frozen(expression: Any) -> Any:
    return tuple(map(_frozen, expression)) if isinstance(expression, list) else expression


@lru_cache(maxsize=1024)
def _generated(arguments: tuple[Any, ...], expression: Any, folds: bool) -> tuple[Any, list[Any]]:
    """The code for all back ends, and its constants. If it `folds`, each term that is a number is one."""
    constants: dict[Any, Any] = {}

    def constant(value: Any) -> Any:
        symbol = sympy.Symbol(f"c{len(constants)}")
        constants[symbol] = value
        return symbol

    def rewrite(term: Any) -> Any:
        if isinstance(term, tuple):
            return [rewrite(item) for item in term]
        if term in NOT_REAL:  # on a piece that may never be in force
            return _FUNCTIONS["log"](rewrite(sympy.S.Zero))
        if term.is_Rational or isinstance(term, Fitted) or (folds and getattr(term, "is_number", False)):
            return constant(term)
        if term.is_Pow and term.exp.is_Integer:
            return rewrite(term.base) ** term.exp
        if term.is_Pow and (exponent := fraction_of(term.exp)) is not None:
            return _FUNCTIONS["power"](rewrite(term.base), constant(exponent))
        if term.is_Pow:
            return _FUNCTIONS["real_power"](*map(rewrite, term.args))
        if term is sympy.E:
            return _FUNCTIONS["exp"](rewrite(sympy.S.One))
        if isinstance(term, sympy.exp | sympy.log):
            return _FUNCTIONS[type(term).__name__](rewrite(term.args[0]))
        return term.func(*map(rewrite, term.args)) if term.args else term

    body, names = rewrite(expression), list(map(str, _FUNCTIONS.values()))
    printer = PythonCodePrinter({"user_functions": {name: name for name in names}})
    given = [*map(sympy.Symbol, names), *constants, *arguments]
    return sympy.lambdify(given, body, [{}], printer, docstring_limit=0), list(constants.values())
