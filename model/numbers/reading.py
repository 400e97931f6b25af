"""Numbers as users write them, read exactly: `0.1`, `"1/10"` and `"1e-1"` all mean one tenth."""

from decimal import Decimal
from fractions import Fraction
from numbers import Real

from model.errors import InputError, Undecided
from model.expression.evaluate import Arithmetic, compile_formula
from model.expression.syntax import MAX_DECIMAL_EXPONENT, MAX_DIGITS, MAX_EXPONENT, Node, literal, parse
from model.numbers.algebraic import Algebraic
from model.numbers.backend import Exact
from model.numbers.elimination import degree_bound
from model.numbers.exact import EXACT
from model.numbers.interval import Interval
from model.spelling import found

MAX_ROOT_DEGREE = 80
MAX_NESTED_ROOT_DEGREE = 12
"""Of a `CRootOf` whose coefficients hold roots themselves."""
MAX_TOTAL_DEGREE = 1024
"""The product of the degrees of all roots in one number."""

_LARGEST, _LONGEST = 10**MAX_DECIMAL_EXPONENT, 10**MAX_DIGITS
_X = Node("name", name="x")
_ARITHMETIC = Arithmetic(EXACT)
_OPERATIONS = ("number", "+", "-", "*", "/", "**", "neg", "sqrt")


def read_number(value: object) -> Exact:
    """A rational or real algebraic number. A float stands for the decimal that Python prints for it."""
    if isinstance(value, Fraction | Algebraic | Interval):
        return value
    if isinstance(value, int) and abs(value) > _LARGEST:
        raise InputError(f"is beyond 1e{MAX_DECIMAL_EXPONENT}")
    is_number = isinstance(value, Real | Decimal | str) or getattr(value, "is_number", False)
    if isinstance(value, bool) or not is_number:
        raise InputError(f"expected a number, found {found(value)}")
    text = str(value)
    try:
        number = _evaluate(parse(text))
    except _NoNumber:
        raise InputError(f'{text[:40]!r} is not a number; write it like 0.25, "1/4" or "1e-3"') from None
    except Undecided as error:
        raise InputError(f"{text[:40]!r} is too intricate: {error}") from None
    except ArithmeticError:
        raise InputError(f"{text[:40]!r} divides by zero or takes the root of a negative number") from None
    if abs(number.ball(128)) > _LARGEST if isinstance(number, Algebraic) else abs(number) > _LARGEST:
        raise InputError(f"{text[:40]!r} is beyond 1e{MAX_DECIMAL_EXPONENT}")
    return number


def read_rational(value: object) -> Fraction:
    number = read_number(value)
    if not isinstance(number, Fraction):
        raise InputError("must be a rational number")
    return number


class _NoNumber(Exception):
    pass


def _evaluate(node: Node) -> Exact:
    if node.op == "call" and node.name == "crootof":
        return _within_limits(_root(node.args))
    if (node.name if node.op == "call" else node.op) not in _OPERATIONS or (
        node.name and len(node.args) != 1
    ):
        raise _NoNumber
    values = {f"#{k}": _evaluate(arg) for k, arg in enumerate(node.args)}
    if node.op == "**" and literal(node.args[1]) is None:
        raise InputError("an exponent must be a plain number or fraction, with no power in it")
    if node.op == "**" and values["#1"].denominator > MAX_EXPONENT:
        raise InputError(f"the denominator of an exponent is above {MAX_EXPONENT}")
    flat = node._replace(args=tuple(Node("name", name=name) for name in values))
    return _within_limits(compile_formula(flat, _ARITHMETIC)(values))


def _within_limits(number: Exact) -> Exact:
    if isinstance(number, Algebraic):
        if degree_bound(number) > MAX_TOTAL_DEGREE:
            raise InputError(f"the degrees of the roots in a number multiply to more than {MAX_TOTAL_DEGREE}")
    elif max(abs(number.numerator), number.denominator) > _LONGEST:
        raise InputError(f"a number has more than {MAX_DIGITS} digits")
    return number


def _root(args: tuple[Node, ...]) -> Exact:
    if len(args) != 2 or (place := literal(args[1])) is None or place.denominator != 1:
        raise InputError("write CRootOf(polynomial in x, k), for real root number k, counted from 0")
    coefficients = _coefficients(args[0])
    limit = MAX_NESTED_ROOT_DEGREE if any(isinstance(c, Algebraic) for c in coefficients) else MAX_ROOT_DEGREE
    if len(coefficients) - 1 > limit:
        raise InputError(f"the polynomial in CRootOf has a degree above {limit}")
    roots = EXACT.roots(coefficients)
    if not 0 <= place < len(roots):
        raise InputError(f"the polynomial in CRootOf has {len(roots)} real roots, which count from 0")
    return roots[int(place)]


def _coefficients(polynomial: Node) -> list[Exact]:
    """Of a sum of terms c*x**k, the way `exact_text` writes it."""
    sums: dict[int, Exact] = {}
    terms = [(polynomial, 1)]
    while terms:
        term, factor = terms.pop()
        if term.op in ("+", "-") and _has_x(term):
            terms += [(term.args[0], factor), (term.args[1], factor if term.op == "+" else -factor)]
        elif term.op == "neg":
            terms.append((term.args[0], -factor))
        elif term.op == "*" and (power := _power_of_x(term.args[1])):
            sums[power] = sums.get(power, 0) + factor * _evaluate(term.args[0])
        else:
            power = _power_of_x(term)
            sums[power] = sums.get(power, 0) + factor * (Fraction(1) if power else _evaluate(term))
    return [sums.get(k, Fraction(0)) for k in range(max(sums) + 1)]


def _has_x(node: Node) -> bool:
    """The x of an inner CRootOf is its own."""
    return node == _X or (node.name != "crootof" and any(map(_has_x, node.args)))


def _power_of_x(node: Node) -> int:
    if node.op == "**" and node.args[0] == _X and node.args[1].value.denominator == 1:
        return int(node.args[1].value)
    return int(node == _X)
