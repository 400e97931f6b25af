"""The solvers that ship beside APRSOM."""

from collections.abc import Sequence
from dataclasses import replace

from model.aprsom import aprsom
from model.flux.diagram import Diagram, State
from model.junction import Junction, Solution
from verify.solvers.problem import Problem, Reader


def strict(diagram: Diagram, junction: Junction, states: Sequence[State]) -> Solution:
    """Strict priority: the fluxes stay on the priority line, whatever the junction's mode."""
    return aprsom(diagram, replace(junction, mode="strict"), states)


def proportional(diagram: Diagram, junction: Junction, states: Sequence[State]) -> Solution:
    """Priorities in proportion to the demands: each road sends the same share of its own."""
    problem, numbers = Problem(diagram, junction, tuple(states)), diagram.numbers
    share = numbers.number(1)
    for j in range(len(problem.outgoing)):
        q, w = problem.inflow(j, problem.demands)
        if not numbers.is_zero(q):
            share = numbers.minimum(share, problem.supply(j, w) / q)
    return Reader(problem).solution([(share * demand,) for demand in problem.demands])
