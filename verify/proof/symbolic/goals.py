"""Cut a claim into parts that are followed one by one, so that their paths add up and do not multiply."""

from collections.abc import Iterator
from fractions import Fraction

from model.expression.syntax import Node
from verify.claim import Claim

_ZERO = Node("number", value=Fraction(0))
_MIRRORED = {">": "<", ">=": "<="}


def goals(claim: Claim) -> list[Node]:
    """Conditions that together imply the claim's comparison."""
    lhs, rhs = claim.expand(claim.lhs), claim.expand(claim.rhs)
    if claim.relation in _MIRRORED:
        return list(_parts(rhs, _MIRRORED[claim.relation], lhs))
    return list(_parts(lhs, claim.relation, rhs))


def hypotheses(claim: Claim) -> list[Node]:
    return [_plainer(claim.expand(formula)) for formula in claim.hypotheses]


def _plainer(condition: Node) -> Node:
    """The same condition, wherever that has a value."""
    if condition.op in ("and", "or", "not"):
        return condition._replace(args=tuple(map(_plainer, condition.args)))
    if condition.op in _MIRRORED:
        return _compared(condition.args[1], _MIRRORED[condition.op], condition.args[0])
    return (
        _compared(condition.args[0], condition.op, condition.args[1])
        if condition.op in ("<", "<=")
        else condition
    )


def _parts(lhs: Node, relation: str, rhs: Node) -> Iterator[Node]:
    if relation in ("<", "<=") and _calls(lhs, "max"):
        yield from (part for term in lhs.args for part in _parts(term, relation, rhs))
    elif relation in ("==", "<=") and rhs == _ZERO and (sizes := _sizes(lhs)):
        yield from (Node("==", (size, _ZERO)) for size in sizes)
    else:
        yield _compared(lhs, relation, rhs)


def _compared(lhs: Node, relation: str, rhs: Node) -> Node:
    """It asks no more than it must: not which of several numbers is the least."""
    if lhs.op == "if":
        return Node("if", (lhs.args[0], *(_compared(side, relation, rhs) for side in lhs.args[1:])))
    if relation in ("<", "<=") and (_calls(lhs, "min") or _calls(lhs, "max")):
        return Node(
            "or" if lhs.name == "min" else "and", tuple(_compared(x, relation, rhs) for x in lhs.args)
        )
    if relation in ("<", "<=") and _calls(rhs, "min"):
        return Node("and", tuple(_compared(lhs, relation, x) for x in rhs.args))
    if relation == "<=" and rhs == _ZERO and _calls(lhs, "abs"):
        return Node("==", (lhs.args[0], _ZERO))
    return Node(relation, (lhs, rhs))


def _calls(node: Node, name: str) -> bool:
    return node.op == "call" and node.name == name


def _sizes(node: Node) -> list[Node]:
    """x, y and so on, if it is abs(x) + abs(y) + ..."""
    if node.op == "+":
        parts = list(map(_sizes, node.args))
        return [size for part in parts for size in part] if all(parts) else []
    return [node.args[0]] if _calls(node, "abs") else []
