"""Take typed fields out of plain data, with errors that name the field."""

import difflib
import re
from collections.abc import Callable, Collection
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeVar

from model.errors import InputError, located
from model.numbers.algebraic import Algebraic
from model.numbers.notation import faithful_text
from model.spelling import found, visible

T = TypeVar("T")

FORMAT = 1
"""Of scenarios and model files."""


def table(data: object, known: Collection[str]) -> dict[str, Any]:
    """`data` as a table that has no keys but the `known` ones."""
    if not isinstance(data, dict):
        raise InputError(f"expected a table of keys and values, found {found(data)}")
    for key in data:
        if key not in known:
            given = str(key)[:40]
            close = difflib.get_close_matches(given.lower(), known, n=1)
            mend = f"did you mean {close[0]!r}?" if close else f"the keys here are {', '.join(known)}"
            raise InputError(f"unknown key; {mend}", given if given.isprintable() and given else ascii(given))
    return data


def check_format(data: dict[str, Any], ours: int = FORMAT, needed: bool = False) -> None:
    if (version := (required if needed else optional)(data, "format", whole_number)) not in (None, ours):
        raise InputError(f"this release reads format {ours}, not {version}", "format")


def required(data: dict[str, Any], key: str, read: Callable[[Any], T]) -> T:
    if key not in data:
        raise InputError("is missing", key)
    with located(key):
        return read(data[key])


def optional(data: dict[str, Any], key: str, read: Callable[[Any], T]) -> T | None:
    if key in data and data[key] is None:
        raise InputError("is null; give it a value, or leave the key out", key)
    return required(data, key, read) if key in data else None


def each(data: dict[str, Any], key: str, read: Callable[[Any], T]) -> tuple[T, ...]:
    """The list under `key`. Messages count its entries from 1, as the roads do."""
    found = []
    for k, entry in enumerate(required(data, key, listed), 1):
        with located(f"{key}[{k}]"):
            found.append(read(entry))
    return tuple(found)


def listed(value: object) -> list[Any]:
    if not isinstance(value, list | tuple):
        raise InputError(f"expected a list in square brackets, found {found(value)}")
    return list(value)


def text(value: object) -> str:
    if not isinstance(value, str):
        raise InputError(f"expected text in quotes, found {found(value)}")
    if re.search("[\ud800-\udfff]", value):
        raise InputError("holds an escape that stands for no character")
    return value.strip()


def word(value: object) -> str:
    """Text that is compared with other text, so that what cannot be seen must not count."""
    return visible(text(value))


def whole_number(value: object) -> int:
    """Also when it is written as "2" or 2.0."""
    digits = isinstance(value, int | str | Decimal) and re.fullmatch(
        r"\s*([-+]?\d{1,30})(\.0*)?\s*", str(value)
    )
    if not digits:
        raise InputError(f"expected a whole number, found {found(value)}")
    return int(digits[1])


def written(data: Any) -> Any:
    """`data` with each exact number spelled out, ready for JSON."""
    if isinstance(data, dict):
        return {key: written(value) for key, value in data.items()}
    if isinstance(data, list | tuple):
        return [written(value) for value in data]
    return faithful_text(data) if isinstance(data, Fraction | Algebraic) else data
