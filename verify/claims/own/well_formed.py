"""What a user's formula must be for a search to evaluate it, and for a violation to mean something."""

import difflib
from collections.abc import Collection
from fractions import Fraction
from typing import Literal

from model.errors import InputError
from model.expression.evaluate import Algebra, compile_formula
from model.expression.syntax import COMPARISONS, Node

Kind = Literal["number", "condition"]

CONDITIONS = ("incoming", "same_bad_data", "same_bad_data_own_w")
"""The quantities that are true or false."""
_FUNCTIONS = ("abs", "max", "min", "sqrt")


def kind_of(node: Node, known: Collection[str]) -> Kind:
    """Raises `InputError` for a formula that is neither a number nor a condition."""
    if node.op == "name":
        _check_name(node.name, known)
        return "condition" if node.name in CONDITIONS else "number"
    logical = node.op in ("true", "and", "or", "not")
    for place, arg in enumerate(node.args):
        expect("condition" if logical or (node.op == "if" and place == 0) else "number", arg, known)
    if node.op == "call":
        _check_call(node)
    elif node.op == "**":
        _check_power(*node.args)
    return "condition" if logical or node.op in COMPARISONS else "number"


def expect(kind: Kind, node: Node, known: Collection[str]) -> None:
    if (found := kind_of(node, known)) != kind:
        what = f"`{node.name}` is a {found}, and" if node.op == "name" else f"a {found}"
        mend = "write `1 if ... else 0`" if kind == "number" else "compare it with something, as in `dq > 0`"
        raise InputError(f"{what} stands where a {kind} belongs; {mend}")


def _check_name(name: str, known: Collection[str]) -> None:
    if name == "C":
        raise InputError("the constant C may stand only as in `left <= C * (right)`")
    if name not in known:
        by_lower_case = {other.lower(): other for other in sorted(known)}
        close = difflib.get_close_matches(name.lower(), by_lower_case, n=1)
        mend = f"did you mean `{by_lower_case[close[0]]}`?" if close else "docs/extending.md lists them"
        raise InputError(f"there is no quantity `{name}`; {mend}")


def _check_call(node: Node) -> None:
    if node.name not in _FUNCTIONS:
        raise InputError(
            f"there is no function `{node.name}`; use {', '.join(_FUNCTIONS)}, or * for a product"
        )
    several = node.name in ("min", "max")
    if len(node.args) < 2 if several else len(node.args) != 1:
        raise InputError(f"{node.name} takes {'two or more arguments' if several else 'one argument'}")
    if node.name == "sqrt":
        require_nonnegative(node.args[0], "the argument of sqrt")


def _check_power(base: Node, exponent: Node) -> None:
    top, bottom = exponent.args if exponent.op == "/" else (exponent, Node("number", value=Fraction(1)))
    top = top.args[0] if top.op == "neg" else top
    if top.op != "number" or bottom.op != "number" or not bottom.value:
        raise InputError("an exponent must be a number such as 2, -1 or (1/2)")
    compile_formula(Node("**", (Node("name"), exponent)), Algebra())  # refuses a huge exponent
    if (top.value / bottom.value).denominator > 1:
        require_nonnegative(base, "the base of a root")


def require_nonnegative(node: Node, role: str) -> None:
    if not _is_nonnegative(node):
        raise InputError(f"{role} may be negative; wrap it in abs(...) or max(0, ...)")


def _is_nonnegative(node: Node) -> bool:
    """By its form alone. Of the quantities, only the signed changes `d_...` can be negative."""
    parts = map(_is_nonnegative, node.args[1:] if node.op == "if" else node.args)
    match node.op, node.name:
        case "name", name:
            return not name.startswith("d_")
        case "call", "abs" | "sqrt":
            return True
        case "call", "max":
            return any(parts)
        case "**", _:
            return (node.args[1].op == "number" and node.args[1].value % 2 == 0) or next(parts)
    return node.op not in ("-", "neg") and all(parts)
