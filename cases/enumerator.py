"""The case enumerator: from one draw, an equilibrium of a regime and each wave that reaches it."""

from collections.abc import Iterator
from functools import cache
from typing import Any

from cases.cells import Cell, Regime, cells
from cases.equilibria import Draw, equilibrium
from cases.scenario import scenario_data
from cases.waves import reaching_wave
from model.aprsom import aprsom
from model.flux.diagram import Diagram
from model.interaction import Interaction, obstacle, relax, send_wave
from model.junction import Junction, Solver
from model.numbers.simplest import as_exact
from model.shape import Shape


@cache
def _cells(regime: Regime, shape: Shape) -> list[Cell]:
    return cells(regime, shape)


def interactions(
    diagram: Diagram, regime: Regime, draw: Draw, solver: Solver = aprsom, only: str | None = None
) -> Iterator[tuple[Cell, Interaction]]:
    """Another solver, or strict mode, relaxes from APRSOM's equilibrium to a fixed point of its own."""
    junction = draw.junction
    before = equilibrium(diagram, regime, draw)
    if solver is not aprsom or junction.mode != "adaptive":
        before = relax(diagram, junction, before.states, solver)
    for cell in _cells(regime, junction.shape):
        if only is None or cell.name == only:
            state, incoming = before.states[cell.road], cell.road < before.n
            wave = reaching_wave(diagram, state, incoming, cell.wave, draw)
            if wave is not None and obstacle(diagram, state, wave, incoming) is None:
                yield cell, send_wave(diagram, junction, before, cell.road, wave, solver)


def interaction_data(junction: Junction, cell: Cell, interaction: Interaction) -> dict[str, Any]:
    """The scenario of an interaction. A wave leaves out the number that the equilibrium settles."""
    states = [(as_exact(state.rho), as_exact(state.w)) for state in interaction.before.states]
    wave: dict[str, Any] = {"road": cell.road + 1}
    if not cell.wave.startswith("w"):
        wave["rho"] = as_exact(interaction.wave.rho)
    if not cell.wave.startswith("rho"):
        wave["w"] = as_exact(interaction.wave.w)
    return scenario_data(junction, states) | {"wave": wave}
