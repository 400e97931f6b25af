"""A case at a junction: its data, the solver's steps, and pictures of both."""

from collections.abc import Iterator
from math import isclose

from cases.cells import Regime
from cases.first_order import as_shown
from reports.blocks import Beside, Block, Heading, Line, Table, in_full
from reports.explain.diagrams import state_diagrams
from reports.explain.plane import planes
from reports.explain.stages import Road, Solved, Stage, value, w_of
from reports.solutions import with_lanes
from reports.text import listed
from reports.typeset.numbers import lowered


def data_blocks(solved: Solved) -> Iterator[Block]:
    junction, road = solved.scenario.junction, solved.wave_road
    n, outgoing = junction.shape.n, junction.shape.outgoing
    named = [(_road_name(k, n), state) for k, state in enumerate(solved.given)]
    if road is not None and solved.stages:
        named.append(("wave", solved.stages[1].data[road] | solved.given_wave))
    elif solved.stages:
        others = enumerate(zip(solved.given, solved.stages[-1].data, strict=True))
        named += [(f"{k + 1}, other data", new) for k, (old, new) in others if not _same(old, new)]
    signs = _signs(solved, "rho", "w", "v", "q")
    states: list[list[Line]] = [
        [name, *(s[key] if key in ("v", "q") else in_full(s[key]) for key in signs)] for name, s in named
    ]
    lanes = solved.scenario.lanes
    heads, *states = with_lanes([["road", *signs.values()], *states], None if set(lanes) == {1} else lanes)
    shares = [
        [str(i), str(p), *map(str, row)]
        for i, (p, row) in enumerate(zip(junction.priority, junction.distribution, strict=True), 1)
    ]
    yield Beside(
        [
            Table(heads, states, "The states"),
            Table(["from", "priority p", *(f"α to {j}" for j in outgoing)], shares, "The junction"),
        ]
    )
    if junction.mode == "strict":
        yield "The priority is strict: the solver stops after Step 1."
    if road is not None and solved.stages:
        yield _story(solved, road)


def _signs(solved: Solved, *keys: str) -> dict[str, str]:
    """The heading of each of these entries of a state that the case has."""
    return as_shown({key: "ρ" if key == "rho" else key for key in keys}, solved.scenario.model)


def _road_name(road: int, n: int) -> str:
    return f"{road + 1}\xa0{'in' if road < n else 'out'}"


def _same(a: Road, b: Road) -> bool:
    return all(abs(x - y) <= 1e-11 * x for x, y in ((value(a["rho"]), value(b["rho"])), (w_of(a), w_of(b))))


def _story(solved: Solved, road: int) -> str:
    before, after = solved.stages
    n = solved.scenario.junction.shape.n
    settled = all(map(_same, solved.given, before.data))
    text = (
        "These states are an equilibrium"
        if settled
        else "The solver first turns these states into an equilibrium"
    )
    if bindings := [[r - 1 for r in step["binding"]] for step in before.solution["steps"]]:
        early, last = tuple(r for step in bindings[:-1] for r in step), bindings[-1]
        case = Regime(early, tuple(r for r in last if r < n), tuple(r for r in last if r >= n), n).case
        if len(case) == 1:
            text += f" of Case {case}"
        elif case:
            text += f" on the boundary between Cases {listed(case)}"
    if solved.scenario.model.first_order:
        return f"{text}. Then a wave arrives on road {road + 1}."
    changes = "ρ and w" if not isclose(*(w_of(s.data[road]) for s in (before, after))) else "ρ alone"
    return f"{text}. Then a wave that changes {changes} arrives on road {road + 1}."


def solution_blocks(solved: Solved) -> Iterator[Block]:
    n = solved.scenario.junction.shape.n
    if any(stage.solution["steps"] for stage in solved.stages):
        yield Heading("APRSOM's steps")
        yield (
            "The fluxes qᵢ = pᵢh grow with h. Each road would stop them at its own h: an incoming road at "
            "its demand, and an outgoing road at its supply. The smallest h binds."
        )
        yield Beside([_steps(stage, n) for stage in solved.stages if stage.solution["steps"]])
    if solved.stages:
        yield Heading("The states at the junction")
        yield "The last column has the demand d of an incoming road, and the supply s of an outgoing one."
        yield Beside([_states(solved, stage) for stage in solved.stages])
        yield Heading("Pictures")
        yield Beside([*planes(solved), *state_diagrams(solved)])


def _steps(stage: Stage, n: int) -> Table:
    rows: list[list[Line]] = []
    for count, step in enumerate(stage.solution["steps"], 1):
        for place, limit in enumerate(step["limits"]):
            road = limit["road"]
            binds = f"{'demand' if road <= n else 'supply'} binds" * (road in step["binding"])
            rows.append([str(count) * (place == 0), f"h{lowered(road)}", limit["h"], binds])
    return Table(["step", "limit", "value", ""], rows, stage.title)


def _states(solved: Solved, stage: Stage) -> Table:
    n, signs = solved.scenario.junction.shape.n, _signs(solved, "rho", "w", "q")
    rows: list[list[Line]] = [
        [_road_name(k, n), *(road[key] for key in signs), limit]
        for k, (road, limit) in enumerate(zip(stage.solution["roads"], stage.limits, strict=True))
    ]
    blanks = [""] * (len(signs) - 1)
    rows += [[sign, *blanks, stage.solution[key], ""] for sign, key in (("Γ", "gamma"), ("h̄", "hbar"))]
    return Table(["road", *signs.values(), "d or s"], rows, stage.title)
