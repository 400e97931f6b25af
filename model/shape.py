"""The size of a junction."""

import re
from typing import NamedTuple

from model.errors import InputError

MAX_CLAIM_ROADS = 9
"""A claim names roads by one digit each, as in a31."""


class Shape(NamedTuple):
    """n incoming and m outgoing roads."""

    n: int
    m: int

    def __str__(self) -> str:
        return f"{self.n}x{self.m}"

    @property
    def incoming(self) -> range:
        """The paper's numbers for them, which count from 1."""
        return range(1, self.n + 1)

    @property
    def outgoing(self) -> range:
        return range(self.n + 1, self.n + self.m + 1)


def read_shape(text: object) -> Shape:
    found = re.fullmatch(r"\s*([1-9])\s*[xX×]\s*([1-9])\s*", str(text))
    if not found or int(found[1]) + int(found[2]) > MAX_CLAIM_ROADS:
        raise InputError(f"expected a shape like 2x2, with at most {MAX_CLAIM_ROADS} roads in all", "shape")
    return Shape(int(found[1]), int(found[2]))
