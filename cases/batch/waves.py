"""Waves that reach the junction over arrays, built as `cases.waves` builds one."""

from typing import Any

import numpy as np

from cases.batch.space import WaveDraws
from cases.cells import WAVES
from cases.w_range import regular_range
from model.batch.arrays import Array, at_most, places
from model.batch.diagram import ArrayDiagram
from model.batch.interaction import Equilibria, Interactions, reaches, send_wave
from model.batch.lanes import curves_of
from model.flux.diagram import State

_SHORT_OF_SONIC = 0.99
_HALVINGS = 8

_KINDS = np.array([[word in kind.split("-") for kind in WAVES] for word in ("rho", "w", "up", "down")])


def interactions(before: Equilibria, draws: WaveDraws) -> tuple[Interactions, Array]:
    """Each equilibrium meets its wave. The mask tells which are real: the wave exists, and it arrives."""
    state, incoming = before.on_road(draws.road), draws.road < len(before.demand)
    only_rho, only_w, up, down = _KINDS.take(draws.kind, axis=1)
    own = curves_of(before.diagram, state.w, state.lanes)
    queued = at_most(own.sigma, state.rho)
    # Behind a queue, only faster drivers can bring as much flux or more.
    rises = (only_w & up) | (~only_w & (draws.w_rises | (queued & ~down)))
    share = np.where(only_w, draws.strength, draws.w_strength) * ~only_rho
    curves = curves_of(before.diagram, _shifted_w(before.diagram, state, rises, share, only_w), state.lanes)
    # Where drivers do not differ, as in the free flow of `cgarz`, rounding must not make them seem to.
    alike = curves.velocity(state.rho) == own.velocity(state.rho)
    rho_dagger = np.where(alike, state.rho, curves.rho_dagger(state.v))

    can_rise = (incoming & ~queued) | (~incoming & ~at_most(state.rho, own.sigma))
    ceiling = np.where(
        only_rho, np.where(can_rise, curves.q_max, state.q), curves.supply_at(rho_dagger, state.v)
    )
    higher = state.q + (ceiling - state.q) * np.minimum(draws.strength, _SHORT_OF_SONIC) * up
    q = np.where(down, np.minimum(state.q, ceiling) * (1 - draws.strength), higher)
    has_room = only_w | (down & (state.q > 0)) | (~down & ~at_most(ceiling, state.q))

    wave = curves.state_carrying(q, ~incoming)
    alone, q_alone = places(only_w), np.where(alike, state.q, rho_dagger * state.v)
    for field, values in ((wave.rho, rho_dagger), (wave.v, state.v), (wave.q, q_alone)):
        field.put(alone, values.take(alone))
    of_its_kind = only_rho | (_distinct(wave.w, state.w) & (~only_w | at_most(state.v, curves.v_max)))
    level = (only_w & alike) | (~only_w & ~up & ~down)
    of_its_kind &= level | _distinct(wave.q, state.q)
    real = before.valid & has_room & of_its_kind & reaches(curves, state, wave, incoming, rho_dagger)
    events = send_wave(before, draws.road, wave, curves)
    return events, real & np.isfinite(events.after.q).all(axis=0)


def _distinct(a: Array, b: Array) -> Any:
    """A wave weaker than this is left out: floats could not tell it from a wave of another kind."""
    return abs(a - b) > 1e-9 * abs(b)


def _shifted_w(diagram: ArrayDiagram, state: State, rises: Array, share: Array, keep_speed: Array) -> Any:
    shift = (np.array(regular_range(diagram.model.spec), float).take(rises) - state.w) * share
    cases = places(keep_speed)
    for _ in range(1, _HALVINGS):
        cases = cases[~at_most(state.v[cases], diagram.at(state.w[cases] + shift[cases]).v_max)]
        if not len(cases):
            break
        shift[cases] /= 2
    return state.w + shift
