"""Any data at a junction: whether the solver answers, and how far its answer lies from APRSOM's."""

from collections.abc import Sequence
from contextlib import suppress

from cases.scenario import read_scenario
from model.aprsom import aprsom
from model.flux.diagram import State
from model.junction import Junction
from verify.solvers.answers import NoAnswer
from verify.subjects import Case, Quantities, Setting


def quantities(junction: Junction, data: Sequence[State], setting: Setting) -> Quantities:
    """`answered` is false where the solver gives no answer; only `failures` has a value then."""
    diagram, answer = setting.diagram, None
    numbers = diagram.numbers
    with suppress(NoAnswer):
        answer = setting.solve(diagram, junction, data).states

    def distance(states: Sequence[State]) -> object:
        pairs = zip(states, aprsom(diagram, junction, data).states, strict=True)
        return sum(
            abs(numbers.difference(a.rho, b.rho)) + abs(numbers.difference(a.w, b.w)) for a, b in pairs
        )

    recipes = {
        "answered": lambda states: states is not None,
        "failures": lambda states: numbers.number(int(states is None)),
        "aprsom_distance": distance,
    }
    return Quantities(recipes, answer)


def observe(case: Case, setting: Setting) -> list[Quantities]:
    scenario = read_scenario(case | {"model": setting.model})
    return [quantities(scenario.junction, scenario.states(setting.diagram), setting)]
