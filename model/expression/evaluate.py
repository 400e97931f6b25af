"""Give a syntax tree a meaning: numbers of some back end, sympy terms, z3 terms or arrays."""

import operator
from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from functools import reduce
from typing import Any

from model.errors import InputError
from model.expression.syntax import COMPARISONS, MAX_DIGITS, Node, literal
from model.expression.syntax import checked_exponent as checked_exponent
from model.numbers.backend import Backend

Scope = Mapping[str, Any]
Formula = Callable[[Scope], Any]

RELATIONS: dict[str, Callable[[Any, Any], Any]] = dict(
    zip(
        COMPARISONS,
        (operator.lt, operator.le, operator.eq, operator.ne, operator.ge, operator.gt),
        strict=True,
    )
)


class Algebra:
    """What the operations of the language mean. The defaults suit anything that acts like a Python number."""

    def number(self, value: Fraction) -> Any:
        return value

    def subtract(self, a: Any, b: Any) -> Any:
        return a - b

    def divide(self, a: Any, b: Any) -> Any:
        return a / b

    def power(self, base: Any, exponent: Any) -> Any:
        """`exponent` is a `Fraction` when the formula spells it out in numbers."""
        return base**exponent

    def compare(self, relation: str, a: Any, b: Any) -> Any:
        return RELATIONS[relation](a, b)

    def all_of(self, conditions: Iterable[Any]) -> Any:
        return all(conditions)

    def any_of(self, conditions: Iterable[Any]) -> Any:
        return any(conditions)

    def negate(self, condition: Any) -> Any:
        return not condition

    def choose(self, condition: Any, then: Callable[[], Any], otherwise: Callable[[], Any]) -> Any:
        return then() if condition else otherwise()

    def function(self, name: str) -> Callable[..., Any] | None:
        """A built-in function. Any other call is looked up in the scope, under its lower-case name."""
        return None


class Arithmetic(Algebra):
    """Formulas over the numbers of a back end."""

    def __init__(self, numbers: Backend) -> None:
        self.numbers = numbers

    def number(self, value: Fraction) -> Any:
        return self.numbers.number(value)

    def subtract(self, a: Any, b: Any) -> Any:
        return self.numbers.difference(a, b)

    def power(self, base: Any, exponent: Any) -> Any:
        if not isinstance(exponent, Fraction):
            return self.numbers.real_power(base, exponent)
        checked_exponent(exponent)
        if isinstance(base, Fraction):
            check_power_size(max(abs(base.numerator), base.denominator), exponent)
        return self.numbers.power(base, exponent)

    def compare(self, relation: str, a: Any, b: Any) -> Any:
        return RELATIONS[relation](self.numbers.compare(a, b), 0)

    def function(self, name: str) -> Callable[..., Any] | None:
        numbers = self.numbers
        functions: dict[str, Callable[..., Any]] = {
            "abs": abs,
            "min": lambda *values: reduce(numbers.minimum, values),
            "max": lambda *values: reduce(numbers.maximum, values),
            "sqrt": lambda value: numbers.power(value, Fraction(1, 2)),
            "exp": numbers.exp,
            "log": numbers.log,
        }
        return functions.get(name)


def check_power_size(base: int, exponent: Fraction) -> None:
    if base.bit_length() * abs(exponent) > 100 * MAX_DIGITS:
        raise InputError(f"a power has far more than {MAX_DIGITS} digits")


def compile_formula(node: Node, algebra: Algebra) -> Formula:
    """A function from the values of the names to the value of the formula."""
    if node.op == "name":
        return operator.itemgetter(node.name)
    if (constant := literal(node)) is not None:
        value = algebra.number(constant)
        return lambda scope: value
    args = [compile_formula(arg, algebra) for arg in node.args]
    if node.op == "**" and (exponent := literal(node.args[1])) is not None:
        return lambda scope: algebra.power(args[0](scope), exponent)
    if node.op == "call":
        return _call(node.name, args, algebra)
    return _operation(node.op, args, algebra)


def _call(name: str, args: Sequence[Formula], algebra: Algebra) -> Formula:
    built_in = algebra.function(name)
    return lambda scope: (built_in or scope[name])(*[arg(scope) for arg in args])


def _operation(op: str, args: Sequence[Formula], algebra: Algebra) -> Formula:
    if op in ("and", "true"):
        return lambda scope: algebra.all_of(arg(scope) for arg in args)
    if op == "or":
        return lambda scope: algebra.any_of(arg(scope) for arg in args)
    a, b = args[0], args[-1]
    if op == "if":
        return lambda scope: algebra.choose(a(scope), lambda: args[1](scope), lambda: b(scope))
    if op == "not":
        return lambda scope: algebra.negate(a(scope))
    if op == "neg":
        return lambda scope: -a(scope)
    if op in RELATIONS:
        return lambda scope: algebra.compare(op, a(scope), b(scope))
    binary: dict[str, Callable[[Any, Any], Any]] = {
        "+": operator.add,
        "*": operator.mul,
        "-": algebra.subtract,
        "/": algebra.divide,
        "**": algebra.power,
    }
    apply = binary[op]
    return lambda scope: apply(a(scope), b(scope))
