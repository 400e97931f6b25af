"""A formula as Python for mpmath. It is built from the syntax tree, so no text of a user becomes code."""

import ast
from collections.abc import Mapping

from model.expression.syntax import COMPARISONS, Node, parse

_ARITHMETIC = {"+": ast.Add(), "-": ast.Sub(), "*": ast.Mult(), "/": ast.Div(), "**": ast.Pow()}
_RELATIONS = dict(
    zip(COMPARISONS, (ast.Lt(), ast.LtE(), ast.Eq(), ast.NotEq(), ast.GtE(), ast.Gt()), strict=True)
)
ELEMENTARY = {"abs": "abs", "min": "min", "max": "max", "sqrt": "mp.sqrt", "exp": "mp.exp", "log": "mp.log"}


def python(formula: str | Node, table: str = "x", plain: Mapping[str, str] = ELEMENTARY) -> str:
    """Names in `plain` have a spelling of their own. Any other is looked up in the dictionary `table`."""
    return ast.unparse(_Writer(table, plain).real(parse(formula) if isinstance(formula, str) else formula))


def _call(name: str, *args: ast.expr) -> ast.expr:
    return ast.Call(ast.Name(name), list(args), [])


class _Writer:
    def __init__(self, table: str, plain: Mapping[str, str]) -> None:
        self.table, self.plain = table, plain

    def real(self, node: Node) -> ast.expr:
        """Never a Python integer, whose quotients would be floats."""
        return _call("mpf", self.write(node)) if _may_be_integer(node) else self.write(node)

    def _name(self, name: str) -> ast.expr:
        if name in self.plain:
            return ast.Name(self.plain[name])
        return ast.Subscript(ast.Name(self.table), ast.Constant(name))

    def write(self, node: Node) -> ast.expr:
        op, args = node.op, node.args
        if op == "name":
            return self._name(node.name)
        if op == "number":
            above, below = map(ast.Constant, node.value.as_integer_ratio())
            return above if below.value == 1 else ast.BinOp(_call("mpf", above), ast.Div(), below)
        if op == "call" and node.name == "crootof":
            polynomial = _Writer(self.table, {**self.plain, "x": "x"}).write(args[0])
            function = ast.Name(f"lambda x: {ast.unparse(polynomial)}")
            return _call("real_root", function, ast.Constant(_degree(args[0])), self.write(args[1]))
        if op == "call":
            return ast.Call(self._name(node.name), [self.real(arg) for arg in args], [])
        if op in _ARITHMETIC:
            left = self.real(args[0]) if op in ("/", "**") else self.write(args[0])
            return ast.BinOp(left, _ARITHMETIC[op], self.write(args[1]))
        parts = [self.write(arg) for arg in args]
        if op in _RELATIONS:
            return ast.Compare(_call("cmp", *parts), [_RELATIONS[op]], [ast.Constant(0)])
        if op in ("and", "or"):
            return ast.BoolOp(ast.And() if op == "and" else ast.Or(), parts)
        if op in ("neg", "not"):
            return ast.UnaryOp(ast.USub() if op == "neg" else ast.Not(), parts[0])
        return ast.IfExp(*parts) if op == "if" else ast.Constant(True)


def _may_be_integer(node: Node) -> bool:
    if node.op == "if":
        return any(map(_may_be_integer, node.args[1:]))
    if node.op == "number":
        return node.value.denominator == 1
    return node.op in ("+", "-", "*", "neg") and all(map(_may_be_integer, node.args))


def _degree(node: Node) -> int:
    if node.op == "**" and node.args[0].name == "x":
        return int(node.args[1].value)
    return 0 if node.op == "call" else max([int(node.name == "x"), *map(_degree, node.args)])
