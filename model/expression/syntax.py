"""Text to syntax tree.

Our scanner replaces each name and number by a placeholder before Python's parser sees the text. So
`lambda` is an ordinary name, `0.1` stays one tenth, and no attribute, string or subscript gets through.
"""

import ast
import math
import re
import unicodedata
from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from model.errors import InputError
from model.spelling import character, visible

MAX_CHARACTERS = 20_000
MAX_DEPTH = 100
MAX_DIGITS = 2_000
MAX_DECIMAL_EXPONENT = 300
MAX_EXPONENT = 100
MAX_NESTED_EXPONENT = 1_000
"""The product of the exponents in a power of a power."""


class Node(NamedTuple):
    """`op` is number, name, call, true, if, and, or, not, neg, or an arithmetic or comparison sign."""

    op: str
    args: tuple["Node", ...] = ()
    name: str = ""
    value: Fraction = Fraction(0)

    def names(self) -> frozenset[str]:
        nodes = [self]
        for node in nodes:  # it grows as it is read
            nodes += node.args
        return frozenset([node.name for node in nodes if node.op == "name"])

    def parts(self) -> Iterator["Node"]:
        """Itself and all below it, the innermost first."""
        for arg in self.args:
            yield from arg.parts()
        yield self

    def substitute(self, meanings: Mapping[str, "Node"]) -> "Node":
        if self.op == "name":
            return meanings.get(self.name, self)
        return self._replace(args=tuple(arg.substitute(meanings) for arg in self.args))


COMPARISONS = ("<", "<=", "==", "!=", ">=", ">")

_SPELLINGS = str.maketrans(
    {"−": "-", "–": "-", "×": "*", "·": "*", "⋅": "*", "÷": "/", "^": "**", "²": "**2", "³": "**3"}
    | {"≤": "<=", "≥": ">=", "≠": "!=", "√": " sqrt", "∗": "*", "—": "-"}
)
_GREEK = {
    letter: unicodedata.name(letter).split()[-1].lower().replace("lamda", "lambda")
    for letter in "αβγδεζηθκλμνξρστφχψω"
}
_TOKEN = re.compile(
    r"\s*(?:(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)"
    r"|(?P<name>[^\W\d]\w*)|(?P<sign>\*\*|<=|>=|==|!=|[-+*/()<>,])|(?P<other>\S))"
)
_KEYWORDS = {word.lower(): word for word in ("if", "else", "and", "or", "not", "True")}
_MENDS = {
    **dict.fromkeys("[]{}", "; use round brackets"),
    **dict.fromkeys("&|~", "; write and, or, not"),
    "=": "; give only the right side of a definition, and write == in a condition",
    "%": "; write 50% as 0.5",
    "\\": "; write it plainly and not in LaTeX, as in w*(1 - rho)",
}
_OPERATORS: dict[type, str] = {
    ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Pow: "**", ast.And: "and", ast.Or: "or",
    ast.Lt: "<", ast.LtE: "<=", ast.Eq: "==", ast.NotEq: "!=", ast.GtE: ">=", ast.Gt: ">",
}  # fmt: skip


def canonical_name(name: str) -> str:
    """`ρ` and `rho` are one name, and so are `ρ_max` and `rho_max`."""
    return "".join(_GREEK.get(letter, letter) for letter in unicodedata.normalize("NFKC", visible(name)))


def decimal(text: str) -> Fraction:
    """The exact value of a decimal literal."""
    digits, _, exponent = text.lower().partition("e")
    if len(digits) > MAX_DIGITS:
        raise InputError(f"a number has more than {MAX_DIGITS} digits")
    if len(exponent) > 6 or abs(int(exponent or 0)) > MAX_DECIMAL_EXPONENT:
        raise InputError(f"the exponent in {text[:40]!r} is beyond ±{MAX_DECIMAL_EXPONENT}")
    return Fraction(text)


