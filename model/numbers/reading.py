"""Numbers as users write them, read exactly: `0.1`, `"1/10"` and `"1e-1"` all mean one tenth."""

from decimal import Decimal
from fractions import Fraction
from typing import Any

from model.errors import InputError
from model.expression.evaluate import Arithmetic, checked_exponent, compile_formula
from model.expression.syntax import MAX_DIGITS, Node, parse
from model.numbers.algebraic import Algebraic
from model.numbers.backend import Exact
from model.numbers.exact import EXACT

_X = Node("name", name="x")


class _Constants(Arithmetic):
    def power(self, base: Any, exponent: Any) -> Any:
        if not isinstance(exponent, Fraction):
            raise InputError("an exponent must be a rational number here")
        checked_exponent(exponent)
        if isinstance(base, Fraction) and len(str(base)) * abs(exponent) > MAX_DIGITS:
            raise InputError(f"a power has more than {MAX_DIGITS} digits")
        return super().power(base, exponent)


def read_number(value: object) -> Exact:
    """A rational or real algebraic number. A float stands for the decimal that Python prints for it."""
    if isinstance(value, Fraction | Algebraic):
        return value
    if isinstance(value, bool) or not isinstance(value, int | float | Decimal | str):
        raise InputError(f"expected a number, found {str(value)[:40]!r}")
    text = str(value)
    try:
        number = _evaluate(parse(text))
    except InputError:
        raise
    except (KeyError, TypeError, AttributeError, IndexError, ValueError):
        number = None
    except ArithmeticError:
        raise InputError(f"{text[:40]!r} divides by zero or takes the root of a negative number") from None
    if not isinstance(number, Fraction | Algebraic):
        raise InputError(f'{text[:40]!r} is not a number; write it like 0.25, "1/4" or "1e-3"')
    return number


def _evaluate(node: Node) -> Exact:
    if node.op == "call" and node.name == "crootof":
        polynomial, place = node.args
        return EXACT.roots(_coefficients(polynomial))[int(place.value)]
    names = {f"#{k}": _evaluate(arg) for k, arg in enumerate(node.args) if node.op != "**" or k == 0}
    flat = tuple(Node("name", name=f"#{k}") if f"#{k}" in names else arg for k, arg in enumerate(node.args))
    return compile_formula(node._replace(args=flat), _Constants(EXACT))(names)


def _coefficients(polynomial: Node) -> list[Exact]:
    """Of a sum of terms c*x**k, the way `exact_text` writes it."""
    found: dict[int, Exact] = {}
    terms = [(polynomial, 1)]
    while terms:
        term, factor = terms.pop()
        if term.op in ("+", "-") and "x" in term.names():
            terms += [(term.args[0], factor), (term.args[1], factor if term.op == "+" else -factor)]
        elif term.op == "*" and (power := _power_of_x(term.args[1])):
            found[power] = found.get(power, 0) + factor * _evaluate(term.args[0])
        else:
            power = _power_of_x(term)
            found[power] = found.get(power, 0) + factor * (1 if power else _evaluate(term))
    return [found.get(k, 0) for k in range(max(found) + 1)]


def _power_of_x(node: Node) -> int:
    if node.op == "**" and node.args[0] == _X and node.args[1].value.denominator == 1:
        return int(checked_exponent(node.args[1].value))
    return int(node == _X)


def read_rational(value: object) -> Fraction:
    number = read_number(value)
    if not isinstance(number, Fraction):
        raise InputError("must be a rational number")
    return number
