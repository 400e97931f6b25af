"""Work on a case once, for all the claims that are tried on it."""

from collections import OrderedDict, defaultdict
from collections.abc import Callable
from fractions import Fraction
from typing import Any, TypeVar

from model.numbers.algebraic import Algebraic
from model.numbers.rounded import FLOAT
from verify.solvers.registry import APRSOM
from verify.subjects import Case, Setting, subject

T = TypeVar("T")
_REMEMBERED = 256
_seen: defaultdict[bool, OrderedDict[tuple[str, Setting, object], tuple[Case, Any]]] = defaultdict(
    OrderedDict
)
"""Floats are kept apart, lest their many cheap cases crowd out the few dear ones."""


def observed(name: str, case: Case, setting: Setting) -> list[Any]:
    key = id(case) if setting.numbers is FLOAT and "track" not in case else None  # `capped` copies those
    return remembered(name, case, setting, lambda: list(subject(name).observe(case, setting)), key)


def remembered(name: str, case: Case, setting: Setting, work: Callable[[], T], key: object = None) -> T:
    """Only for APRSOM, since another solver may not answer the same twice."""
    if setting.solver != APRSOM:
        return work()
    entry, seen = (name, setting, key or _frozen(case)), _seen[setting.numbers is FLOAT]
    seen[entry] = found = seen.pop(entry, None) or (case, work())  # the case is kept, and so are its ids
    if len(seen) > _REMEMBERED:
        seen.popitem(last=False)
    return found[1]


def _frozen(data: Any) -> object:
    """An algebraic number has no hash. Its serial number is its own, and recurs while the case is kept."""
    if (kind := type(data)) is Fraction:
        return data.as_integer_ratio()
    if isinstance(data, dict):
        return (kind, *data, *map(_frozen, data.values()))
    if isinstance(data, list | tuple):
        return (kind, *map(_frozen, data))
    return (kind, data.serial) if kind is Algebraic else repr(data)
