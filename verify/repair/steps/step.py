"""One step of the junction lemma."""

from collections.abc import Iterable
from typing import NamedTuple

PARTS = "wave, size of the wave, up, down, U, D, others, overshoot"
"""What a step needs to tell the wave's own road from the others."""


class Step(NamedTuple):
    statement: str
    uses: str
    """Names, separated by commas. `up` unfolds up1, up2 and so on."""
    linear: bool = False
    """It follows with each product and quotient taken as one unknown."""

    @property
    def names(self) -> list[str]:
        return list(dict.fromkeys(filter(None, self.uses.split(", "))))


def named(name: str, roads: Iterable[int]) -> str:
    return ", ".join(name.replace("#", str(road)) for road in roads)
