"""Interactions that take an equality to reach, so that the cells almost never hit them."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import reduce
from itertools import chain, permutations, repeat
from typing import NamedTuple

from cases.equilibria import Draw
from cases.w_range import regular_range
from model.aprsom import mixture
from model.flux.diagram import Diagram, State
from model.numbers.backend import Real


class Plan(NamedTuple):
    """States that relax to the equilibrium, and the wave that then arrives on `road`."""

    name: str
    states: Sequence[State]
    road: int
    wave: State


def _drivers(diagram: Diagram, shares: Sequence[Fraction]) -> list[Real]:
    low, high = regular_range(diagram.model.spec)
    return [diagram.numbers.number(low + share * (high - low)) for share in shares]


def restarts(diagram: Diagram, draw: Draw, share: Fraction) -> Iterator[Plan]:
    """While nothing flows, the outgoing roads may hold any drivers. Then a jam clears, or traffic arrives."""
    n, roads, (*ws, held) = draw.junction.shape.n, draw.roads(diagram), _drivers(diagram, [*draw.w, share])
    strength = diagram.numbers.number(draw.strength / 2)
    empty = [road.state(road.zero, w) for road, w in zip(roads, chain(ws, repeat(held)), strict=False)]
    jams = [road.state(road.rho_max(s.w), s.w) for road, s in zip(roads, empty, strict=True)]
    for j, road in enumerate(roads[n:], n):
        states = [jams[k] if k < n or k == j else empty[k] for k in range(len(roads))]
        yield Plan("restart", states, j, road.congested_state(road.q_max(held) * strength, held))
    for i, (road, w) in enumerate(zip(roads, ws, strict=False)):
        for name, new in (("restart", w), ("restart with other drivers", (9 * w + held) / 10)):
            yield Plan(name, empty, i, road.state(road.sigma(new) * strength, new))


def trades(diagram: Diagram, draw: Draw, share: Fraction) -> Iterator[Plan]:
    """A wave fills an outgoing road, and one incoming road loses just what another gains. A third sets h̄."""
    p, number, ws = draw.junction.priority, diagram.numbers.number, _drivers(diagram, draw.w)
    roads = draw.roads(diagram)
    exits = [road.state(diagram.zero, *_drivers(diagram, [Fraction(1)])) for road in roads[len(p) :]]
    for gains, loses in permutations(range(len(p)), 2) if len(p) > 2 else ():
        kept = Fraction(1, 2) + share * Fraction(2, 5)
        after = [p[i] * draw.lag[gains] * kept * draw.lag[i] for i in range(len(p))]
        after[gains], after[loses] = p[gains] * draw.lag[gains], p[loses]
        before, traded = list(after), (1 - kept) * after[gains]
        before[gains], before[loses] = after[gains] - traded, after[loses] + traded
        scale = _room(diagram, draw, after, ws)
        fluxes = [scale * number(rate) for rate in (*before, after[gains])]
        streams = [(roads[i], q, ws[i]) for i, q in zip([*range(len(p)), gains], fluxes, strict=True)]
        fits = all(q < road.q_max(w) for road, q, w in streams)
        if fits and scale < _room(diagram, draw, before, ws):
            *states, wave = (road.free_state(q, w) for road, q, w in streams)
            yield Plan(f"trade with {loses + 1}", [*states, *exits], gains, wave)


def _room(diagram: Diagram, draw: Draw, rates: Sequence[Fraction], ws: Sequence[Real]) -> Real:
    """The multiple of these incoming fluxes that puts the first outgoing road at its capacity."""
    found = []
    for road, *column in zip(draw.roads(diagram)[len(ws) :], *draw.junction.distribution, strict=True):
        parts = [diagram.numbers.number(alpha * rate) for alpha, rate in zip(column, rates, strict=True)]
        q, w = mixture(diagram, list(zip(parts, ws, strict=True)), ws[0])
        found.append(road.q_max(w) / q)
    return reduce(diagram.numbers.minimum, found)
