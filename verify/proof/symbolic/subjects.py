"""The quantities of each subject, from its own code, on the path at hand."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from types import SimpleNamespace
from typing import Any

from model.aprsom import aprsom
from model.flux.diagram import State
from model.interaction import send_wave
from model.junction import Solution
from verify.proof.solver.symbols import calling
from verify.proof.symbolic.diagram import PathDiagram
from verify.proof.symbolic.domain import Domain
from verify.proof.symbolic.solving import OnAprsom, PathSolver
from verify.proof.symbolic.tree import Path
from verify.subjects import answer, interaction, junction

Quantities = Mapping[str, Any]


class _Source(junction.Source):
    diagram: PathDiagram

    def wrong_waves(self, incoming: bool) -> Any:
        """For an answer within the demands and the supplies, that has a run of its own in `facts`."""
        n, pairs = self.junction.shape.n, list(zip(self.data, self.answer, strict=True))
        function, roads = ("sent", pairs[:n]) if incoming else ("received", pairs[n:])
        if all(self.diagram.is_answer(function, *pair) for pair in roads):
            return self.diagram.zero
        return super().wrong_waves(incoming)

    def is_good(self, road: int, own_w: bool) -> bool:
        """With one w there is no need to solve first, and the second solve can then follow the first."""
        return super().is_good(road, own_w or self.diagram.w_low is self.diagram.w_high)

    def distance(self, states: Sequence[State]) -> Any:
        """Most often it is 0, which z3 sees more easily road by road."""
        pairs = (
            pair for a, b in zip(self.answer, states, strict=True) for pair in ((a.w, b.w), (a.rho, b.rho))
        )
        if all(self.diagram.numbers.implies_equal(*pair) for pair in pairs):
            return self.diagram.zero
        return super().distance(states)


class _Noticed(Sequence[State]):
    def __init__(self, found: Sequence[State]) -> None:
        self._states, self.is_read = found, False

    def __len__(self) -> int:
        return len(self._states)

    def __getitem__(self, place: Any) -> Any:
        self.is_read = True
        return self._states[place]


@dataclass
class Scene:
    """One run's view of a subject. It says which further states a case of that run needs."""

    domain: Domain
    diagram: PathDiagram
    solver: PathSolver
    mode: Any
    has_zeros: bool
    has_other: bool = True
    wave: int | None = field(default=None, init=False)
    met: Path = field(init=False)
    """The path as far as the claim's hypotheses, once they are met."""
    _other: _Noticed = field(default_factory=lambda: _Noticed([]), init=False)

    @property
    def reads_other(self) -> bool:
        return self._other.is_read

    def quantities(self, subject: str) -> Quantities:
        rule = self.domain.junction(self.mode)
        return SUBJECTS[subject](self, rule, self.domain.states)

    def _junction(self, rule: Any, data: Sequence[State]) -> Quantities:
        self._other = _Noticed(self.domain.other_states)
        other = self._other if self.has_other else None
        return junction.quantities(_Source(self.diagram, rule, self.solver, data, other))

    def _answer(self, rule: Any, data: Sequence[State]) -> Quantities:
        """A failure to answer stops the path, so that its reason is kept."""
        found = self.solver(self.diagram, rule, data)
        setting = SimpleNamespace(diagram=self.diagram, solve=lambda *_: found)
        return calling(answer.quantities, aprsom=_APRSOM)(rule, data, setting)  # type: ignore[no-any-return]

    def _interaction(self, rule: Any, data: Sequence[State]) -> Quantities:
        """An equilibrium keeps its fluxes and its w. Any data that do are taken for one."""
        diagram, numbers, n = self.diagram, self.diagram.numbers, self.domain.shape.n
        shares = [*rule.priority, *(x for row in rule.distribution for x in row if not self.has_zeros)]
        if not all(share > 0 for share in shares):
            numbers.skip()
        flows = self.solver.flows(diagram, rule, data)
        if not (
            all(q == state.q for q, state in zip((*flows.incoming, *flows.outgoing), data, strict=True))
            and all(flows.mix(j) == state.w for j, state in enumerate(data[n:]))
        ):
            numbers.skip()
        self.wave = road = numbers.either("the wave's road", len(data))
        state, wave = data[road], self.domain.wave_states[road]
        if (
            diagram.ask("obstacles_in" if road < n else "obstacles_out", state.rho, state.w, wave.rho, wave.w)
            != 0
        ):
            numbers.skip()
        before = Solution(tuple(data), n, self.solver.hbar(diagram, rule, data))
        event = calling(send_wave, obstacle=lambda *_: None)(diagram, rule, before, road, wave, self.solver)
        return interaction.quantities(diagram, rule, event)


_APRSOM = OnAprsom(aprsom)
SUBJECTS: dict[str, Callable[[Scene, Any, Sequence[State]], Quantities]] = {
    "junction": Scene._junction,
    "answer": Scene._answer,
    "interaction": Scene._interaction,
}
