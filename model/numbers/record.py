"""What exact numbers and intervals share: each is a record of the operations that made it."""

import operator
from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import Any, Self

from model.numbers.backend import Real

OPERATIONS: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
}


def _arithmetic(op: str, reflected: bool = False) -> Callable[["Recorded", Real], Real]:
    def method(self: "Recorded", other: Real) -> Real:
        is_rational = type(other) is not type(self)
        if is_rational and not isinstance(other, Fraction | int):
            return NotImplemented
        other = Fraction(other) if type(other) is int else other
        a, b = (other, self) if reflected else (self, other)
        if op == "/" and not b:
            raise ZeroDivisionError("division by zero")
        if a is b and op in "-/":
            return Fraction(op == "/")
        if is_rational:
            if other == 0 and op in "*/":
                return Fraction(0)
            if other == (op in "*/") and not reflected:
                return self
        return self.record(op, a, b)

    return method


def _relation(holds: Callable[[int, int], bool]) -> Callable[["Recorded", Any], bool]:
    def method(self: "Recorded", other: Any) -> bool:
        if not isinstance(other, type(self) | Fraction | int):
            return NotImplemented  # type: ignore[no-any-return]
        gap = self - other
        return holds(gap if isinstance(gap, Fraction) else gap.sign(), 0)  # type: ignore[arg-type]

    return method


class Recorded:
    """Mixes with `int`, `Fraction` and its own kind. It is no ABC, which would slow `isinstance`."""

    __slots__ = ("__weakref__", "args", "op")
    op: str
    args: tuple[Real, ...]

    @staticmethod
    def record(op: str, a: Real, b: Real) -> Real:
        """a op b, as a new step of the record."""
        raise NotImplementedError

    def sign(self) -> int:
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
        half = self ** (exponent // 2)
        return half * half * self if exponent % 2 else half * half

    def parts(self) -> Iterator[Self]:
        kind = type(self)
        return (arg for arg in self.args if type(arg) is kind)
