"""Observe a case once for all the claims that it refutes."""

from typing import Any

from model.numbers.algebraic import Algebraic
from model.numbers.rounded import FLOAT
from verify.search.paths import changed, leaves
from verify.solvers.registry import APRSOM
from verify.subjects import Case, Setting, subject

_last: dict[tuple[str, Setting, bool], tuple[str, Case, list[Any]]] = {}


def observed(name: str, case: Case, setting: Setting) -> list[Any]:
    """APRSOM's last case is remembered, and its last family. Another solver may not answer the same twice."""
    if setting.solver != APRSOM or setting.numbers is FLOAT:
        return list(subject(name).observe(case, setting))
    # An algebraic number prints rounded. Its serial number is its own, and recurs while the case is kept.
    irrational = {path: x for path, x in leaves(case).items() if isinstance(x, Algebraic)}
    text = repr(changed(case, {path: ("serial", x.serial) for path, x in irrational.items()}))
    key = (name, setting, any(x.varies for x in irrational.values()))
    if key not in _last or _last[key][0] != text:
        _last[key] = text, case, list(subject(name).observe(case, setting))
    return _last[key][2]
