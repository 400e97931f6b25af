"""Any data at a junction: whether the solver answers, and how far its answer lies from APRSOM's."""

from collections.abc import Sequence
from contextlib import suppress

from cases.scenario import read_scenario
from model.aprsom import aprsom
from model.flux.diagram import State
from model.junction import Junction
from verify.solvers.answers import NoAnswer
from verify.subjects import Case, Quantities, Setting
from verify.subjects.junction import distance


def quantities(junction: Junction, data: Sequence[State], setting: Setting) -> Quantities:
    """`answered` is false where the solver gives no answer; only `failures` has a value then."""
    diagram, answer = setting.diagram, None
    numbers = diagram.numbers
    with suppress(NoAnswer):
        answer = setting.solve(diagram, junction, data).states

    def from_aprsom(states: Sequence[State]) -> object:
        return distance(diagram, setting.solve, states, aprsom(diagram, junction, data).states)

    recipes = {
        "answered": lambda states: states is not None,
        "failures": lambda states: numbers.number(int(states is None)),
        "aprsom_distance": from_aprsom,
    }
    return Quantities(recipes, answer)


def observe(case: Case, setting: Setting) -> list[Quantities]:
    scenario = read_scenario(case | {"model": setting.model})
    return [quantities(scenario.junction, scenario.states(setting.diagram), setting)]
