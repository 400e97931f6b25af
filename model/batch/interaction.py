"""One wave meets a junction at equilibrium, in many cases at once. It follows `model.interaction`."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from model.batch.aprsom import Junctions, Solutions, aprsom
from model.batch.arrays import Array, at_most, close, difference, pick
from model.batch.diagram import ArrayDiagram, Curves
from model.flux.diagram import State
from model.functionals import Side, Variations, variations
from model.interaction import MAX_RELAXATIONS


class Equilibria(NamedTuple):
    diagram: ArrayDiagram
    junctions: Junctions
    states: State
    demand: Array
    hbar: Array
    valid: Array
    """False for a case that turned out to be no equilibrium. Its other entries mean nothing."""

    def take(self, cases: Array) -> "Equilibria":
        (p, turns, *rule), old = self.junctions, self.states
        junctions = Junctions(pick(p, cases), pick(turns, cases), *rule)  # type: ignore[arg-type]
        states = State(*(pick(x, cases) for x in (old.rho, old.w, old.v, old.q, old.lanes)))
        return Equilibria(self.diagram, junctions, states, *(pick(x, cases) for x in self[3:]))

    def on_road(self, road: Array) -> State:
        """The state on one road of each case."""
        chosen, states = _entries(road), self.states
        lanes = states.lanes.take(chosen) if isinstance(states.lanes, np.ndarray) else states.lanes
        rho, w, v, q = (x.take(chosen) for x in (states.rho, states.w, states.v, states.q))
        return State(rho, w, v, q, lanes)


def _entries(road: Array) -> Any:
    return road * len(road) + np.arange(len(road))


def _with(rows: Array, entries: Array, values: Array) -> Array:
    rows = rows.copy()
    rows.put(entries, values)
    return rows


def relax(diagram: ArrayDiagram, junctions: Junctions, states: State) -> Equilibria:
    """Apply the solver until the states stay."""
    for _ in range(MAX_RELAXATIONS):
        solution = aprsom(diagram, junctions, states)
        new = solution.states
        # At the critical density ρ has only half the digits of q.
        stays = (
            close(new.q, states.q) & close(new.w, states.w) & np.isclose(new.rho, states.rho, 1e-5, 0)
        ).all(0)
        if (stays | np.isnan(solution.hbar)).all():
            break
        states = new
    return Equilibria(diagram, junctions, states, solution.demand, solution.hbar, stays)


def reaches(curves: Curves, state: State, wave: State, incoming: Array, rho_dagger: Array) -> Any:
    """Whether the jump from `state` to `wave` reaches the junction (reading 6).

    `curves` are those of the wave's w, and `rho_dagger` their density at the speed of `state`.
    """
    contact = ~close(wave.w, state.w)
    alone = contact & ((wave.rho == 0) | close(wave.v, state.v))
    rho, q = np.where(contact, rho_dagger, state.rho), np.where(contact, rho_dagger * state.v, state.q)
    alone |= close(wave.rho, rho)
    shock = (wave.rho < rho) == incoming
    fan_arrives = np.where(incoming, at_most(wave.rho, curves.sigma), at_most(curves.sigma, wave.rho))
    rho_wave_arrives = (shock & ~at_most(q, wave.q)) | (~shock & fan_arrives)
    return (contact & incoming & (state.v > 0) & (alone | rho_wave_arrives)) | (
        ~contact & ~alone & rho_wave_arrives
    )


@dataclass(frozen=True)
class Interactions:
    before: Equilibria
    road: Array
    wave: State
    after: Solutions

    @cached_property
    def change(self) -> Variations:
        before, after, data, n = self.before, self.after, self.after.data, self.after.n
        q_dagger = np.where(close(after.w[n:], data.w[n:]), data.q[n:], after.rho_dagger * data.v[n:])
        sides = (
            Side(list(side.q), list(side.w), hbar)
            for side, hbar in ((before.states, before.hbar), (data, after.hbar), (after, after.hbar))
        )
        first, arriving, last = sides
        return variations(first, arriving, last, list(q_dagger), difference)


def send_wave(before: Equilibria, road: Array, wave: State, curves: Curves) -> Interactions:
    """`curves` are those of the wave's w. The caller sees to it that the wave `reaches` the junction."""
    entries, old, n = _entries(road), before.states, len(before.demand)
    pairs = (old.rho, wave.rho), (old.w, wave.w), (old.v, wave.v), (old.q, wave.q)
    rho, w, v, q = (_with(rows, entries, values) for rows, values in pairs)
    data = State(rho, w, v, q, old.lanes)
    demand = np.where(np.arange(n)[:, None] == road, curves.demand(wave), before.demand)
    return Interactions(before, road, wave, aprsom(before.diagram, before.junctions, data, demand))
