"""Several models side by side, as one Markdown table."""

from collections.abc import Sequence
from typing import NamedTuple

from reports.model_summary import Hypothesis
from reports.summary import table_row
from reports.text import listed

COLUMNS = ("model", "H1 to H6", "κ", "APRSOM is Lipschitz continuous")
_ANSWERS = {"proved": "yes", "refuted": "no", "survived": "not proved, and no jump found"}


class Entry(NamedTuple):
    name: str
    hypotheses: Sequence[Hypothesis]
    kappa: str
    continuity: str
    """The verdict on `node.continuity`, or why there is none."""


def heading() -> str:
    return "\n".join(map(table_row, (COLUMNS, ["---"] * len(COLUMNS))))


def row(entry: Entry) -> str:
    continuity = _ANSWERS.get(entry.continuity, entry.continuity)
    return table_row((entry.name, _hypotheses(entry.hypotheses), entry.kappa, continuity))


def _hypotheses(found: Sequence[Hypothesis]) -> str:
    failed = [name for name, _, verdict, _ in found if verdict == "refuted"]
    still_open = [name for name, _, verdict, _ in found if verdict not in ("proved", "refuted")]
    parts = [f"{listed(failed)} fail{'s' * (len(failed) == 1)}"] if failed else []
    parts += [f"{listed(still_open)} open"] if still_open else []
    rest = len(found) - len(failed) - len(still_open)
    return "; ".join([*parts, *["the rest hold"] * bool(rest)]) if parts else "all hold"
