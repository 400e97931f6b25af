"""The case enumerator: from one draw, an equilibrium of a regime and each wave that reaches it."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from typing import Any

from cases.cells import Cell, Regime, cells
from cases.classification import regime_of
from cases.equilibria import Draw, equilibrium
from cases.scenario import case_of
from cases.waves import reaching_wave
from model.aprsom import aprsom
from model.flux.diagram import Diagram
from model.interaction import Interaction, obstacle, relax, send_wave
from model.junction import Junction, Solution, Solver
from model.numbers.simplest import as_exact
from model.shape import Shape


@cache
def _cells(regime: Regime, shape: Shape) -> list[Cell]:
    return cells(regime, shape)


def interactions(
    diagram: Diagram, regime: Regime, draw: Draw, solver: Solver = aprsom, only: str | None = None
) -> Iterator[tuple[Cell, Interaction]]:
    """Each cell names the regime of its equilibrium; under another solver, that may not be `regime`."""
    junction = draw.junction
    for found, before in _equilibria(diagram, regime, draw, solver):
        for cell in _cells(found, junction.shape):
            if only is None or cell.name.endswith(only):
                state, incoming = before.states[cell.road], cell.road < before.n
                wave = reaching_wave(diagram, state, incoming, cell.wave, draw)
                if wave is not None and obstacle(diagram, state, wave, incoming) is None:
                    yield cell, send_wave(diagram, junction, before, cell.road, wave, solver)


def _equilibria(
    diagram: Diagram, regime: Regime, draw: Draw, solver: Solver
) -> Iterator[tuple[Regime, Solution]]:
    """Another solver, or strict mode, relaxes from APRSOM's equilibria to fixed points of its own.

    Those of APRSOM keep their queues on the priority line, and another solver's need not. So it also starts
    from an equilibrium for unrelated priorities, which can split the flux in any ratio.
    """
    junction = draw.junction
    if solver is aprsom and junction.mode == "adaptive":
        yield regime, equilibrium(diagram, regime, draw)
        return
    starts = [draw]
    if solver is not aprsom and junction.shape.n > 1:
        weights = [lag**2 for lag in reversed(draw.lag)]
        priority = tuple(weight / sum(weights) for weight in weights)
        starts.append(replace(draw, junction=replace(junction, priority=priority)))
    for start in starts:
        fixed = relax(diagram, junction, equilibrium(diagram, regime, start).states, solver)
        yield regime_of(diagram, junction, fixed.states), fixed


def interaction_data(junction: Junction, cell: Cell, interaction: Interaction) -> dict[str, Any]:
    """The scenario of an interaction. A wave leaves out the number that the equilibrium settles."""
    wave: dict[str, Any] = {"road": cell.road + 1}
    if not cell.wave.startswith("w"):
        wave["rho"] = as_exact(interaction.wave.rho)
    if not cell.wave.startswith("rho"):
        wave["w"] = as_exact(interaction.wave.w)
    return case_of(junction, interaction.before.states) | {"wave": wave}
