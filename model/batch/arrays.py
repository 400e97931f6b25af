"""Arithmetic on arrays, with the tolerance of the float back end. The last axis runs over the cases."""

from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import numpy as np
import sympy
from numpy.typing import NDArray
from sympy.printing.numpy import NumPyPrinter

from model.numbers.rounded import FLOAT

Array: TypeAlias = NDArray[Any]

TOLERANCE: float = FLOAT.tolerance
CHUNK = 8192
"""Cases at a time: enough to hide numpy's cost per call, and few enough to stay in the cache."""

# glibc hands freed memory back to the system after each chunk, and faults it in again for the next, which
# costs a third of the time. It stops once it has seen a large block freed. This one is never touched.
np.empty(30 << 20, np.uint8)

quietly = np.errstate(all="ignore")
"""Each branch is worked out for all cases, so one that a case does not take may divide by zero."""


def close(a: Any, b: Any) -> Any:
    return abs(a - b) <= TOLERANCE * abs(b)


def at_most(a: Any, b: Any) -> Any:
    """a ≤ b, or nearly, for b ≥ 0."""
    return a <= b * (1 + TOLERANCE)


def difference(a: Any, b: Any) -> Any:
    """a - b, free of rounding noise where the two are equal."""
    gap = a - b
    return gap * (abs(gap) > TOLERANCE * abs(b))


def clip(x: Any, low: Any, high: Any) -> Any:
    """Faster than numpy's, and NaN becomes `low`."""
    return np.fmin(np.fmax(x, low), high)


def places(mask: Array) -> Array:
    return mask.ravel().nonzero()[0]


def pick(values: Any, chosen: Array) -> Any:
    """The chosen cases. A single number stands for all cases."""
    return values.take(chosen, axis=-1) if getattr(values, "ndim", 0) else values


class _Printer(NumPyPrinter):  # type: ignore[misc]
    def _print_Pow(self, power: Any, rational: bool = False) -> str:
        """numpy takes forty times as long over x**3 as over a product."""
        if power.exp.is_Integer and 2 < power.exp <= 8:
            return f"({'*'.join([f'({self._print(power.base)})'] * int(power.exp))})"
        return str(super()._print_Pow(power, rational))

    def _print_And(self, condition: Any) -> str:
        return f"({' & '.join(f'({self._print(part)})' for part in condition.args)})"

    def _print_Or(self, condition: Any) -> str:
        return f"({' | '.join(f'({self._print(part)})' for part in condition.args)})"


def vectorised(arguments: Sequence[Any], expressions: Sequence[Any]) -> Callable[..., list[Any]]:
    """sympy expressions as one function of arrays. Only our own symbols reach the generated code."""
    printer = _Printer({"fully_qualified_modules": True})
    function: Callable[..., list[Any]] = sympy.lambdify(
        arguments, list(expressions), [{"numpy": np}], printer, cse=True, docstring_limit=0
    )
    return function
