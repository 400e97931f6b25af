"""Typeset a formula from the same syntax tree that the engines evaluate."""

from decimal import Decimal
from functools import lru_cache
from itertools import pairwise

from model.errors import InputError
from model.expression.syntax import COMPARISONS, Node, parse
from reports.typeset import boxes
from reports.typeset.boxes import THIN, Box, digits, fenced, operator, row, words
from reports.typeset.names import symbol

_SIGNS = {"-": "−", "<=": "≤", ">=": "≥", "==": "=", "!=": "≠"}
_BINDING = {"or": 1, "and": 2, "not": 3, "+": 5, "-": 5, "neg": 6, "*": 7, "/": 8, "**": 9}
_BINDING |= dict.fromkeys(COMPARISONS, 4)
_INDICATOR = (parse("1"), parse("0"))

Pieces = list[list[Box]]
"""A formula, cut where a line may break."""


@lru_cache(maxsize=8192)
def typeset(text: str, paper: bool = True) -> tuple[Box, ...]:
    """The pieces of the formula. Text that is no formula comes back as words."""
    try:
        node = parse(text)
    except InputError:
        return tuple(words(f"{word} ") for word in text.split())
    return tuple(row(*piece) for piece in _Setter(paper).pieces(node))


def is_equivalence(node: Node) -> bool:
    """A claim writes A ⇔ B as an equation between the indicators of A and B."""
    return node.op == "==" and all(arg.op == "if" and arg.args[1:] == _INDICATOR for arg in node.args)


def _joined(parts: list[Pieces], signs: list[Box]) -> Pieces:
    joined = parts[0]
    for sign, part in zip(signs, parts[1:], strict=True):
        joined = [*joined[:-1], [*joined[-1], sign], *part]
    return joined


class _Setter:
    def __init__(self, paper: bool) -> None:
        self.paper = paper

    def box(self, node: Node, least: int = 0) -> Box:
        return row(*(box for piece in self.pieces(node, least) for box in piece))

    def pieces(self, node: Node, least: int = 0) -> Pieces:
        """In brackets if the node binds more loosely than `least`."""
        op, args = node.op, node.args
        binding = _BINDING.get(op, 10)
        if binding < least:
            return [[fenced(self.box(node))]]
        if op == "and" and (chain := self._chain(args)):
            return chain
        if op in ("and", "or"):
            return _joined([self.pieces(arg, 3) for arg in args], [words(f" {op} ")] * (len(args) - 1))
        if is_equivalence(node):
            return _joined([self.pieces(arg.args[0]) for arg in args], [operator("⇔")])
        if op in ("+", "-", *COMPARISONS):
            right = 7 if args[1].op == "neg" and binding == 5 else binding + (op != "+")
            return _joined([self.pieces(args[0], 5), self.pieces(args[1], right)], [_sign(op)])
        if op == "*":
            dot = operator("·") if _starts_with_digit(args[1]) else THIN
            factors = _joined([self.pieces(args[0], 6), self.pieces(args[1], 7)], [dot])
            if args[0].args and args[1].args:
                return factors
            return [[box for piece in factors for box in piece]]  # a lone symbol stays with its neighbour
        return [[self._whole(node)]]

    def _chain(self, links: tuple[Node, ...]) -> Pieces:
        """a < b and b < c, as a < b < c."""
        if any(link.op not in COMPARISONS for link in links):
            return []
        if any(a.args[1] != b.args[0] for a, b in pairwise(links)):
            return []
        terms = [links[0].args[0], *(link.args[1] for link in links)]
        return _joined([self.pieces(term, 5) for term in terms], [_sign(link.op) for link in links])

    def _whole(self, node: Node) -> Box:
        match node.op, node.args:
            case "name", _:
                return symbol(node.name, self.paper)
            case "number", _:
                return _number(node)
            case "neg", (a,):
                return row(operator("−", prefix=True), self.box(a, 7))
            case "not", (a,):
                return row(words("not "), self.box(a, 5))
            case "/", (a, b):
                return boxes.fraction(self.box(a), self.box(b))
            case "**", (a, b):
                return boxes.scripts(self.box(a, 10), above=self.box(b))
            case "if", _:
                return boxes.cases(self._branches(node))
            case "call", _:
                return self._call(node)
        return words("true")

    def _branches(self, node: Node) -> list[tuple[Box, Box]]:
        if node.op != "if":
            return [(self.box(node), words("otherwise"))]
        condition, value, rest = node.args
        return [(self.box(value), row(words("if "), self.box(condition))), *self._branches(rest)]

    def _call(self, node: Node) -> Box:
        inside = row(*[box for arg in node.args for box in (operator(","), self.box(arg))][1:])
        if node.name == "abs":
            return fenced(inside, "|", "|")
        if node.name == "sqrt":
            return boxes.root(inside)
        # The parser folds the case of functions.
        name = node.name.capitalize() if node.name.split("_")[0] in ("q", "v") else node.name
        return row(symbol(name, self.paper), fenced(inside))


def _sign(op: str) -> Box:
    return operator(_SIGNS.get(op, op))


def _starts_with_digit(node: Node) -> bool:
    return node.op == "number" or (node.op in ("*", "**", "/") and _starts_with_digit(node.args[0]))


def _number(node: Node) -> Box:
    """A literal is a decimal, so this loses nothing."""
    above, below = node.value.as_integer_ratio()
    places = next(k for k in range(below.bit_length() + 1) if 10**k % below == 0)
    return digits(format(Decimal(f"{above * 10**places // below}e-{places}"), "f"))
