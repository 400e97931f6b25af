"""Equilibria of given regimes over arrays, built as `cases.equilibria` builds one."""

import numpy as np

from cases.batch.space import Draws, Regimes
from cases.w_range import regular_range
from model.batch.aprsom import aprsom
from model.batch.arrays import at_most, close
from model.batch.diagram import ArrayDiagram
from model.batch.interaction import Equilibria, relax
from model.batch.lanes import curves_of
from model.flux.diagram import State


def equilibria(diagram: ArrayDiagram, regimes: Regimes, draws: Draws) -> Equilibria:
    """Each is solved again, and is `valid` only if it stays and lies in its regime.

    It does not where the step equation has an earlier root. Strict mode relaxes from APRSOM's equilibrium.
    """
    states, junctions = _states(diagram, regimes, draws), draws.junctions
    solution = aprsom(diagram, junctions._replace(mode="adaptive"), states)
    stays = (close(solution.q, states.q) & (solution.binds == regimes.tight)).all(axis=0)
    valid = stays & (solution.early == regimes.early & ~regimes.empty).all(axis=0)
    if junctions.mode == "strict":
        relaxed = relax(diagram, junctions, states)
        return relaxed._replace(valid=valid & relaxed.valid)
    return Equilibria(diagram, junctions, states, solution.demand, solution.hbar, valid)


def _states(diagram: ArrayDiagram, regimes: Regimes, draws: Draws) -> State:
    low, high = map(float, regular_range(diagram.model.spec))
    w = low + draws.w * (high - low)
    rates = draws.junctions.priority * np.where(regimes.early, draws.lag * ~regimes.empty, 1.0)
    rates_out, w_out = draws.junctions.mixture(rates, w, w[0])
    rates, curves = (
        np.concatenate([rates, rates_out]),
        curves_of(diagram, np.concatenate([w, w_out]), draws.lanes),
    )
    room = curves.q_max / rates
    most = room.min(axis=0)
    # A road at capacity binds, so one that must not is kept short of it.
    spare = (draws.load == 1) & (~regimes.tight & at_most(room, most)).any(axis=0)
    h = most * np.where(spare, 0.99, draws.load) * ~regimes.jam
    incoming = np.arange(len(rates))[:, None] < len(w)
    return curves.state_carrying(h * rates, incoming != regimes.tight)
