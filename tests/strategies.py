"""Hypothesis strategies. Each builds valid input from whole numbers, and shrinks toward halves."""

from fractions import Fraction
from functools import cache

from hypothesis import strategies as st

from cases.equilibria import Draw
from model.junction import Junction, Mode
from model.shape import Shape


def _hundredths(low: int, high: int) -> st.SearchStrategy[Fraction]:
    return st.integers(low - 50, high - 50).map(lambda k: Fraction(50 + k, 100))


def _toward_the_ends(k: int) -> Fraction:
    """[-50, 50] onto [0, 1], flat at both ends: that is where priorities and w do most harm."""
    return Fraction(min(max(50 + k + k // 2, 0), 100), 100)


UNIT = st.integers(-50, 50).map(_toward_the_ends)
INTERIOR = _hundredths(1, 99)


def _scaled(decades: tuple[int, ...]) -> st.SearchStrategy[Fraction]:
    return st.builds(lambda x, k: x / 10**k, _hundredths(1, 100), st.sampled_from(decades))


STRENGTH = _scaled((0, 0, 0, 1, 2, 4, 6))
LOAD = st.one_of(UNIT.map(lambda x: max(x, Fraction(1, 100))), _scaled((0, 0, 0, 0, 2, 4)))


def _normalised(weights: list[Fraction]) -> tuple[Fraction, ...]:
    return tuple(weight / sum(weights) for weight in weights)


@cache
def shares(count: int) -> st.SearchStrategy[tuple[Fraction, ...]]:
    """Positive numbers that sum to 1."""
    if count == 2:
        return st.one_of(INTERIOR, _hundredths(1, 10), _hundredths(90, 99)).map(lambda x: (x, 1 - x))
    weight = UNIT.map(lambda x: max(x, Fraction(1, 50)))
    return st.lists(weight, min_size=count, max_size=count).map(_normalised)


@st.composite
def junctions(draw: st.DrawFn, shape: Shape, mode: Mode = "adaptive", zeros: bool = False) -> Junction:
    """With `zeros`, some turns are closed; each outgoing road keeps a feeder, as §4 assumes."""
    rows = [draw(shares(shape.m)) for _ in range(shape.n)]
    if zeros:
        shift = draw(st.integers(0, shape.m - 1))
        kept = {(k % shape.n, (k + shift) % shape.m) for k in range(max(shape))}
        rows = [
            _normalised(
                [a if (i, j) in kept or draw(st.booleans()) else Fraction(0) for j, a in enumerate(row)]
            )
            for i, row in enumerate(rows)
        ]
    return Junction(draw(shares(shape.n)), tuple(rows), mode)


@cache
def draws(shape: Shape, mode: Mode = "adaptive", zeros: bool = False) -> st.SearchStrategy[Draw]:
    w, lag = st.tuples(*[UNIT] * shape.n), st.tuples(*[INTERIOR] * shape.n)
    return st.builds(Draw, junctions(shape, mode, zeros), w, lag, LOAD, STRENGTH, STRENGTH, st.booleans())
