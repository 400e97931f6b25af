"""The Riemann problem on one road (§2): a ρ-wave to the middle state, then a w-wave."""

from dataclasses import dataclass
from typing import Any, Literal

from model.display import Shown
from model.errors import InputError
from model.flux.diagram import Diagram, State
from model.numbers.backend import Real

Kind = Literal["shock", "rarefaction", "contact"]


@dataclass(frozen=True, slots=True, repr=False)
class Wave(Shown):
    """A ρ-wave (shock or rarefaction) or a w-wave (contact). Its edges move at `slowest` and `fastest`."""

    kind: Kind
    left: State
    right: State
    slowest: Real
    fastest: Real

    def _summary(self) -> dict[str, Any]:
        return {"kind": self.kind, "slowest": self.slowest, "fastest": self.fastest}


def riemann(diagram: Diagram, left: State, right: State) -> tuple[Wave, ...]:
    """The waves between two states, from left to right. Waves of zero strength are left out.

    If the left drivers cannot keep up with the right ones, the middle state is the vacuum. Behind a vacuum
    on the left, the ρ-wave and the w-wave would travel together, and are one contact.
    """
    if left.lanes != right.lanes:
        raise InputError("the two states have different `lanes`; join such roads by a 1 × 1 junction")
    diagram, compare = diagram.with_lanes(left.lanes), diagram.numbers.compare
    if compare(left.w, right.w) == 0:
        return _rho_wave(diagram, left, right)
    at_speed = diagram.numbers.is_zero(left.rho) or compare(left.v, right.v) == 0
    middle = left if at_speed else diagram.state_at_speed(left.w, right.v)
    return (*_rho_wave(diagram, left, middle), Wave("contact", middle, right, right.v, right.v))


def jump_speed(diagram: Diagram, left: State, right: State) -> Real:
    """The Rankine-Hugoniot speed of a jump in ρ."""
    return diagram.numbers.difference(right.q, left.q) / (right.rho - left.rho)


def _rho_wave(diagram: Diagram, left: State, right: State) -> tuple[Wave, ...]:
    order = diagram.numbers.compare(left.rho, right.rho)
    if order == 0:
        return ()
    if order < 0:
        speed = jump_speed(diagram, left, right)
        return (Wave("shock", left, right, speed, speed),)
    edges = diagram.lambda1(left.rho, left.w, -1), diagram.lambda1(right.rho, right.w, 1)
    return (Wave("rarefaction", left, right, *edges),)


def direction(diagram: Diagram, wave: Wave) -> int:
    """1 if the whole wave moves right, -1 if it moves left, else 0. A fan may end at the sonic point."""
    if wave.kind != "rarefaction":
        return diagram.numbers.compare(wave.slowest, 0)
    if diagram.congestion(wave.left) <= 0:
        return 1
    return -1 if diagram.congestion(wave.right) >= 0 else 0
