"""The appendix, line by line and as printed. docs/appendix.md says how it is read."""

from importlib import import_module

from model.shape import Shape
from verify.claim import Claim

_PARTS = ("notation", "configurations", *(f"case_{case}{road}" for case in "abc" for road in "123"))


def claims(shape: Shape) -> list[Claim]:
    parts = (import_module(f"{__name__}.{part}") for part in _PARTS if shape == (2, 2))
    return [claim for part in parts for passage in part.PASSAGES for claim in passage.claims()]
