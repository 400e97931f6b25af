"""mpmath numbers that keep ties, for a second opinion on a witness that needs one.

APRSOM leaves each comparison to its back end, which allows for rounding. A solver of the protocol writes
`5*d == 3*s` itself, and at an irrational point plain mpmath would break that tie.
"""

import operator
from collections.abc import Callable
from functools import cache
from typing import Any

from model.numbers.backend import Real
from model.numbers.rounded import MpmathNumbers


class _KeepingTies(MpmathNumbers):
    def __init__(self, digits: int) -> None:
        super().__init__(digits)
        kind = self.context.mpf  # the class is this context's own
        for name in ("add", "radd", "sub", "rsub"):
            setattr(kind, f"__{name}__", self._without_noise(getattr(kind, f"__{name}__")))
        for name in ("lt", "le", "eq", "ne", "ge", "gt"):
            setattr(
                kind, f"__{name}__", self._by_the_gap(getattr(operator, name), getattr(kind, f"__{name}__"))
            )

    def _without_noise(self, plain: Callable[[Real, Any], Real]) -> Callable[[Real, Any], Real]:
        is_less, zero = self.context.mpf.__lt__, self.context.zero

        def method(a: Real, b: Any) -> Real:
            found = plain(a, b)
            is_noise = isinstance(found, type(a)) and is_less(abs(found), self.tolerance * abs(a))
            return zero if is_noise else found

        return method

    def _by_the_gap(self, relation: Any, plain: Callable[[Real, Any], Any]) -> Callable[[Real, Any], Any]:
        def method(a: Real, b: Any) -> Any:
            found = plain(a, b)
            return found if found is NotImplemented or a - b else relation(0, 0)

        return method


@cache
def keeping_ties(digits: int) -> MpmathNumbers:
    return _KeepingTies(digits)
