"""Work on a case once, for all the claims that are tried on it."""

from collections import OrderedDict
from collections.abc import Callable
from typing import Any, TypeVar

from cases.paths import changed, leaves
from model.numbers.algebraic import Algebraic
from model.numbers.rounded import FLOAT
from verify.solvers.registry import APRSOM
from verify.subjects import Case, Setting, subject

T = TypeVar("T")
_REMEMBERED = 256
_seen: OrderedDict[tuple[str, Setting, object], tuple[Case, Any]] = OrderedDict()


def observed(name: str, case: Case, setting: Setting) -> list[Any]:
    key = id(case) if setting.numbers is FLOAT else None
    return remembered(name, case, setting, lambda: list(subject(name).observe(case, setting)), key)


def remembered(name: str, case: Case, setting: Setting, work: Callable[[], T], key: object = None) -> T:
    """Only for APRSOM, since another solver may not answer the same twice."""
    if setting.solver != APRSOM:
        return work()
    if (entry := (name, setting, key or _text(case))) not in _seen:
        _seen[entry] = case, work()  # the case is kept, and so are the ids in its key
        if len(_seen) > _REMEMBERED:
            _seen.popitem(last=False)
    _seen.move_to_end(entry)
    return _seen[entry][1]  # type: ignore[no-any-return]


def _text(case: Case) -> str:
    """An algebraic number prints rounded. Its serial number is its own, and recurs while the case is kept."""
    serials = {path: ("serial", x.serial) for path, x in leaves(case).items() if isinstance(x, Algebraic)}
    return repr(changed(case, serials))
