"""Which of a model's names a word in its formula stands for."""

import difflib
from collections.abc import Collection

from model.errors import InputError
from model.expression.syntax import Node, parse


def known_name(name: str, scope: Collection[str]) -> str:
    """Letter case matters only where it tells two names apart."""
    alike = [name] if name in scope else [other for other in scope if other.lower() == name.lower()]
    if len(alike) == 1:
        return alike[0]
    close = "".join(f"did you mean {other}? " for other in difflib.get_close_matches(name[:40], scope, 1))
    mend = "write exp(x) for e^x. " if name in ("e", "E") else close
    raise InputError(
        f"unknown name {name[:40]!r}; {mend}Known here: {', '.join(scope)}; "
        "add others under [parameters] or [definitions]"
    )


def parse_in(scope: Collection[str], text: str) -> Node:
    """The syntax tree, with each name spelt as `scope` has it."""
    tree = parse(text)
    return tree.substitute(
        {name: Node("name", name=known_name(name, scope)) for name in sorted(tree.names())}
    )
