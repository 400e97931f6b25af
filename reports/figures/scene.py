"""What a figure shows, in the units of its data. All text is plain Unicode, never markup."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

Point = tuple[float, float]
Colour = Literal["ink", "grey", "blue", "orange", "green", "purple", "red"]
Dash = Literal["solid", "dashed", "dotted", "dashdot"]
Marker = Literal["disc", "ring", "square", "diamond"]

PALETTE: dict[Colour, str] = {
    "ink": "1b1f24",
    "grey": "8b939c",
    "blue": "0067a5",
    "orange": "c96a00",
    "green": "00805e",
    "purple": "9a4f96",
    "red": "c1272d",
}

STYLES: tuple[tuple[Colour, Dash], ...] = (
    ("blue", "solid"),
    ("orange", "dashed"),
    ("green", "dashdot"),
    ("purple", "dotted"),
    ("ink", "solid"),
    ("red", "dashed"),
)
"""For a run of curves that must stay apart in grey print."""


@dataclass(frozen=True)
class Axis:
    """An end that is not given is taken from the marks."""

    label: str
    low: float | None = None
    high: float | None = None
    log: bool = False


@dataclass(frozen=True)
class Lines:
    """Any number of polylines in one style, with one entry in the legend. A NaN breaks a line."""

    paths: Sequence[Sequence[Point]]
    label: str = ""
    colour: Colour = "ink"
    dash: Dash = "solid"
    width: float = 1.6
    arrow: bool = False


@dataclass(frozen=True)
class Area:
    """A polygon within the axes, filled with a tint."""

    corners: Sequence[Point]
    label: str = ""
    colour: Colour = "grey"


@dataclass(frozen=True)
class Dots:
    """`names`, one for each point, are written beside them wherever there is room."""

    points: Sequence[Point]
    label: str = ""
    colour: Colour = "ink"
    marker: Marker = "disc"
    names: Sequence[str] = ()


Mark = Lines | Area | Dots


@dataclass(frozen=True, eq=False)
class Figure:
    """Marks are drawn in order. The caption is also what a screen reader is told."""

    caption: str
    x: Axis
    y: Axis
    marks: Sequence[Mark]
    aspect: float = 0.7
    """The height of the plot over its width."""
