"""Move a draw toward one of its limits, over many orders of magnitude."""

from dataclasses import replace
from fractions import Fraction

from cases.equilibria import Draw

DECADES = (1, 2, 3, 4, 5, 6, 8, 10, 13, 16, 20, 30)
LIMITS = ("priority", "share", "drivers", "no load", "capacity", "no lag", "tie", "weak wave", "strong wave")


def near(decades: int, salt: int) -> Fraction:
    """A number of that order of magnitude."""
    return Fraction(1 + salt % 9, 10**decades)


def toward(draw: Draw, limit: str, decades: int, salt: int) -> Draw:
    """`salt` picks the digit, and the road."""
    gap, junction = near(decades, salt), draw.junction
    road = salt % len(draw.w)
    if limit == "priority":
        return replace(draw, junction=replace(junction, priority=_faded(junction.priority, road, gap)))
    if limit == "share":
        rows = (
            _faded(row, salt // 7 % len(row), gap) if i == road else row
            for i, row in enumerate(junction.distribution)
        )
        return replace(draw, junction=replace(junction, distribution=tuple(rows)))
    if limit == "drivers":
        return replace(draw, w=tuple(draw.w[0] + gap * (w - draw.w[0]) for w in draw.w))
    if limit in ("no load", "capacity"):
        return replace(draw, load=gap if limit == "no load" else 1 - gap)
    if limit in ("no lag", "tie"):
        return replace(draw, lag=(gap if limit == "no lag" else 1 - gap,) * len(draw.lag))
    size = gap if limit == "weak wave" else 1 - gap
    return replace(draw, strength=size, w_strength=size if salt % 2 else draw.w_strength)


def favouring(shares: tuple[Fraction, ...], place: int, rest: Fraction) -> tuple[Fraction, ...]:
    """One share takes all but the `rest`, which is divided as the whole was."""
    return tuple(rest * share + (1 - rest) * (k == place) for k, share in enumerate(shares))


def _faded(shares: tuple[Fraction, ...], place: int, factor: Fraction) -> tuple[Fraction, ...]:
    weights = [share * (factor if k == place else 1) for k, share in enumerate(shares)]
    return tuple(weight / sum(weights) for weight in weights)
