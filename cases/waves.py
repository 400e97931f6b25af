"""Construct the waves that can reach the junction (reading 6)."""

from fractions import Fraction

from cases.equilibria import Draw
from cases.w_range import regular_range
from model.flux.diagram import Diagram, State
from model.numbers.backend import Real

_SHORT_OF_SONIC = Fraction(99, 100)
"""A fan that ends at the sonic point only just arrives, so no counterexample is built on one."""


def reaching_wave(diagram: Diagram, state: State, incoming: bool, kind: str, draw: Draw) -> State | None:
    """The state behind a wave of this kind that meets `state` at the junction; None if there is no room."""
    diagram, (family, _, trend) = diagram.with_lanes(state.lanes), kind.partition("-")
    if family == "rho":
        return _rho_wave(diagram, state, incoming, trend, draw.strength)
    if not incoming or diagram.numbers.is_zero(state.v):
        return None
    if family == "w":
        w = _shifted_w(diagram, state, trend == "up", draw.strength, keep_speed=True)
        return None if w is None else diagram.state_at_speed(w, state.v)
    # Behind a queue, only faster drivers can bring as much flux or more.
    rises = draw.w_rises or (trend != "down" and diagram.congestion(state) >= 0)
    for direction in (rises, not rises):
        w = _shifted_w(diagram, state, direction, draw.w_strength, keep_speed=False)
        if w is not None and (wave := _combined_wave(diagram, state, w, trend, draw.strength)):
            return wave
    return None


def _flux(diagram: Diagram, q: Real, ceiling: Real, trend: str, strength: Fraction) -> Real | None:
    """A flux below `ceiling` that lies above q, below it or level with it."""
    numbers = diagram.numbers
    if trend == "down":
        top = numbers.minimum(q, ceiling)
        return None if numbers.is_zero(top) else top * numbers.number(1 - strength)
    if numbers.compare(q, ceiling) >= 0:
        return None
    return q if trend == "level" else q + (ceiling - q) * numbers.number(min(strength, _SHORT_OF_SONIC))


def _rho_wave(diagram: Diagram, state: State, incoming: bool, trend: str, strength: Fraction) -> State | None:
    can_rise = diagram.congestion(state) == (-1 if incoming else 1)
    q = _flux(diagram, state.q, diagram.q_max(state.w) if can_rise else state.q, trend, strength)
    return None if q is None else (diagram.free_state if incoming else diagram.congested_state)(q, state.w)


def _combined_wave(diagram: Diagram, state: State, w: Real, trend: str, strength: Fraction) -> State | None:
    q = _flux(diagram, state.q, diagram.supply(w, state.v), trend, strength)
    return None if q is None else diagram.free_state(q, w)


def _shifted_w(diagram: Diagram, state: State, rises: bool, share: Fraction, keep_speed: bool) -> Real | None:
    numbers = diagram.numbers
    edge = numbers.number(regular_range(diagram.model.spec)[rises])
    if numbers.compare(edge, state.w) == 0:
        return None
    for halvings in range(8):
        w = state.w + (edge - state.w) * numbers.number(share / 2**halvings)
        if not keep_speed or numbers.compare(diagram.v_max(w), state.v) >= 0:
            return w
    return None
