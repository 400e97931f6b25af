"""The Riemann problem at a junction, as the jumps that leave along each of its roads."""

from collections.abc import Sequence

from model.errors import Undecided
from model.flux.diagram import Diagram, State
from model.junction import Solver
from model.numbers.backend import Real
from model.tracking.fans import Jump, split_jumps
from model.tracking.limits import Halt, Limits
from model.tracking.network import Node


def leaving_jumps(
    diagram: Diagram, node: Node, data: Sequence[State], solver: Solver, step: Real, limits: Limits
) -> list[list[Jump]]:
    """A jump of speed 0 changes no flux, and stays in the junction. One that points inward halts the run."""
    n, compare, found = len(node.incoming), diagram.numbers.compare, []
    for k, (old, new) in enumerate(zip(data, _targets(diagram, node, data, solver), strict=True)):
        left, right, inward = (old, new, 1) if k < n else (new, old, -1)
        jumps = split_jumps(diagram, left, right, step, limits)
        signs = [compare(jump.speed, 0) for jump in jumps]
        if inward in signs:
            reason = (
                f"the solver's state for road {k + 1} of junction {node.name} needs a wave that enters it"
            )
            raise Halt("solver", f"{reason}, against Def. 3.2")
        found.append([jump for jump, sign in zip(jumps, signs, strict=True) if sign])
    return found


def _targets(diagram: Diagram, node: Node, data: Sequence[State], solver: Solver) -> list[State]:
    """The states Û. One that equals a datum is replaced by it, which keeps exact numbers light."""
    n, compare, states = len(node.incoming), diagram.numbers.compare, []
    solution = solver(diagram, node.junction, data)
    if solution.fault:
        raise Halt(
            "solver", f"in the solver's answer at junction {node.name}, {solution.fault}, against Def. 3.2"
        )
    for k, state in enumerate(solution.states):
        if n == 1 and k and diagram.numbers.is_zero(state.rho):
            # A gap keeps the w of its only feeder, as it would on a road with no junction.
            state = diagram.with_lanes(state.lanes).state(state.rho, data[0].w)
        if compare(state.w, diagram.w_low) < 0 or compare(state.w, diagram.w_high) > 0:
            raise Halt("solver", f"the solver gives road {k + 1} of junction {node.name} a w out of range")
        alike = (old for old in (data[k], *data[:n]) if old.lanes == state.lanes)
        states.append(next((old for old in alike if _shown_same(diagram, old, state)), state))
    return states


def _shown_same(diagram: Diagram, a: State, b: State) -> bool:
    try:
        return diagram.same(a, b)
    except Undecided:  # should the tie matter, a Riemann problem will ask again
        return False
