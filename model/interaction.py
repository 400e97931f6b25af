"""One wave meets a junction at equilibrium."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from model.aprsom import aprsom
from model.display import Tabular
from model.errors import InputError, Undecided
from model.flux.diagram import Diagram, State
from model.functionals import Side, Variations, variations
from model.junction import Junction, Solution, Solver
from model.riemann import direction, riemann

MAX_RELAXATIONS = 8


@dataclass(frozen=True, slots=True, repr=False)
class Interaction(Tabular):
    """`wave` is the state behind the wave, on `road`. `data` is what the junction sees as it arrives."""

    before: Solution
    road: int
    wave: State
    data: tuple[State, ...]
    after: Solution
    change: Variations

    def _summary(self) -> dict[str, Any]:
        hidden = () if "w" in self.wave._summary() else ("dw", "d_tv_w")
        return {"road": self.road} | {
            name: x for name, x in self.change._asdict().items() if name not in hidden
        }


def relax(diagram: Diagram, junction: Junction, states: Sequence[State], solver: Solver = aprsom) -> Solution:
    """Apply the solver until the states stay. A consistent solver (Def. 3.2) gets there at once."""
    fault = ""
    for _ in range(MAX_RELAXATIONS):
        solution = solver(diagram, junction, states)
        fault = fault or solution.fault
        if all(map(diagram.same, states, solution.states)):
            return Solution(tuple(states), solution.n, solution.hbar, solution.steps, fault)
        states = solution.states
    reason = f"the states are no equilibrium after {MAX_RELAXATIONS} applications of the solver"
    raise Undecided(f"{reason}; {fault}" if fault else reason)


def obstacle(diagram: Diagram, state: State, wave: State, incoming: bool) -> str | None:
    """Why the jump between `state`, at the junction, and `wave` does not reach it (reading 6), or None."""
    waves = riemann(diagram, wave, state) if incoming else riemann(diagram, state, wave)
    if not waves:
        return "it equals the equilibrium state, so there is no wave"
    for part in waves:
        is_level = part.kind == "rarefaction" and diagram.numbers.compare(part.left.q, part.right.q) == 0
        if not is_level and direction(diagram, part) == (1 if incoming else -1):  # a flat top stands still
            continue
        if part.kind == "contact" and not incoming:
            return "a change of w moves away along an outgoing road; keep the equilibrium's w"
        if part.kind == "contact":
            return "a change of w stands still in a jam"
        mend = "a free-flow density" if incoming else "a congested density"
        return f"its {part.kind} stands still or moves away, at least in part; try {mend} with a lower flux"
    return None


def send_wave(
    diagram: Diagram, junction: Junction, before: Solution, road: int, wave: State, solver: Solver = aprsom
) -> Interaction:
    """Send `wave` along `road` at the equilibrium `before`. Raises `InputError` if it cannot arrive."""
    state, n = before.states[road], before.n
    if why := obstacle(diagram, state, wave, road < n):
        at = f"rho = {float(state.rho):.6g}"
        at += "" if diagram.model.spec.first_order else f", w = {float(state.w):.6g}"
        why += f"; on the way there, {before.fault}" if before.fault else ""
        raise InputError(f"cannot reach the junction, where road {road + 1} settles at {at}: {why}", "wave")
    data = (*before.states[:road], wave, *before.states[road + 1 :])
    after = solver(diagram, junction, data)
    q_dagger = [
        old.q
        if diagram.numbers.compare(new.w, old.w) == 0
        else diagram.with_lanes(old.lanes).state_at_speed(new.w, old.v).q
        for new, old in zip(after.states[n:], data[n:], strict=True)
    ]
    sides = (
        Side([s.q for s in states], [s.w for s in states], hbar)
        for states, hbar in ((before.states, before.hbar), (data, after.hbar), (after.states, after.hbar))
    )
    first, arriving, last = sides
    change = variations(first, arriving, last, q_dagger, diagram.numbers.difference)
    return Interaction(before, road, wave, data, after, change)
