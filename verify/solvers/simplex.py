"""The simplex method, for several aims in turn, on field operations and comparisons alone.

A library's would work in floats, and no verdict could rest on it. The coefficients are exact in every back
end, so rounding in the bounds can never pass for a pivot.
"""

from collections.abc import Sequence
from fractions import Fraction

from model.numbers.backend import Exact, Real


class Programme:
    """The x ≥ 0 with row·x ≤ bound for each limit. No bound is negative, and the limits leave x bounded.

    Each aim keeps to the x that are best for the aims before it.
    """

    def __init__(self, limits: Sequence[tuple[Sequence[Exact], Real]]) -> None:
        self._size, slacks = len(limits[0][0]), range(len(limits))
        self._rows = [[*row, *(int(k == r) for k in slacks)] for r, (row, _) in enumerate(limits)]
        self._bounds = [bound for _, bound in limits]
        self._basis = [self._size + r for r in slacks]
        self._free = list(range(self._size + len(limits)))
        """The variables that can be positive at no cost to an earlier aim."""
        self._adds = [[int(k == i) for i in range(self._size)] for k in self._free]
        """What a unit of each variable adds to x."""

    def maximise_sum(self) -> None:
        self._maximise([sum(adds) for adds in self._adds])

    def raise_in_ratio(self, weights: Sequence[Exact]) -> None:
        """Maximise the least x_i/weight_i, then the next. Each round raises together those that still can."""
        while rising := [i for i in range(self._size) if weights[i] > 0 and i in self._free]:
            for row in self._rows:
                row.append(sum(weights[i] * row[i] for i in rising))
            self._free.append(len(self._adds))
            self._adds.append([weights[i] if i in rising else 0 for i in range(self._size)])
            self._maximise([0] * (len(self._adds) - 1) + [1])

    def solution(self) -> list[Real]:
        values = list(zip(self._basis, self._bounds, strict=True))
        return [sum(self._adds[k][i] * x for k, x in values if self._adds[k][i]) for i in range(self._size)]

    def _maximise(self, worth: Sequence[Exact]) -> None:
        """By Bland's rule, which cannot cycle."""
        while True:
            paying = [(worth[k], row) for k, row in zip(self._basis, self._rows, strict=True) if worth[k]]
            gains = {k: worth[k] - sum(value * row[k] for value, row in paying) for k in self._free}
            entering = next((k for k, gain in gains.items() if gain > 0), None)
            if entering is None:
                self._free = [k for k, gain in gains.items() if gain == 0]
                return
            stops = [
                (self._bounds[r] / row[entering], self._basis[r], r)
                for r, row in enumerate(self._rows)
                if row[entering] > 0
            ]
            self._pivot(min(stops)[2], entering)

    def _pivot(self, place: int, entering: int) -> None:
        scale = Fraction(1) / self._rows[place][entering]
        pivot = self._rows[place] = [x * scale if x else 0 for x in self._rows[place]]
        self._bounds[place] *= scale
        self._basis[place] = entering
        for r, row in enumerate(self._rows):
            if r != place and (factor := row[entering]):
                self._rows[r] = [x - factor * y if y else x for x, y in zip(row, pivot, strict=True)]
                self._bounds[r] -= factor * self._bounds[place]
