"""What `track` prints, and its CSV files."""

import csv
import io
from collections.abc import Iterable, Sequence
from typing import Any

from cases.first_order import as_shown
from cases.ripple_trains import growth
from model.numbers.algebraic import Algebraic
from model.numbers.backend import Backend, Real
from model.numbers.notation import MAX_ELIMINATED_DEGREE, decimal_text, weight
from model.tracking.history import History
from model.tracking.returning import ReturningWave
from model.tracking.series import Sample
from reports.solutions import columns, lanes_json, short, signs_in
from reports.text import counted

_STATE = ("rho", "w", "v", "q")
_SHOWN = 40


def _described(value: Real, numbers: Backend) -> dict[str, str]:
    """The closed form of a number of high degree runs to megabytes, so only its digits are given."""
    if isinstance(value, Algebraic) and weight(value)[0] > MAX_ELIMINATED_DEGREE:
        return {"decimal": decimal_text(value)}
    return numbers.describe(value)


def history_json(history: History, returning: Sequence[ReturningWave]) -> dict[str, Any]:
    numbers, roads, stop = history.diagram.numbers, history.network.roads, history.stopped
    data = {
        "time": _described(history.time, numbers),
        "stopped": stop and {"limit": stop.limit, "message": stop.message},
        "events": history.events,
        "fronts": len(history.fronts),
        "roads": [road.name for road in roads],
        **lanes_json([road.data.states[0] for road in roads]),
        "profiles": [
            [
                {"distance": _described(distance, numbers)}
                | {name: _described(getattr(state, name), numbers) for name in _STATE}
                for distance, state in road.outward(profile)
            ]
            for road, profile in zip(roads, history.profiles, strict=True)
        ],
        "returning": [_returning_json(wave, history) for wave in returning],
    }
    return as_shown(data, history.diagram.model.spec)


def _returning_json(wave: ReturningWave, history: History) -> dict[str, Any]:
    return {
        "road": wave.front.road + 1,
        "junction": history.network.nodes[wave.node].name,
        "side": wave.side,
        "kind": wave.front.kind,
        "order": wave.order,
        "roots": len(wave.roots),
        **{
            name: _described(getattr(wave, name), wave.numbers)
            for name in ("t_o", "t_a", "delta_q", "tv_tree")
        },
    }


def history_text(data: dict[str, Any]) -> str:
    counts = f"{counted(data['events'], 'event')}, {counted(data['fronts'], 'front')}"
    sections = [f"At t = {short(data['time'])}, after {counts}"]
    widths = [f", lanes = {lanes}" for lanes in data.get("lanes", ())] or [""] * len(data["roads"])
    for name, width, profile in zip(data["roads"], widths, data["profiles"], strict=True):
        signs = {"distance": "from distance"} | signs_in(profile[0])
        rows = [[short(piece[key]) for key in signs] for piece in profile]
        sections.append(_listing(f"Road {name}{width}", list(signs.values()), rows))
    signs = {"t_o": "t_o", "t_a": "t_a", "delta_q": "δQ"}
    signs |= {"tv_tree": "TV_tree"} if "w" in data["profiles"][0][0] else {}
    rows = [
        [data["roads"][wave["road"] - 1], f"{wave['side']} {wave['kind']}", str(wave["order"])]
        + [short(wave[key]) for key in signs]
        for wave in data["returning"]
    ]
    heads = ["road", "kind", "order", *signs.values()]
    sections.append(_listing("Returning waves", heads, rows) if rows else "No wave returns.")
    return "\n\n".join(sections)


def growth_text(history: History) -> str:
    found = growth(history)
    return (
        f"TV of ρ and y: {found.tv_data:.4g} in the data, {found.tv:.4g} at the end. "
        f"TV_w: {found.tv_w:.4g}. TV(Γ): {found.tv_gamma:.4g}."
    )


def _listing(title: str, heads: list[str], rows: list[list[str]]) -> str:
    more = [f"and {len(rows) - _SHOWN:,} more; --json and --out give all"] if len(rows) > _SHOWN else []
    return "\n".join([title, *columns([heads, *rows[:_SHOWN]]), *more])


def profiles_csv(data: dict[str, Any]) -> str:
    keys = list(data["profiles"][0][0])
    rows = (
        [road, *(piece[key]["decimal"] for key in keys)]
        for road, profile in enumerate(data["profiles"], 1)
        for piece in profile
    )
    return _csv(["road", *keys], rows)


def functionals_csv(series: Sequence[Sample], junctions: int, with_w: bool = True) -> str:
    heads = [f"{name}_{k}" for name in ("gamma", "hbar") for k in range(1, junctions + 1)]
    rows = ([s.time, *s.gamma, *s.hbar, s.tv_q, *[s.tv_w] * with_w] for s in series)
    return _csv(["time", *heads, "tv_q", *["tv_w"] * with_w], rows)


def _csv(heads: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([heads, *rows])
    return text.getvalue()
