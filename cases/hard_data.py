"""Data on which the mix of drivers matters most."""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from random import Random

from cases.equilibria import Draw
from cases.w_range import regular_range
from model.aprsom import mixture
from model.flux.choice import diagram_of
from model.flux.diagram import Diagram, State
from model.flux.spec import ModelSpec
from model.junction import Junction
from model.numbers.rounded import FLOAT
from model.numbers.simplest import simplest_near
from model.shape import Shape

_DRAWS = 100
_Stream = tuple[float, float]
"""A flux and its w."""
Data = tuple[Junction, list[tuple[Fraction, Fraction]]]


def slow_first(diagram: Diagram, draw: Draw, slow: int, full: int) -> Iterator[list[State]]:
    """The `slow` road is served first, and faster drivers then raise the tight supply of road `full`."""
    junction, number, (low, high) = draw.junction, diagram.numbers.number, regular_range(diagram.model.spec)
    shares = [share / 4 if i == slow else 1 - share / 4 for i, share in enumerate(draw.w)]
    ws, priority = (
        [number(low + share * (high - low)) for share in shares],
        list(map(number, junction.priority)),
    )
    roads, n = draw.roads(diagram), len(ws)
    queues = [road.state(road.sigma(w), w) for road, w in zip(roads, ws, strict=False)]
    parts = [
        (number(row[full]) * p, w) for row, p, w in zip(junction.distribution, priority, ws, strict=True)
    ]
    rate, w = mixture(diagram, parts, ws[slow])
    most = min(roads[n + full].q_max(w) / rate, *(s.q / p for s, p in zip(queues, priority, strict=True)))
    h = most * number(draw.load)
    data = [*queues, *(road.state(diagram.zero, w) for road in roads[n:])]
    data[n + full] = roads[n + full].congested_state(rate * h, w)
    for slack in (Fraction(1, 100), draw.lag[slow] / 2):
        data[slow] = roads[slow].free_state(priority[slow] * h * number(1 - slack), ws[slow])
        yield list(data)


def late_mixes(model: ModelSpec, shape: Shape, seed: int) -> Iterator[Data]:
    """Data whose answer may be free for its mix of drivers, and congested for those who enter first."""
    diagram = diagram_of(model, FLOAT)
    if streams := next(_gaps(diagram, Random(seed)), None):
        yield from (_lopsided(diagram, shape, streams, digits) for digits in (2, 4, 6))


def _gaps(diagram: Diagram, random: Random) -> Iterator[tuple[_Stream, _Stream]]:
    """Two streams whose sum is a free state, although the first alone exceeds that state's supply."""
    low, high = map(float, regular_range(diagram.model.spec))
    for _ in range(_DRAWS):
        early = low + (high - low) * random.random() ** 2
        w = early + (high - early) * random.random() ** 2
        with suppress(ArithmeticError):
            answer = diagram.state(diagram.sigma(w) * (1 - random.random() ** 3), w)
            least = diagram.supply(early, answer.v)
            most = min(diagram.q_max(early), answer.q * (high - w) / (high - early))
            if least < most * (1 - 1e-7):
                psi = random.uniform(least, most)
                yield (psi, early), (answer.q - psi, (answer.q * w - psi * early) / (answer.q - psi))


def _lopsided(diagram: Diagram, shape: Shape, streams: tuple[_Stream, _Stream], digits: int) -> Data:
    """The first stream has nearly all the priority, and nearly all traffic takes one empty outgoing road."""
    rest, (n, m) = Fraction(1, 10**digits), shape

    def lopsided(count: int) -> tuple[Fraction, ...]:
        return (1 - rest * (count - 1), *[rest] * (count - 1))

    high = regular_range(diagram.model.spec)[1]
    share = float(lopsided(m)[0])
    roads = [
        (
            simplest_near(diagram.free_density(min(q / share, diagram.q_max(w)), w), 1e-9),
            min(simplest_near(w, 1e-9), high),
        )
        for q, w in streams
    ]
    junction = Junction(lopsided(n), (lopsided(m),) * n)
    return junction, [*roads, *[(Fraction(0), high)] * (n + m - 2)]
