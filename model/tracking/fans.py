"""The Riemann problem on a road, as finitely many jumps."""

import math
from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from model.errors import Undecided
from model.flux.diagram import Diagram, State
from model.numbers.backend import Real
from model.riemann import Kind, Wave, direction, jump_speed, riemann
from model.tracking.limits import Limits


class Jump(NamedTuple):
    kind: Kind
    left: State
    right: State
    speed: Real


def whole_jumps(diagram: Diagram, left: State, right: State) -> list[Jump]:
    """One jump for each wave. A rarefaction moves at its Rankine-Hugoniot speed, so ρ and y are conserved."""
    return [_jump(diagram, wave) for wave in riemann(diagram, left, right)]


def split_jumps(diagram: Diagram, left: State, right: State, step: Real, limits: Limits) -> list[Jump]:
    """A rarefaction is cut at the sonic point, and each side into equal jumps in V of at most `step`."""
    diagram = diagram.with_lanes(left.lanes)
    jumps: list[Jump] = []
    for wave in riemann(diagram, left, right):
        if wave.kind != "rarefaction" or _is_straight(diagram, wave):
            jumps.append(_jump(diagram, wave))
            continue
        w = wave.left.w
        sonic = [] if direction(diagram, wave) else [diagram.state(diagram.sigma(w), w)]
        sides = pairwise([wave.left, *sonic, wave.right])
        states = [wave.left, *(state for a, b in sides for state in _stairs(diagram, a, b, step, limits))]
        jumps += _fan(diagram, states)
    return jumps


def _is_straight(diagram: Diagram, wave: Wave) -> bool:
    """A fan that is too narrow to tell, and not sonic, is left to `_fan`, which joins jumps of one speed."""
    try:
        return diagram.numbers.compare(wave.slowest, wave.fastest) == 0
    except Undecided:
        if direction(diagram, wave):
            return False
        raise


def _jump(diagram: Diagram, wave: Wave) -> Jump:
    speed = jump_speed(diagram, wave.left, wave.right) if wave.kind == "rarefaction" else wave.slowest
    return Jump(wave.kind, wave.left, wave.right, speed)


def _stairs(diagram: Diagram, low: State, high: State, step: Real, limits: Limits) -> Iterator[State]:
    numbers, rise = diagram.numbers, high.v - low.v
    if numbers.compare(rise, step * limits.max_fronts) > 0:
        limits.check("max_fronts", limits.max_fronts + 1)
    count = max(math.floor(float(rise / step)), 1)
    count += numbers.compare(rise, step * count) > 0
    for k in range(1, count):
        yield diagram.state_at_speed(low.w, low.v + rise * numbers.number(Fraction(k, count)))
    yield high


def _fan(diagram: Diagram, states: list[State]) -> list[Jump]:
    """Where the flux is straight, neighbours would travel together for ever, and are one jump."""
    jumps: list[Jump] = []
    for left, right in pairwise(states):
        speed = jump_speed(diagram, left, right)
        together = jumps and diagram.numbers.compare(speed, jumps[-1].speed) == 0
        jumps.append(Jump("rarefaction", jumps.pop().left if together else left, right, speed))
    return jumps
