"""Read the regime off an equilibrium of any solver."""

from collections.abc import Sequence
from functools import reduce

from cases.cells import Regime
from model.flux.diagram import Diagram, State
from model.junction import Junction

OTHER = "other"
"""The case of an equilibrium that adaptive APRSOM does not have. Its name lists the roads that bind."""


def regime_of(diagram: Diagram, junction: Junction, states: Sequence[State]) -> Regime:
    """In Cases A, B and C each queue stands on the priority line, and only behind a full outgoing road."""
    numbers, n = diagram.numbers, junction.shape.n
    served = tuple(i for i in range(n) if diagram.congestion(states[i]) <= 0)
    bound = tuple(j for j in range(n, len(states)) if diagram.congestion(states[j]) >= 0)
    levels = [state.q / numbers.number(p) for state, p in zip(states, junction.priority, strict=False)]
    top = reduce(numbers.maximum, levels)
    early = tuple(i for i in range(n) if numbers.compare(levels[i], top) < 0)
    if len(served) < n and not (bound and set(early) <= set(served)):
        return Regime((), served, bound, n, OTHER)
    if numbers.is_zero(top):
        return Regime((), served, bound, n, OTHER if served else "jam")
    empty = len(early) == 1 and numbers.is_zero(states[early[0]].q)
    return Regime(early, tuple(i for i in served if i not in early), bound, n, "empty" if empty else "")
