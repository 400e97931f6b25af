"""The solutions that a witness about a junction leads to, as numbers ready to be shown."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

from cases.scenario import Scenario, read_scenario
from model.aprsom import aprsom
from model.errors import InputError
from model.flux.choice import diagram_of, rigorously
from model.flux.diagram import Diagram, State
from model.flux.spec import ONLY_W
from model.interaction import Interaction
from model.junction import Solution
from model.numbers.backend import Backend, Real
from model.numbers.exact import EXACT
from model.numbers.reading import read_number
from model.numbers.rounded import FLOAT
from model.numbers.simplest import as_exact
from reports.solutions import solution_json, state_json
from reports.typeset.numbers import Number, sketch

Road = dict[str, Number]

_BEFORE, _AFTER = "Before the wave", "After the wave"
_TITLES = {"after": "The solution", "other": "The solution for the other data", "aprsom": "APRSOM's solution"}


class Sketcher:
    """One for each case, whose states recur from table to table."""

    def __init__(self, diagram: Diagram) -> None:
        self.diagram = diagram
        self._seen: dict[int, tuple[Real, Number]] = {}

    def describe(self, value: Real) -> Number:
        if id(value) not in self._seen:
            self._seen[id(value)] = value, sketch(value, self.diagram.numbers)
        return self._seen[id(value)][1]

    def roads(self, states: Sequence[State]) -> list[Road]:
        return [state_json(state, self) for state in states]

    def limits(self, data: Sequence[State], ws: Sequence[Real], n: int) -> list[Number]:
        def limit(k: int, state: State) -> Real:
            road = self.diagram.with_lanes(state.lanes)
            return road.demand(state) if k < n else road.supply(ws[k], state.v)

        return [self.describe(limit(k, state)) for k, state in enumerate(data)]

    def stage(self, title: str, data: Sequence[State], solution: Solution) -> "Stage":
        limits = self.limits(data, [state.w for state in solution.states], solution.n)
        return Stage(title, self.roads(data), solution_json(solution, self), limits)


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
    given_wave: Road
    stages: list[Stage]

    @property
    def wave_road(self) -> int | None:
        return self.scenario.wave[0] if self.scenario.wave else None


def value(number: Number) -> float:
    return float(number["decimal"])


def w_of(road: Road) -> float:
    """A witness on a first-order model records none."""
    return value(road["w"]) if "w" in road else float(ONLY_W)


def solve(case: dict[str, Any], exact: bool = True) -> Solved:
    """APRSOM is run again. Another solver never is: its answer is the one that the witness records.

    Without `exact`, an interaction whose fluxes are no small fractions anyway is shown in floats.
    """
    scenario = _scenario(case)
    return rigorously(scenario.model, partial(_solved, case, scenario, exact))


def _solved(case: dict[str, Any], scenario: Scenario, exact: bool, numbers: Backend) -> Solved:
    diagram = diagram_of(scenario.model, numbers)
    sketcher, data = Sketcher(diagram), {"after": scenario.states(diagram)}
    if "other" in case:
        data["other"] = _scenario(case | case["other"]).states(diagram)
    if case.get("solver", "aprsom") != "aprsom":
        shown = {key: sketcher.roads(states) for key, states in data.items()}
        stages = list(_recorded(scenario, shown, case.get("answer", {})))
    elif scenario.wave:
        stages = [] if exact else _in_floats(scenario)
        stages = stages or _interaction(sketcher, scenario.interact(diagram))
    else:
        stages = [
            sketcher.stage(_TITLES[key], states, aprsom(diagram, scenario.junction, states))
            for key, states in data.items()
        ]
    wave = {
        key: sketch(read_number(x), EXACT) for key, x in case.get("wave", {}).items() if key in ("rho", "w")
    }
    return Solved(scenario, sketcher.roads(data["after"]), wave, stages)


def _interaction(sketcher: Sketcher, event: Interaction) -> list[Stage]:
    before, after = (event.before.states, event.before), (event.data, event.after)
    return [sketcher.stage(_BEFORE, *before), sketcher.stage(_AFTER, *after)]


def _in_floats(scenario: Scenario) -> list[Stage]:
    diagram = diagram_of(scenario.model, FLOAT)
    with suppress(InputError, ArithmeticError):  # rounding can hide a weak wave
        event = scenario.interact(diagram)
        if any(as_exact(side.gamma).denominator > 10**4 for side in (event.before, event.after)):
            return _interaction(Sketcher(diagram), event)
    return []


def _recorded(scenario: Scenario, data: dict[str, list[Road]], answer: dict[str, Any]) -> Iterator[Stage]:
    if scenario.wave and "before" in answer:
        before, road = answer["before"]["roads"], scenario.wave[0]
        arriving = [*before[:road], answer["wave"], *before[road + 1 :]]
        calls = [(_BEFORE, before, answer["before"]), (_AFTER, arriving, answer["after"])]
    else:
        calls = [
            (_TITLES[key], data.get(key, data["after"]), answer[key]) for key in _TITLES if key in answer
        ]
    diagram = diagram_of(scenario.model, FLOAT)
    for title, roads, solution in calls:
        wide = zip(map(diagram.with_lanes, scenario.lanes), roads, strict=True)
        states = [own.state(value(road["rho"]), w_of(road)) for own, road in wide]
        ws = [min(max(w_of(road), diagram.w_low), diagram.w_high) for road in solution["roads"]]
        yield Stage(title, roads, solution, Sketcher(diagram).limits(states, ws, scenario.junction.shape.n))


def _scenario(case: dict[str, Any]) -> Scenario:
    keys = ("model", "incoming", "outgoing", "junction", "wave")
    return read_scenario({key: case[key] for key in keys if key in case})