@lru_cache(maxsize=4096)
def parse(text: str) -> Node:
    """Parse a formula or a condition, or raise `InputError`."""
    if len(text) > MAX_CHARACTERS:
        raise InputError(f"the formula is longer than {MAX_CHARACTERS} characters")
    if not text.strip():
        raise InputError("is empty")
    leaves: dict[str, Node] = {}
    words = []
    for number, name, sign, other in _TOKEN.findall(visible(text).translate(_SPELLINGS)):
        if other:
            raise InputError(
                f"the character {character(other)} has no meaning in a formula{_MENDS.get(other, '')}"
            )
        if not (word := sign or _KEYWORDS.get(name.lower())):
            leaves[word := f"_{len(leaves)}"] = _leaf(number, name)
        words.append(word)
    try:
        tree = ast.parse(" ".join(words), mode="eval").body
    except (SyntaxError, RecursionError, MemoryError):
        raise InputError(
            f"cannot read {text[:80]!r}: check the brackets, and write * for each product"
        ) from None
    node = _convert(tree, leaves, 0)
    if "**" in words:
        check_nested_exponents(node)
    return node


@lru_cache(maxsize=4096)
def _leaf(number: str, name: str) -> Node:
    return Node("number", value=decimal(number)) if number else Node("name", name=canonical_name(name))


def literal(node: Node) -> Fraction | None:
    """The value of a signed number or a quotient of two."""
    if node.op not in ("neg", "/"):
        return node.value if node.op == "number" else None
    match [literal(arg) for arg in node.args]:
        case [Fraction() as a]:
            return -a
        case [Fraction() as a, Fraction() as b] if b:
            return a / b
    return None


def checked_exponent(exponent: Fraction) -> Fraction:
    if abs(exponent) > MAX_EXPONENT:
        raise InputError(f"an exponent is beyond {MAX_EXPONENT}")
    return exponent


def check_nested_exponents(node: Node) -> int:
    found = max(map(check_nested_exponents, node.args), default=1)
    if node.op == "**" and (exponent := literal(node.args[1])) is not None:
        found *= max(math.ceil(abs(checked_exponent(exponent))), 1)
    if found > MAX_NESTED_EXPONENT:
        raise InputError(f"the exponents of nested powers multiply to more than {MAX_NESTED_EXPONENT}")
    return found


def _convert(tree: ast.expr, leaves: dict[str, Node], depth: int) -> Node:
    if depth > MAX_DEPTH:
        raise InputError(f"the formula is nested more than {MAX_DEPTH} deep")

    def each(*children: ast.expr) -> tuple[Node, ...]:
        return tuple([_convert(child, leaves, depth + 1) for child in children])

    match tree:
        case ast.Name(id=placeholder):
            return leaves[placeholder]
        case ast.Constant(value=True):
            return Node("true")
        case ast.UnaryOp(op=ast.UAdd(), operand=operand):
            return each(operand)[0]
        case ast.UnaryOp(op=sign, operand=operand):
            return Node("not" if isinstance(sign, ast.Not) else "neg", each(operand))
        case ast.BinOp(left=left, op=operator, right=right) if type(operator) in _OPERATORS:
            return Node(_OPERATORS[type(operator)], each(left, right))
        case ast.BoolOp(op=connective, values=values):
            return Node(_OPERATORS[type(connective)], each(*values))
        case ast.Compare(left=left, ops=relations, comparators=others):
            pairs = zip(relations, pairwise(each(left, *others)), strict=True)
            links = tuple(Node(_OPERATORS[type(relation)], pair) for relation, pair in pairs)
            return links[0] if len(links) == 1 else Node("and", links)
        case ast.IfExp(test=test, body=body, orelse=orelse):
            return Node("if", each(test, body, orelse))
        case ast.Call(func=ast.Name(id=placeholder), args=args, keywords=[]) if leaves[placeholder].name:
            name = leaves[placeholder].name.lower()
            if name == "piecewise":
                return _piecewise([each(*arg.elts) if isinstance(arg, ast.Tuple) else () for arg in args])
            return Node("call", each(*args), name)
        case ast.Call():
            raise InputError("a bracket follows a number or a bracket: write * for each product")
        case ast.Tuple():
            raise InputError("a comma stands outside a function call: write decimals with a point, as in 0.5")
    raise InputError("only numbers, names, + - * / **, comparisons and functions may appear in a formula")


def _piecewise(branches: list[tuple[Node, ...]]) -> Node:
    if not branches or any(len(branch) != 2 for branch in branches) or branches[-1][1].op != "true":
        raise InputError("write Piecewise((value, condition), ..., (value, True))")
    if len(branches) > MAX_DEPTH:
        raise InputError(f"Piecewise has more than {MAX_DEPTH} branches")
    result = branches[-1][0]
    for value, condition in reversed(branches[:-1]):
        result = Node("if", (condition, value, result))
    return result
