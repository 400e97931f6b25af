"""Pickle what descends from a long line of ancestors, as exact numbers and fronts do.

pickle follows references by recursion, and such a line is too deep for that. So some of the ancestors are put
first, the eldest in front. From any of them, pickle then soon meets one that it has already written.
"""

from collections.abc import Callable, Iterable
from typing import Any

_STRIDE = 16

_in_line: set[int] = set()
"""The ancestors of what is being pickled. They need no line of their own."""


class _EndOfLine:
    def __reduce__(self) -> tuple[Any, ...]:
        _in_line.clear()
        return bool, ()


def ancestry(node: Any, parents: Callable[[Any], Iterable[Any]]) -> list[Any]:
    """Each ancestor once, after its own, and last the node itself."""
    done: dict[int, Any] = {}
    stack = [node]
    while stack:
        if waiting := [parent for parent in parents(stack[-1]) if id(parent) not in done]:
            stack += waiting
        else:
            done.setdefault(id(stack[-1]), stack.pop())
    return list(done.values())


def reduced(
    node: Any, parents: Callable[[Any], Iterable[Any]], function: Callable[..., Any], *arguments: Any
) -> tuple[Any, ...]:
    """A `__reduce__` that stands for `function(*arguments)`."""
    if id(node) in _in_line:
        _in_line.remove(id(node))
        return function, arguments
    line = ancestry(node, parents)[:-1]
    _in_line.update(map(id, line))
    return _after, (line[_STRIDE::_STRIDE], function, arguments, _EndOfLine())


def _after(elders: object, function: Callable[..., Any], arguments: tuple[Any, ...], end: object) -> Any:
    return function(*arguments)
