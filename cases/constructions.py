"""Interactions that take an equality to reach, so that the cells almost never hit them."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import reduce
from itertools import permutations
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
    (n, m), (*ws, held) = draw.junction.shape, _drivers(diagram, [*draw.w, share])
    strength, empty = diagram.numbers.number(draw.strength / 2), diagram.state(diagram.zero, held)
    queues = [diagram.state(diagram.rho_max(w), w) for w in ws]
    for j in range(m):
        exits = [diagram.state(diagram.rho_max(held), held) if k == j else empty for k in range(m)]
        wave = diagram.congested_state(diagram.q_max(held) * strength, held)
        yield Plan("restart", [*queues, *exits], n + j, wave)
    idle = [*(diagram.state(diagram.zero, w) for w in ws), *[empty] * m]
    for i, w in enumerate(ws):
        for name, new in (("restart", w), ("restart with other drivers", (9 * w + held) / 10)):
            yield Plan(name, idle, i, diagram.state(diagram.sigma(new) * strength, new))


def trades(diagram: Diagram, draw: Draw, share: Fraction) -> Iterator[Plan]:
    """A wave fills an outgoing road, and one incoming road loses just what another gains. A third sets h̄."""
    p, number, ws = draw.junction.priority, diagram.numbers.number, _drivers(diagram, draw.w)
    exits = [diagram.state(diagram.zero, *_drivers(diagram, [Fraction(1)]))] * draw.junction.shape.m
    for gains, loses in permutations(range(len(p)), 2) if len(p) > 2 else ():
        kept = Fraction(1, 2) + share * Fraction(2, 5)
        after = [p[i] * draw.lag[gains] * kept * draw.lag[i] for i in range(len(p))]
        after[gains], after[loses] = p[gains] * draw.lag[gains], p[loses]
        before, traded = list(after), (1 - kept) * after[gains]
        before[gains], before[loses] = after[gains] - traded, after[loses] + traded
        scale = _room(diagram, draw, after, ws)
        fluxes = [scale * number(rate) for rate in (*before, after[gains])]
        fits = all(q < diagram.q_max(w) for q, w in zip(fluxes, [*ws, ws[gains]], strict=True))
        if fits and scale < _room(diagram, draw, before, ws):
            *states, wave = map(diagram.free_state, fluxes, [*ws, ws[gains]])
            yield Plan(f"trade with {loses + 1}", [*states, *exits], gains, wave)


def _room(diagram: Diagram, draw: Draw, rates: Sequence[Fraction], ws: Sequence[Real]) -> Real:
    """The multiple of these incoming fluxes that puts the first outgoing road at its capacity."""
    found = []
    for column in zip(*draw.junction.distribution, strict=True):
        parts = [diagram.numbers.number(alpha * rate) for alpha, rate in zip(column, rates, strict=True)]
        q, w = mixture(diagram, list(zip(parts, ws, strict=True)), ws[0])
        found.append(diagram.q_max(w) / q)
    return reduce(diagram.numbers.minimum, found)
