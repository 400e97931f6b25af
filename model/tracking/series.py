"""Γ, h̄, TV_Q and TV_w of equations (5.2) and (5.4) over time. All four are constant between events."""

from collections.abc import Callable, Iterator
from heapq import merge
from itertools import groupby
from typing import NamedTuple

from model.aprsom import hbar
from model.numbers.backend import Real
from model.tracking.history import Front, History, Passage


class Sample(NamedTuple):
    """The values from `time` to the next sample. Γ and h̄ have an entry for each junction."""

    time: Real
    gamma: tuple[Real, ...]
    hbar: tuple[Real, ...]
    tv_q: Real
    tv_w: Real


def samples(history: History, convert: Callable[[Real], Real] = lambda value: value) -> list[Sample]:
    """With `float` for `convert`, each term is rounded before it is summed; exact sums can get very heavy."""
    diagram, nodes, zero = history.diagram, history.network.nodes, convert(history.diagram.zero)
    gammas, hbars, tv_q, tv_w = [zero] * len(nodes), [zero] * len(nodes), zero, zero
    found: list[Sample] = []
    for time, changes in groupby(_changes(history), key=lambda change: change[0]):
        for _, sign, what in changes:
            if isinstance(what, Front):
                tv_q += sign * abs(convert(what.right.q) - convert(what.left.q))
                tv_w += sign * abs(convert(what.right.w) - convert(what.left.w))
            else:
                node = nodes[what.node]
                gammas[what.node] = sum(convert(state.q) for state in what.traces[: len(node.incoming)])
                hbars[what.node] = convert(hbar(diagram, node.junction, what.traces))
        found.append(Sample(convert(time), tuple(gammas), tuple(hbars), tv_q, tv_w))
    return found


def _changes(history: History) -> Iterator[tuple[Real, int, Front | Passage]]:
    births = ((front.born, 1, front) for front in history.fronts)
    deaths = [(front.died, -1, front) for front in history.fronts if front.died is not None]
    deaths.sort(key=lambda change: change[0])
    passages = ((passage.time, 0, passage) for passage in history.passages)
    return iter(merge(births, deaths, passages, key=lambda change: change[0]))
