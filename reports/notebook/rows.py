"""Results as the rows of a table, in floats and text. Roads count from 0, as elsewhere in Python."""

from collections.abc import Iterable
from typing import Any

from model.display import Shown, Tabular, rows_of
from model.flux.diagram import State
from model.interaction import Interaction
from model.junction import Solution
from model.tracking.history import History
from reports.document import Document, Result

Row = dict[str, Any]

_VERDICT = ("claim", "model", "shape", "solver", "verdict", "as_expected", "summary", "witness")


def rows(results: Shown | Iterable[Shown]) -> list[Row]:
    """The table of one result, or one row for each of several. `pandas.DataFrame` takes it."""
    if isinstance(results, Tabular):
        return rows_of(results)
    return [_row(result) for result in ([results] if isinstance(results, Shown) else results)]


def _row(result: Shown) -> Row:
    if isinstance(result, Result):
        return {name: getattr(result, name) for name in _VERDICT}
    if not isinstance(result, Shown):
        raise TypeError(f"expected a result of the API, found a {type(result).__name__}")
    return result._row()


def _state(state: State, prefix: str = "") -> Row:
    return {prefix + name: float(x) for name, x in state._summary().items() if name != "lanes"}


@rows_of.register
def _roads(solution: Solution) -> list[Row]:
    is_wide = any(state.lanes != 1 for state in solution.states)
    return [
        {"road": k, "side": "incoming" if k < solution.n else "outgoing"}
        | _state(state)
        | ({"lanes": float(state.lanes)} if is_wide else {})
        for k, state in enumerate(solution.states)
    ]


@rows_of.register
def _before_and_after(event: Interaction) -> list[Row]:
    return [{"stage": stage} | row for stage in ("before", "after") for row in _roads(getattr(event, stage))]


@rows_of.register
def _fronts(history: History) -> list[Row]:
    return [_row(f) | _state(f.left, "left_") | _state(f.right, "right_") for f in history.fronts]


@rows_of.register
def _verdicts(document: Document) -> list[Row]:
    return [_row(result) for result in document.results]
