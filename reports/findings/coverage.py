"""How many interactions the searches tried in each cell of the case analysis."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from cases.cells import WAVES, cells, regimes
from model.shape import read_shape
from reports.findings.survey import Entry


class Square(NamedTuple):
    cases: int
    obstacle: str
    """Why no such wave reaches the junction in this case, if none does."""


Grid = dict[int, list[Square]]
"""For each road, a square for each of `WAVES`."""


def _counts(entries: Sequence[Entry]) -> Counter[tuple[str, str, str]]:
    """Claims share their cases, so a square takes the count of its best-searched claim, and not a sum."""
    most: Counter[tuple[str, str, str]] = Counter()
    for entry in entries:
        counts: dict[tuple[str, str, str], int] = {}
        for search in entry.result.searches if entry.statement.subject == "interaction" else ():
            for name, count in search.cells.items():
                if key := _square_of(name):
                    counts[key] = total = counts.get(key, 0) + count
                    if total > most[key]:
                        most[key] = total
    return most


@lru_cache(maxsize=8192)
def _square_of(cell: str) -> tuple[str, str, str] | None:
    parts = cell.split("/")
    return (parts[0].split(":")[0], parts[1], parts[2]) if len(parts) == 3 else None


def coverage(entries: Sequence[Entry]) -> dict[str, Grid]:
    """By case, for the entries of one column. Empty if none of them was searched cell by cell."""
    counts = _counts(entries)
    if not counts:
        return {}
    shape = read_shape(entries[0].column.shape)
    obstacles = defaultdict(list)
    for regime in regimes(shape):
        for cell in cells(regime, shape):
            obstacles[regime.case, str(cell.road + 1), cell.wave].append(cell.obstacle or "")

    def square(key: tuple[str, str, str]) -> Square:
        return Square(counts[key], min(obstacles.get(key, [""])))

    return {
        case: {road: [square((case, str(road), wave)) for wave in WAVES] for road in range(1, sum(shape) + 1)}
        for case in dict.fromkeys(case for case, _, _ in (*obstacles, *counts))
    }
