"""Piecewise constant data that are built to make waves return.

At t = 0 the junction sends out a wave on the first incoming or the first outgoing road. A platoon of w-waves
on the first incoming road raises its order, and a last piece of data turns it round.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache
from itertools import accumulate
from typing import Any, NamedTuple

from cases.batch.space import RUNGS
from cases.scenario import scenario_data
from cases.w_range import regular_range
from model.flux.diagram import Diagram
from model.junction import Junction
from model.numbers.simplest import simplest_near
from model.shape import Shape

PLOTS = ("surge", "release", "queue", "spillback")
"""They aim at a rarefaction on an outgoing road and on an incoming one, then at a shock on each of these."""

_UNTIL = Fraction(60)


class Piece(NamedTuple):
    """`gap` is its distance from the piece before, in units of the way that traffic goes in unit time."""

    gap: float
    w: float
    v: float


@dataclass(frozen=True)
class Story:
    """Each number lies strictly between 0 and 1."""

    plot: str
    junction: Junction
    base: Fraction
    spread: Fraction
    """Where two kinds of drivers lie in the range of w, and how far apart."""
    speed: Fraction
    strength: Fraction
    platoon: tuple[Fraction, ...]
    others: tuple[tuple[Fraction, Fraction], ...]
    """The w and the speed on each road that the plot does not use."""
    extras: tuple[tuple[int, Fraction, Fraction], ...]
    """Pieces (road, w, speed) at the far end of any road, so that not every history follows a plot."""


def _funnelled(junction: Junction) -> Junction:
    """With few feeders, the first outgoing road fills up only if nearly all traffic turns into it."""
    rows = (tuple((a + 19 * (j == 0)) / 20 for j, a in enumerate(row)) for row in junction.distribution)
    return replace(junction, distribution=tuple(rows))


def choices(shape: Shape) -> int:
    """How many whole numbers `story` takes."""
    return 16 + 2 * (sum(shape) - 2)


def story(plot: str, junction: Junction, rungs: Sequence[int]) -> Story:
    shape, (waves, pieces, *roads) = junction.shape, rungs[:4]
    shares = [Fraction(1 + rung * 99 // RUNGS, 100) for rung in rungs[4 : choices(shape)]]
    extras = tuple((road % sum(shape), shares[8 + k], shares[10 + k]) for k, road in enumerate(roads))
    others = tuple(zip(shares[12::2], shares[13::2], strict=True))
    rule = _funnelled(junction) if plot == "surge" and shape.n < shape.m else junction
    base, spread, speed, strength = shares[:4]
    platoon = tuple(shares[4 : 4 + max(waves % 7 - 2, 0)])
    return Story(plot, rule, base, spread, speed, strength, platoon, others, extras[: max(pieces % 4 - 1, 0)])


def _critical_speed(diagram: Diagram, w: float) -> float:
    return float(diagram.velocity(diagram.sigma(w), w))


@cache
def _extremes(diagram: Diagram) -> tuple[float, float]:
    """The w with the lowest critical speed, and the nearest w with the highest. It need not be monotone."""
    low, high = map(float, regular_range(diagram.model.spec))
    speeds = {w: _critical_speed(diagram, w) for w in (low + (high - low) * k / 24 for k in range(25))}
    first = min(speeds, key=speeds.__getitem__)
    fastest = [w for w, speed in speeds.items() if speed > 0.999 * max(speeds.values())]
    return first, min(fastest, key=lambda w: abs(w - first)) if first not in fastest else fastest[-1]


class _Stage:
    """Drivers `calm` and `keen` are congested below the speeds `low` < `high`, and both can go faster."""

    def __init__(self, diagram: Diagram, story: Story) -> None:
        self.diagram, self.story = diagram, story
        first, last = _extremes(diagram)
        self.calm = first + (last - first) * float(story.base) / 2
        self.keen = self.calm + (last - self.calm) * (1 + 3 * float(story.spread)) / 4
        for _ in range(20):
            if _critical_speed(diagram, self.keen) > 0.9 * diagram.v_max(self.calm):
                self.keen -= (self.keen - self.calm) / 3
        self.low, self.high = _critical_speed(diagram, self.calm), _critical_speed(diagram, self.keen)
        self.top: float = min(diagram.v_max(self.calm), diagram.v_max(self.keen))
        self.band = max(self.high - self.low, self.top / 20)

    def blend(self, share: Fraction | float) -> float:
        return self.calm + (self.keen - self.calm) * float(share)

    def free(self, share: float) -> float:
        return self.high + (self.top - self.high) * share

    def platoon(self, start: float, reach: float, v: float) -> Iterator[Piece]:
        """w-waves that swing from the blend `start` toward `start + reach`, and back."""
        for k, share in enumerate(self.story.platoon):
            yield Piece(0.1 if k else 0.5, self.blend(start + reach * (float(share) + (k + 1) % 2) / 2), v)

    def first_roads(self) -> tuple[list[Piece], list[Piece]]:
        speed, strength = float(self.story.speed), float(self.story.strength)
        if self.story.plot == "surge":
            v = self.low + self.band * speed / 2
            feed = [Piece(0, self.calm, v), *self.platoon(0, 0.1, v), Piece(0.3, self.keen, v)]
            return feed, [Piece(0, self.calm, min(v + self.band * strength, self.free(0.9)))]
        if self.story.plot == "release":
            v = max(self.low + self.band * (speed - 0.6), self.low / 2)
            feed = [Piece(0, self.keen, v), *self.platoon(1, -0.1, v), Piece(0.3, self.calm, v)]
            return feed, [Piece(0, self.keen, min(v + self.band * strength, self.free(0.9)))]
        v, slow = self.free(speed / 2), self.low * (0.3 + 0.6 * strength)
        feed = [Piece(0, self.keen, v), *self.platoon(1, -0.5, v)]
        if self.story.plot == "queue":
            light = Piece(0.3, feed[-1].w, 0.98 * self.diagram.v_max(feed[-1].w))
            return [*feed, light], [Piece(0, self.keen, slow)]
        return feed, [Piece(0, self.keen, self.free(0.6)), Piece(2, self.keen, slow / 3)]

    def side_road(self, w: Fraction, speed: Fraction) -> list[Piece]:
        """An incoming road but the first. In a surge it is busy too, and its drivers change as well."""
        if self.story.plot != "surge":
            return [Piece(0, self.blend(w), self.free(float(speed)))]
        v = self.low + self.band * float(speed) / 3
        return [Piece(0, self.blend(w / 10), v), Piece(0.4 + float(w) / 7, self.keen, v)]

    def roads(self) -> list[list[Piece]]:
        story, n = self.story, self.story.junction.shape.n
        feed, drain = self.first_roads()
        ins = [self.side_road(w, v) for w, v in story.others[: n - 1]]
        outs = [[Piece(0, self.blend(w), self.free(float(v)))] for w, v in story.others[n - 1 :]]
        roads = [feed, *ins, drain, *outs]
        for road, w, v in story.extras:
            roads[road].append(Piece(1, self.blend(w), self.top * float(v)))
        return roads


def story_data(diagram: Diagram, story: Story) -> dict[str, Any]:
    """The scenario, without its model and in short fractions. `diagram` works in floats."""
    stage = _Stage(diagram, story)
    low, high = regular_range(diagram.model.spec)

    def point(piece: Piece) -> dict[str, Fraction]:
        w = min(max(simplest_near(piece.w, 1e-3), low), high)
        return {"rho": simplest_near(diagram.rho_dagger(float(w), piece.v), 1e-3), "w": w}

    def road(pieces: list[Piece]) -> dict[str, Any]:
        ends = accumulate(piece.gap * stage.high for piece in pieces[1:])
        further = [
            {"distance": simplest_near(x, 1e-2)} | point(p) for x, p in zip(ends, pieces[1:], strict=True)
        ]
        return point(pieces[0]) | ({"further": further} if further else {})

    roads, n = list(map(road, stage.roads())), story.junction.shape.n
    track = {"until": _UNTIL, "step": simplest_near(max(stage.band * 0.7, stage.top / 8), 0.1)}
    return scenario_data(story.junction, []) | {"incoming": roads[:n], "outgoing": roads[n:], "track": track}
