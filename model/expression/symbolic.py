"""Formulas as sympy terms, built node by node: `sympify` would run `eval` on the text."""

from collections.abc import Callable, Collection, Iterable, Mapping
from fractions import Fraction
from typing import Any

import sympy

from model.errors import InputError
from model.expression.evaluate import Algebra, check_power_size, compile_formula
from model.expression.fitted import exponent_term
from model.expression.names import known_name
from model.expression.syntax import COMPARISONS, Node, checked_exponent, literal, parse

MAX_NODES = 400
"""In a model's formula. sympy slows down long before the parser's own limits are reached."""
MAX_NESTED_FUNCTIONS = 4
_CONDITIONS = (*COMPARISONS, "and", "or", "not", "true")
_LARGEST_ARGUMENT = 700
"""Of exp, which then stays within the range of floats."""


def _exp(x: Any) -> Any:
    """sympy would turn exp(c*log(9)) into 9**c, and work out exp(exp(c)) to find its sign."""
    for term in sympy.Add.make_args(x):
        size = term if term.is_number else term.as_coeff_Mul()[0] if term.has(sympy.log) else 0
        if size not in (sympy.nan, sympy.zoo) and abs(size) > _LARGEST_ARGUMENT:
            raise InputError(f"an exponent is beyond {_LARGEST_ARGUMENT}")
    return sympy.exp(x)


_FUNCTIONS: dict[str, Callable[..., Any]] = {
    "abs": lambda x: sympy.Abs(x),
    "min": lambda x, *others: sympy.Min(x, *others),
    "max": lambda x, *others: sympy.Max(x, *others),
    "sqrt": lambda x: sympy.sqrt(x),
    "exp": _exp,
    "log": lambda x: sympy.log(x),
    "ln": lambda x: sympy.log(x),
    "tanh": lambda x: 1 - 2 / (_exp(2 * x) + 1),
}


class SympyAlgebra(Algebra):
    def number(self, value: Fraction) -> Any:
        return sympy.Rational(value.numerator, value.denominator)

    def power(self, base: Any, exponent: Any) -> Any:
        if isinstance(exponent, Fraction) or exponent.is_Rational:
            exponent = checked_exponent(Fraction(int(exponent.numerator), int(exponent.denominator)))
            for number in base.atoms(sympy.Rational):
                check_power_size(int(max(abs(number.p), number.q)), exponent)
            return base ** exponent_term(exponent)
        _exp(exponent)
        return base**exponent

    def compare(self, relation: str, a: Any, b: Any) -> Any:
        return sympy.Rel(a, b, relation)

    def all_of(self, conditions: Iterable[Any]) -> Any:
        return sympy.And(*conditions)

    def any_of(self, conditions: Iterable[Any]) -> Any:
        return sympy.Or(*conditions)

    def negate(self, condition: Any) -> Any:
        return sympy.Not(condition)

    def choose(self, condition: Any, then: Callable[[], Any], otherwise: Callable[[], Any]) -> Any:
        return sympy.Piecewise((then(), condition), (otherwise(), True))

    def function(self, name: str) -> Callable[..., Any] | None:
        return _FUNCTIONS.get(name)


def to_sympy(formula: str | Node, scope: Mapping[str, Any]) -> Any:
    """The sympy term for `formula`, whose names take their values from `scope`."""
    tree = parse(formula) if isinstance(formula, str) else formula
    values = {name: scope[known_name(name, scope)] for name in sorted(tree.names())}
    try:
        return compile_formula(tree, SympyAlgebra())({**scope, **values})
    except KeyError as error:
        raise InputError(_unknown_function(error.args[0], scope)) from None
    except InputError:
        raise
    except (TypeError, AttributeError, ValueError):
        cause = "a function has the wrong arguments, a condition stands for a number, or a value is not real"
        raise InputError(cause) from None


def _unknown_function(name: str, scope: Collection[str]) -> str:
    if name in map(str.lower, scope):
        return f"{name} is no function; for a product, write {name}*(...), and for its value, {name} alone"
    return f"unknown function {name[:40]!r}; the functions are {', '.join(_FUNCTIONS)} and Piecewise"


def check_model_formula(tree: Node, scope: Collection[str], or_condition: bool = False) -> None:
    """Refuse what would keep sympy busy, and what it would read in a way of its own."""

    def size(node: Node, is_condition: bool, nesting: int) -> int:
        if is_condition != (node.op in _CONDITIONS):
            wanted = "a condition, such as rho <= 1/2" if is_condition else "a formula, and found a condition"
            raise InputError(f"expected {wanted}")
        if node.op == "call" and node.name not in _FUNCTIONS:
            raise InputError(_unknown_function(node.name, scope))
        nesting += node.op == "call" or (node.op == "**" and literal(node.args[1]) is None)
        if nesting > MAX_NESTED_FUNCTIONS:
            raise InputError(f"functions and powers are nested more than {MAX_NESTED_FUNCTIONS} deep")
        logical = node.op in ("and", "or", "not")
        return 1 + sum(
            size(a, logical or (node.op, k) == ("if", 0), nesting) for k, a in enumerate(node.args)
        )

    if size(tree, or_condition and tree.op in _CONDITIONS, 0) > MAX_NODES:
        raise InputError(f"written out, the formula has more than {MAX_NODES} numbers, names and operations")
