"""What exact numbers and intervals share: each is a record of the operations that made it."""

import math
import operator
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from fractions import Fraction
from typing import Any, Self

from model.numbers import rounding
from model.numbers.backend import Real
from model.numbers.rounding import Formatted

OPERATIONS: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
}

_RATIONAL = (int, Fraction)
_MAY_ROUND = ContextVar("may_round", default=True)


@contextmanager
def without_rounding() -> Iterator[None]:
    """Inside, it raises to round a number or compare it with a float. So a solver shows that it rounds."""
    token = _MAY_ROUND.set(False)
    try:
        yield
    finally:
        _MAY_ROUND.reset(token)


def _rounding(function: Callable[..., Any]) -> Callable[..., Any]:
    def method(self: "Recorded", *arguments: Any) -> Any:
        if not _MAY_ROUND.get():
            raise TypeError("it rounds an exact number")
        return function(self, *arguments)

    return method


def _arithmetic(op: str, reflected: bool = False) -> Callable[["Recorded", Real], Real]:
    neutral = None if reflected else (int(op in "*/"), 1)

    def method(self: "Recorded", other: Real) -> Real:
        if type(other) is type(self):
            ratio = None
        elif isinstance(other, _RATIONAL):
            ratio = other.as_integer_ratio()
            other = Fraction(other) if type(other) is int else other
        elif isinstance(other, float):
            raise TypeError("an exact number does not mix with a float; take float() of it, or a Fraction")
        else:
            return NotImplemented
        a, b = (other, self) if reflected else (self, other)
        if op == "/" and not b:
            raise ZeroDivisionError("division by zero")
        if a is b and op in "-/":
            return Formatted(op == "/")
        if ratio == (0, 1) and op in "*/":
            return Formatted(0)
        return self if ratio and ratio == neutral else self.record(op, a, b)

    return method


def _relation(holds: Callable[[int, int], bool]) -> Callable[["Recorded", Any], bool]:
    def method(self: "Recorded", other: Any) -> bool:
        if isinstance(other, float) and (_MAY_ROUND.get() or math.isinf(other)):  # a minimum may start at inf
            if not math.isfinite(other):
                return holds(0, other)  # type: ignore[arg-type]
            other = Fraction(other)  # as for a `Fraction`, the comparison is exact
        if type(other) is not type(self) and not isinstance(other, _RATIONAL):
            return NotImplemented  # type: ignore[no-any-return]
        return holds(self.order(other), 0)

    return method


class Recorded:
    """Mixes with `int`, `Fraction` and its own kind. It is no ABC, which would slow `isinstance`."""

    __slots__ = ("__weakref__", "args", "op")
    op: str
    args: tuple[Real, ...]
    MOST_DIGITS = 100_000
    """That `approximation` can give."""

    @staticmethod
    def record(op: str, a: Real, b: Real) -> Real:
        """a op b, as a new step of the record."""
        raise NotImplementedError

    def sign(self) -> int:
        raise NotImplementedError

    def order(self, other: Real) -> int:
        """The sign of self - other."""
        gap = self - other
        return (gap > 0) - (gap < 0) if isinstance(gap, Fraction) else gap.sign()

    def approximation(self, digits: int) -> Fraction:
        """A rational that agrees to `digits` significant digits."""
        raise NotImplementedError

    __add__ = __radd__ = _arithmetic("+")
    __mul__ = __rmul__ = _arithmetic("*")
    __sub__, __rsub__ = _arithmetic("-"), _arithmetic("-", reflected=True)
    __truediv__, __rtruediv__ = _arithmetic("/"), _arithmetic("/", reflected=True)
    __lt__, __le__ = _relation(operator.lt), _relation(operator.le)
    __gt__, __ge__ = _relation(operator.gt), _relation(operator.ge)
    __eq__ = _relation(operator.eq)

    def __bool__(self) -> bool:
        return self.sign() != 0

    def __pos__(self) -> Real:
        return self

    def __neg__(self) -> Real:
        return self * -1

    def __pow__(self, exponent: int) -> Real:
        if exponent <= 0:
            return 1 / self**-exponent if exponent else Fraction(1)
        if exponent == 1:
            return self
        half = self ** (exponent // 2)
        return half * half * self if exponent % 2 else half * half

    __floor__ = rounding.floor
    __round__ = _rounding(rounding.round_to)
    __int__ = __trunc__ = _rounding(lambda x: math.floor(x) if x >= 0 else math.ceil(x))
    _formatted = _rounding(rounding.formatted)

    def __ceil__(self) -> int:
        return -rounding.floor(-self)

    def __format__(self, spec: str) -> str:
        return self._formatted(spec) if spec else str(self)

    def __str__(self) -> str:
        return rounding.brief(self, 12)

    def __deepcopy__(self, memo: object) -> Self:
        return self

    def __copy__(self) -> Self:
        return self

    def _sympy_(self) -> Any:
        from model.sympy_numbers import as_sympy  # which builds on this class

        return as_sympy(self)

    def parts(self) -> list[Self]:
        kind = type(self)
        return [arg for arg in self.args if type(arg) is kind]
