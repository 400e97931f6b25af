"""The solutions that a witness about a junction leads to, as numbers ready to be shown."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from cases.scenario import Scenario, read_scenario
from model.aprsom import aprsom
from model.flux.choice import diagram_of, rigorous_numbers
from model.flux.diagram import Diagram, State
from model.junction import Solution
from model.numbers.backend import Backend, Real
from model.numbers.rounded import FLOAT
from reports.blocks import Number
from reports.solutions import solution_json, state_json
from reports.typeset.numbers import sketch

Road = dict[str, Number]


class Sketcher(NamedTuple):
    numbers: Backend

    def describe(self, value: Real) -> Number:
        return sketch(value, self.numbers)


class Stage(NamedTuple):
    """One call of a solver. `solution` has the form of `solve --json`."""

    title: str
    data: list[Road]
    solution: dict[str, Any]
    limits: list[Number]
    """The demand of each incoming road, then the supply of each outgoing one."""


@dataclass(frozen=True)
class Solved:
    scenario: Scenario
    given: list[Road]
    stages: list[Stage]

    @property
    def wave_road(self) -> int | None:
        return self.scenario.wave[0] if self.scenario.wave else None


def value(number: Number) -> float:
    return float(number["decimal"])


def _limits(diagram: Diagram, data: Sequence[State], ws: Sequence[Real], n: int) -> list[Number]:
    found = [diagram.demand(s) if k < n else diagram.supply(ws[k], s.v) for k, s in enumerate(data)]
    return [sketch(limit, diagram.numbers) for limit in found]


def _roads(diagram: Diagram, states: Sequence[State]) -> list[Road]:
    return [state_json(state, Sketcher(diagram.numbers)) for state in states]


def _computed(title: str, diagram: Diagram, data: Sequence[State], solution: Solution) -> Stage:
    limits = _limits(diagram, data, [state.w for state in solution.states], solution.n)
    return Stage(title, _roads(diagram, data), solution_json(solution, Sketcher(diagram.numbers)), limits)


def _recorded(title: str, scenario: Scenario, data: list[Road], solution: dict[str, Any]) -> Stage:
    diagram = diagram_of(scenario.model, FLOAT)
    states = [diagram.state(value(road["rho"]), value(road["w"])) for road in data]
    ws = [min(max(value(road["w"]), diagram.w_low), diagram.w_high) for road in solution["roads"]]
    return Stage(title, data, solution, _limits(diagram, states, ws, scenario.junction.shape.n))


def solve(case: dict[str, Any]) -> Solved:
    """APRSOM is run again. Another solver never is: its answer is the one that the witness records."""
    scenario = _scenario(case)
    diagram = diagram_of(scenario.model, rigorous_numbers(scenario.model))
    data = {"after": scenario.states(diagram)}
    if "other" in case:
        data["other"] = _scenario(case | case["other"]).states(diagram)
    titles = {
        "after": "The solution",
        "other": "The solution for the other data",
        "aprsom": "APRSOM's solution",
    }
    given, answer = _roads(diagram, data["after"]), case.get("answer", {})
    if case.get("solver", "aprsom") != "aprsom" and scenario.wave and "before" in answer:
        before, road = answer["before"]["roads"], scenario.wave[0]
        arriving = [*before[:road], answer["wave"], *before[road + 1 :]]
        stages = [
            _recorded("Before the wave", scenario, before, answer["before"]),
            _recorded("After the wave", scenario, arriving, answer["after"]),
        ]
    elif case.get("solver", "aprsom") != "aprsom":
        stages = [
            _recorded(title, scenario, _roads(diagram, data.get(key, data["after"])), answer[key])
            for key, title in titles.items()
            if key in answer
        ]
    elif scenario.wave:
        event = scenario.interact(diagram)
        stages = [
            _computed("Before the wave", diagram, event.before.states, event.before),
            _computed("After the wave", diagram, event.data, event.after),
        ]
    else:
        stages = [
            _computed(titles[key], diagram, states, aprsom(diagram, scenario.junction, states))
            for key, states in data.items()
        ]
    return Solved(scenario, given, stages)


def _scenario(case: dict[str, Any]) -> Scenario:
    keys = ("model", "incoming", "outgoing", "junction", "wave")
    return read_scenario({key: case[key] for key in keys if key in case})
