"""The limits on a run. Front tracking need not end: fronts can multiply, and exact numbers grow."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction

from model.numbers.algebraic import Algebraic
from model.numbers.backend import Backend, Real
from model.numbers.exact import EXACT
from model.numbers.notation import weight

_BITS = (128, 512, 4096)
_ROUND = "use --float or --digits N"
_MEND = {
    "max_fronts": "take a larger `step`",
    "max_events": "take a larger `step` or an earlier `until`",
}


class Halt(Exception):
    """The run cannot go on. The event that raises it changes nothing."""

    def __init__(self, limit: str, reason: str) -> None:
        super().__init__(reason)
        self.limit = limit


@dataclass(frozen=True)
class Limits:
    max_fronts: int = 100_000
    """Fronts on the network at one time."""
    max_events: int = 1_000_000
    max_degree: int = 64
    """A bound on the algebraic degree of an exact density, and of two times or speeds that are tied."""
    max_roots: int = 200
    """The radicals and roots that the exact position of a front is built from."""
    max_bits: int = 8_000
    """Of the numerator and the denominator of an exact rational, together."""

    def check(self, limit: str, value: int) -> None:
        if value > (most := getattr(self, limit)):
            mend = _MEND.get(limit, _ROUND)
            raise Halt(limit, f"the limit {limit} = {most} is reached; {mend}, or raise it in [track]")

    def check_growth(self, densities: Sequence[Real], motion: Sequence[Real]) -> None:
        """For the exact numbers of a new front."""
        for number in (*densities, *motion):
            if isinstance(number, Fraction):
                self.check("max_bits", weight(number)[1])
            elif isinstance(number, Algebraic):
                self.check("max_roots", len(number.tower()))
        for number in densities:
            if isinstance(number, Algebraic):
                self.check("max_degree", weight(number)[0])

    def comparison(self, numbers: Backend) -> Callable[[Real, Real], int]:
        """`numbers.compare`, but for a tie that would take too long to prove."""

        def compare(a: Real, b: Real) -> int:
            gap = a - b
            if isinstance(gap, Algebraic) and not any(gap.ball(k) > 0 or gap.ball(k) < 0 for k in _BITS):
                self.check("max_degree", weight(gap)[0])
            return numbers.compare(gap, 0)

        return compare if numbers is EXACT else numbers.compare


CEILINGS = Limits(10**7, 10**8, 4096, 10_000, 14_000)
"""The most that a file may ask for. Past these, memory runs out or exact numbers cannot be printed."""
