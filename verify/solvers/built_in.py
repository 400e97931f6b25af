"""The solvers that ship beside APRSOM."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from model.aprsom import aprsom
from model.flux.diagram import Diagram, State
from model.junction import Junction, Solution
from model.numbers.backend import Real
from verify.solvers import node_models
from verify.solvers.flows import Flows
from verify.solvers.problem import Problem, Reader


def strict(diagram: Diagram, junction: Junction, states: Sequence[State]) -> Solution:
    """Strict priority: the fluxes stay on the priority line, whatever the junction's mode."""
    return aprsom(diagram, replace(junction, mode="strict"), states)


@dataclass(frozen=True)
class OfTheProtocol:
    """A function of the protocol as a `Solver`. It is ours, so it needs no process of its own."""

    function: Callable[[Problem], Sequence[Real]]

    def flows(self, diagram: Diagram, junction: Junction, states: Sequence[State]) -> Flows:
        problem = Problem(diagram, junction, tuple(states))
        return Flows(problem, [(q,) for q in self.function(problem)])

    def __call__(self, diagram: Diagram, junction: Junction, states: Sequence[State]) -> Solution:
        flows = self.flows(diagram, junction, states)
        return Reader(flows.problem).solution(flows.answer)


proportional = OfTheProtocol(node_models.proportional)
soft = OfTheProtocol(node_models.soft)
max_flux = OfTheProtocol(node_models.max_flux)
