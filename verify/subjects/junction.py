"""Any data at a junction and the solver's answer; for (P1) and continuity, second data under `other`."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import Any

from cases.fields import table
from cases.scenario import read_scenario
from model.errors import InputError, located
from model.flux.diagram import Diagram, State
from model.junction import Junction, Solver
from model.riemann import direction, riemann
from model.shape import Shape
from verify.solvers.flows import Flows, flows_of
from verify.solvers.foreign import ForeignSolver
from verify.subjects import Case, Quantities, Setting
from verify.subjects.flows import flow_recipes
from verify.subjects.jumps import directions as directions
from verify.subjects.roads import Recipes, junction_recipes, per_road, state_recipes


def wrong_waves(diagram: Diagram, left: State, right: State, incoming: bool) -> int:
    """How many waves between the two states fail to leave the junction."""
    return sum(direction(diagram, wave) != (-1 if incoming else 1) for wave in riemann(diagram, left, right))


def distance(diagram: Diagram, solver: Solver, one: Sequence[State], other: Sequence[State]) -> Any:
    """The sum of |Δρ| + |Δw|, less the terms that the solver's own rounding explains."""
    numbers, floats = diagram.numbers, solver.floats if isinstance(solver, ForeignSolver) else None
    pairs = [pair for a, b in zip(one, other, strict=True) for pair in ((a.rho, b.rho), (a.w, b.w))]
    if floats:
        pairs = [(x, y) for x, y in pairs if abs(float(x - y)) > 2 * floats.tolerance * abs(float(y))]
    return sum((abs(numbers.difference(x, y)) for x, y in pairs), diagram.zero)


@dataclass
class Source:
    diagram: Diagram
    junction: Junction
    solver: Solver
    data: Sequence[State]
    other_data: Sequence[State] | None = None

    @cached_property
    def answer(self) -> list[State]:
        """Speeds and fluxes are worked out afresh from (ρ̂, ŵ): the solver's word is not taken for them."""
        states = self.solver(self.diagram, self.junction, self.data).states
        return [self.road(k).state(s.rho, s.w) for k, s in enumerate(states)]

    def road(self, k: int) -> Diagram:
        return self.diagram.with_lanes(self.data[k].lanes)

    @cached_property
    def flows(self) -> Flows:
        return flows_of(self.solver, self.diagram, self.junction, self.data)

    @cached_property
    def other(self) -> "Source":
        return replace(self, data=self.other_data or self.data, other_data=None)

    def distance(self, states: Sequence[State]) -> Any:
        return distance(self.diagram, self.solver, self.answer, states)

    def wrong_waves(self, incoming: bool) -> Any:
        n, diagram = self.junction.shape.n, self.diagram
        pairs = (
            zip(self.data[:n], self.answer, strict=False)
            if incoming
            else zip(self.answer[n:], self.data[n:], strict=True)
        )
        return diagram.numbers.number(sum(wrong_waves(diagram, *pair, incoming) for pair in pairs))

    def is_good(self, road: int, own_w: bool) -> bool:
        """Defs. 3.5 and 3.10, with reading 9."""
        datum = self.data[road]
        if road < self.junction.shape.n:
            return self.diagram.congestion(datum) >= 0
        w = datum.w if own_w else self.answer[road].w
        return self.diagram.congestion(self.diagram.state_at_speed(w, datum.v)) <= 0

    def same_bad_data(self, own_w: bool) -> bool:
        if self.other_data is None:
            return False
        compare = self.diagram.numbers.compare
        return all(
            compare(a.w, b.w) == 0
            and (
                compare(a.rho, b.rho) == 0 or (self.is_good(road, own_w) and self.other.is_good(road, own_w))
            )
            for road, (a, b) in enumerate(zip(self.data, self.other_data, strict=True))
        )


@cache
def recipes(shape: Shape) -> Recipes:
    return {
        **junction_recipes(shape),
        **state_recipes(shape, "", lambda s: s.data),
        **state_recipes(shape, "h", lambda s: s.answer),
        **per_road("d", shape.incoming, lambda i, s: s.diagram.demand(s.data[i])),
        **per_road("qmax", [*shape.incoming, *shape.outgoing], lambda r, s: s.road(r).q_max(s.data[r].w)),
        **flow_recipes(shape),
        "wrong_waves_incoming": lambda s: s.wrong_waves(incoming=True),
        "wrong_waves_outgoing": lambda s: s.wrong_waves(incoming=False),
        "repeat_distance": lambda s: s.distance(replace(s, data=s.answer).answer),
        "other_distance": lambda s: s.distance(s.other.answer),
        "same_bad_data": lambda s: s.same_bad_data(own_w=False),
        "same_bad_data_own_w": lambda s: s.same_bad_data(own_w=True),
    }


def quantities(source: Source) -> Quantities:
    return Quantities(recipes(source.junction.shape), source)


def observe(case: Case, setting: Setting) -> list[Quantities]:
    diagram = setting.diagram
    fields = {key: value for key, value in case.items() if key != "other"} | {"model": setting.model}
    scenario, other = read_scenario(fields), None
    if "other" in case:
        with located("other"):
            other = read_scenario(fields | table(case["other"], ("incoming", "outgoing"))).states(diagram)
            if tuple(state.lanes for state in other) != scenario.lanes:
                raise InputError("its roads must have the same lanes as those of the first data")
    return [quantities(Source(diagram, scenario.junction, setting.solve, scenario.states(diagram), other))]
