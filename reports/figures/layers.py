"""Place the nodes of a dependency graph in rows, each below all that it rests on."""

from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence
from itertools import pairwise
from statistics import mean
from typing import NamedTuple

from reports.figures.scene import Point

NODE_WIDTH, NODE_HEIGHT = 136, 42
_GAP, _LANE, _PITCH = 14, 8, 74


class Layers(NamedTuple):
    width: float
    height: float
    centres: dict[str, Point]
    routes: dict[tuple[str, str], list[Point]]
    """From what is used to what uses it, by way of a lane in each row between them."""


def _ancestors(needs: Mapping[str, Sequence[str]], name: str) -> set[str]:
    found, waiting = set(), list(needs[name])
    while waiting:
        if (other := waiting.pop()) not in found:
            found.add(other)
            waiting += needs[other]
    return found


def _direct(needs: Mapping[str, Sequence[str]]) -> dict[str, list[str]]:
    """Without the edges that longer paths imply, and without cycles, which grouping can bring."""
    kept: dict[str, list[str]] = {name: [] for name in needs}
    for name, used in needs.items():
        kept[name] = [other for other in used if name not in _ancestors(kept, other)]
    above = {name: _ancestors(kept, name) for name in kept}
    return {name: [a for a in used if not any(a in above[b] for b in used)] for name, used in kept.items()}


def layers(needs: Mapping[str, Sequence[str]]) -> Layers:
    direct, depth = _direct(needs), dict[str, int]()
    for name in sorted(direct, key=lambda name: len(_ancestors(direct, name))):
        depth[name] = max((depth[other] + 1 for other in direct[name]), default=0)
    for name in reversed(depth):  # down to just above its first use, which shortens the edges
        uses = [depth[user] for user in direct if name in direct[user]]
        depth[name] = min(uses) - 1 if uses and not direct[name] else depth[name]
    chains: dict[tuple[str, str], list[Hashable]] = {
        (a, b): [a, *((a, b, row) for row in range(depth[a] + 1, depth[b])), b]
        for b in direct
        for a in direct[b]
    }
    rows: list[list[Hashable]] = [
        [n for n in direct if depth[n] == k] for k in range(max(depth.values()) + 1)
    ]
    neighbours = defaultdict(list)
    for (a, _), chain in chains.items():
        for row, lane in enumerate(chain[1:-1], depth[a] + 1):
            rows[row].append(lane)
        for upper, lower in pairwise(chain):
            neighbours[upper].append(lower)
            neighbours[lower].append(upper)
    x = _settle(rows, neighbours)
    left = min(x.values()) - NODE_WIDTH / 2 - 3
    at = {key: (x[key] - left, k * _PITCH + NODE_HEIGHT / 2 + 3) for k, row in enumerate(rows) for key in row}
    return Layers(
        max(x.values()) - left + NODE_WIDTH / 2 + 3,
        (len(rows) - 1) * _PITCH + NODE_HEIGHT + 6,
        {name: at[name] for name in direct},
        {edge: [at[key] for key in chain] for edge, chain in chains.items()},
    )


def _settle(
    rows: list[list[Hashable]], neighbours: Mapping[Hashable, list[Hashable]]
) -> dict[Hashable, float]:
    """Sort each row by where its neighbours stand, a few times down and up."""
    x: dict[Hashable, float] = {}
    for row in (rows + rows[::-1]) * 4:
        wish = {key: mean([x[n] for n in neighbours.get(key, ()) if n in x] or [0.0]) for key in row}
        row.sort(key=wish.__getitem__)
        edge, packed = 0.0, {}
        for key in row:
            room = (NODE_WIDTH if isinstance(key, str) else _LANE) + _GAP
            packed[key], edge = edge + room / 2, edge + room
        x |= {key: place - edge / 2 for key, place in packed.items()}
    return x
