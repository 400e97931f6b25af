"""Abbreviations, as the `[definitions]` of a claim file or a model file state them."""

import graphlib
from collections.abc import Callable, Collection, Iterable, Mapping

from model.errors import InputError, located
from model.expression.syntax import Node, canonical_name, check_nested_exponents, parse

MAX_NODES = 5_000
MAX_DEPTH = 150

Definitions = tuple[tuple[str, str], ...]
"""Pairs (name, formula). Each may use the ones before it."""


def meanings_of(
    definitions: Iterable[tuple[str, str]],
    taken: Collection[str],
    check: Callable[[Node], object],
    read: Callable[[str], Node] = parse,
) -> dict[str, Node]:
    """Each definition written out, once `check` has seen it. No name may hide one that is `taken`."""
    meanings: dict[str, Node] = {}
    for name, formula in definitions:
        with located(f"definitions.{name[:40]}"):
            check_new_name(name, (*taken, *meanings))
            meaning = written_out(read(formula), meanings)
            check(meaning)
            meanings[name] = meaning
    return meanings


def check_new_name(name: str, taken: Collection[str]) -> None:
    if not _is_name(name):
        mend = "; a definition has no arguments, so leave out the brackets" if "(" in name else ""
        raise InputError(f"is not a name that a formula can use{mend}")
    if name in taken:
        raise InputError("has a meaning already; choose another name")


def _is_name(word: str) -> bool:
    try:
        return word == canonical_name(word) and parse(word) == Node("name", name=word)
    except InputError:
        return False


def written_out(formula: Node, meanings: Mapping[str, Node]) -> Node:
    node = formula.substitute(meanings)
    _check_size(node)
    check_nested_exponents(node)
    return node


def _check_size(formula: Node) -> None:
    """Definitions that use each other twice grow exponentially when they are written out."""
    waiting = [(formula, 0)]
    for _ in range(MAX_NODES):
        if not waiting:
            return
        node, depth = waiting.pop()
        if depth > MAX_DEPTH:
            break
        waiting += [(arg, depth + 1) for arg in node.args]
    raise InputError(f"written out, it has more than {MAX_NODES} terms or is over {MAX_DEPTH} deep")


def in_order(definitions: Definitions, read: Callable[[str], Node]) -> Definitions:
    """Each after those that it uses, and otherwise as they stand. Their names must differ."""
    formulas, uses = dict(definitions), {}
    for name, formula in definitions:
        with located(f"definitions.{name[:40]}"):
            used = read(formula).names()
        uses[name] = [other for other in formulas if other in used]
    try:
        graphlib.TopologicalSorter(uses).prepare()
    except graphlib.CycleError as error:
        circle = error.args[1][::-1]
        chain = f"{circle[0]} uses " + ", which uses ".join(circle[1:])
        raise InputError(f"is defined through itself: {chain}", f"definitions.{circle[0][:40]}") from None
    ordered: dict[str, str] = {}

    def place(name: str) -> None:
        if name not in ordered:
            for other in uses[name]:
                place(other)
            ordered[name] = formulas[name]

    for name in formulas:
        place(name)
    return tuple(ordered.items())
