"""A history as the blocks of a page: for a witness in the report, and for `track --out`."""

from collections.abc import Sequence
from typing import Any

from cases.first_order import as_shown
from cases.network import read_problem
from model.flux.choice import diagram_of, rigorous_numbers
from model.tracking.history import History
from model.tracking.returning import ReturningWave, returning_waves
from model.tracking.series import samples
from reports.blocks import Beside, Block, Heading, Line, Table
from reports.figures.scene import Figure
from reports.solutions import lanes_json, with_lanes
from reports.tracks.figures import eventful_time, functionals, space_time
from reports.typeset.numbers import sketch

_LISTED = 200


def strongest(returning: Sequence[ReturningWave]) -> ReturningWave | None:
    """The wave that raises the flux next to its junction most."""
    return max(returning, key=lambda wave: float(wave.delta_q), default=None)


def explain_history(witness: dict[str, Any]) -> list[Block]:
    """The data of a witness, and what becomes of them. A user's solver is never loaded here."""
    problem = read_problem(witness)
    diagram = diagram_of(problem.model, rigorous_numbers(problem.model))
    history = problem.track(diagram)
    step, until = (diagram.numbers.describe(diagram.numbers.number(x)) for x in (problem.step, problem.until))
    blocks: list[Block] = [
        data_table(history),
        *_junction_tables(history),
        (
            "Fronts are followed up to t = ",
            until,
            ". V jumps by at most ",
            step,
            " across a rarefaction front.",
        ),
    ]
    if witness.get("solver", "aprsom") != "aprsom":
        return [*blocks, "To draw this history, give the witness and its solver to `track --out DIR`."]
    returning, end = returning_waves(history), eventful_time(history)
    places = sorted({front.road for front in history.fronts})
    roads = [space_time(history, road, strongest(returning), end) for road in places]
    over_time = functionals(history, samples(history, float), end)
    return blocks + story(history, returning, roads, list(over_time.values()))


def story(
    history: History, returning: Sequence[ReturningWave], roads: list[Figure], over_time: list[Figure]
) -> list[Block]:
    return [
        Heading("Fronts"),
        Beside(roads),
        _returning_table(history, returning) if returning else "No wave returns to a junction.",
        Heading("Functionals"),
        Beside(over_time),
    ]


def data_table(history: History) -> Table:
    numbers = history.diagram.numbers
    signs = as_shown({"rho": "ρ", "w": "w", "v": "V", "q": "Q"}, history.diagram.model.spec)
    rows: list[list[Line]] = [
        [road.name, sketch(distance, numbers), *(sketch(getattr(state, name), numbers) for name in signs)]
        for road in history.network.roads
        for distance, state in road.outward(road.data)
    ]
    caption = "The data. Each state holds from its distance outward." + _cut(rows)
    lanes = lanes_json([state for road in history.network.roads for state in road.data.states]).get("lanes")
    heads, *rows = with_lanes([["road", "distance", *signs.values()], *rows], lanes)
    return Table(heads, rows[:_LISTED], caption)


def _junction_tables(history: History) -> list[Table]:
    names = [road.name for road in history.network.roads]
    return [
        Table(
            ["from road", "priority", *(f"share to road {names[road]}" for road in node.outgoing)],
            [
                [names[road], str(priority), *map(str, shares)]
                for road, priority, shares in zip(
                    node.incoming, node.junction.priority, node.junction.distribution, strict=True
                )
            ],
            f"The junction, in {node.junction.mode} mode.",
        )
        for node in history.network.nodes
    ]


def _returning_table(history: History, returning: Sequence[ReturningWave]) -> Table:
    signs = {"t_o": "tₒ", "t_a": "tₐ", "delta_q": "δQ", "tv_tree": "TV of the tree"}
    signs = as_shown(signs, history.diagram.model.spec)
    rows: list[list[Line]] = []
    for wave in returning[:_LISTED]:
        numbers = [sketch(getattr(wave, name), wave.numbers) for name in signs]
        road = history.network.roads[wave.front.road]
        rows.append([road.name, f"{wave.side} {wave.front.kind}", str(wave.order), *numbers])
    caption = "Returning waves. δQ is the change in the flux next to the junction." + _cut(returning)
    return Table(["road", "kind", "order", *signs.values()], rows, caption)


def _cut(entries: Sequence[object]) -> str:
    return f" These are the first {_LISTED} of {len(entries):,}." if len(entries) > _LISTED else ""
