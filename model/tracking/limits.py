"""The limits on a run. Front tracking need not end: fronts can multiply, and exact numbers grow."""

from dataclasses import dataclass
from fractions import Fraction

from model.numbers.algebraic import Algebraic
from model.numbers.backend import Real
from model.numbers.notation import weight

_MEND = {
    "max_fronts": "take a larger `step`",
    "max_events": "take a larger `step` or an earlier `until`",
    "max_degree": "use --float or --digits N",
    "max_bits": "use --float or --digits N",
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
    max_degree: int = 4096
    """A bound on the algebraic degree of an exact number."""
    max_bits: int = 8_000
    """Of the numerator and the denominator of an exact rational, together."""

    def check(self, limit: str, value: int) -> None:
        if value > (most := getattr(self, limit)):
            raise Halt(
                limit, f"the limit {limit} = {most} is reached; {_MEND[limit]}, or raise it in [track]"
            )

    def check_growth(self, *numbers: Real) -> None:
        for number in numbers:
            if isinstance(number, Fraction | Algebraic):
                degree, bits = weight(number)
                self.check("max_degree", degree)
                self.check("max_bits", bits)


CEILINGS = Limits(10**7, 10**8, 2**32, 14_000)
"""The most that a file may ask for. Past these, memory runs out or exact numbers cannot be printed."""
