"""The dependency graph, ready for its template."""

from itertools import pairwise
from typing import Any

from reports.figures.layers import NODE_HEIGHT, NODE_WIDTH, layers
from reports.figures.scene import Point
from reports.findings.dependencies import dependencies, mended
from reports.findings.groups import HYPOTHESES, PROPERTIES, REPAIRED, TRANSVERSAL
from reports.findings.phrases import on, with_verdict
from reports.findings.survey import SIGNS, Entry, Survey, faults, tally, tally_text, weakest


def _own_entries(survey: Survey, name: str) -> list[Entry]:
    """A group of the paper is judged as printed, and for APRSOM at 2 × 2 if the run has that."""
    if name == "Thm. 5.3":
        return [e for part in PROPERTIES for e in _own_entries(survey, part)]
    entries = survey.groups.get(name, [])
    entries = [entry for entry in entries if entry.column.in_paper] or entries
    printed = [entry for entry in entries if entry.is_printed]
    return printed or entries


def _node(survey: Survey, name: str) -> dict[str, Any]:
    entries = _own_entries(survey, name)
    if not entries:
        return {"state": "open", "signs": "not decided", "words": "not decided by this run"}
    state: str = weakest(entries).result.verdict
    words = tally_text(entries)
    signs = " ".join(f"{SIGNS[verdict]}{count}" for verdict, count in tally(entries).items())
    if name in (HYPOTHESES, TRANSVERSAL) and state == "refuted":
        state, words = "unmet", f"not met by {on(with_verdict('refuted', entries))}"
    elif name == REPAIRED and state == "proved" and "vacuous" in tally(entries):
        state = "unmet"
    elif name == REPAIRED and state == "proved" and any(entry.result.w_range for entry in entries):
        words += ", for the range of w on which each model is transversal"
    elif state == "refuted" and faults(entries).keys() == {"misprint"}:
        state, words = "misprint", f"{words} (misprints only)"
    elif state == "refuted" and not faults(entries)["false"]:
        words += " (an omitted case, and no false line but misprints)"
    return {"state": state, "signs": signs, "words": words}


def _curve(route: list[Point]) -> str:
    half = NODE_HEIGHT / 2
    moves = []
    for (x0, y0), (x1, y1) in pairwise(route):
        middle = (y0 + y1) / 2
        bend = f"{x0:.0f},{y0 + half:.0f}C{x0:.0f},{middle:.0f} {x1:.0f},{middle - 4:.0f}"
        moves.append(f"{bend} {x1:.0f},{y1 - half - 4:.0f}")
    return "M" + "L".join(moves)


def graph(survey: Survey) -> dict[str, Any] | None:
    needs = dependencies(survey)
    if not any(needs.values()) or not any(column.in_paper for column in survey.columns):
        return None
    placed = layers(needs)
    nodes = {
        name: _node(survey, name) | {"at": placed.centres[name], "needs": used, "mends": mended(survey, name)}
        for name, used in needs.items()
    }
    edges = [
        {"path": _curve(route), "tip": route[-1], "broken": nodes[used]["state"] == "refuted"}
        for (used, _), route in placed.routes.items()
    ]
    return {"layers": placed, "nodes": nodes, "edges": edges, "box": (NODE_WIDTH, NODE_HEIGHT)}
