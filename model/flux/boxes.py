"""Prove an inequality on the states of a model box by box, in interval arithmetic."""

from fractions import Fraction
from functools import lru_cache
from typing import Any

import sympy

from model.expression.factoring import factored
from model.flux.choice import diagram_of, judging_numbers
from model.flux.density_bound import density_bound
from model.flux.ranges import Box, halves, is_positive, pieces_on, range_of
from model.flux.spec import ModelSpec
from model.flux.supply_growth import Branch
from model.flux.symbolic import symbolic_model
from model.flux.variables import RHO, W
from model.numbers.simplest import simplest_near

_MAX_WORK = 250_000
"""Boxes times the operations of the formula."""
_MAX_DEPTH = 60


def holds_on_boxes(spec: ModelSpec, branch: Branch, margin: Any, top: Fraction) -> bool:
    """Whether `branch.below` > 0 and margin ≥ 0 is shown on the branch's states, for w up to `top`."""
    states = _States(spec, branch, margin)
    whole = (Fraction(0), states.beyond), (spec.w_range[0], top)
    boxes = [(whole, 0)]
    for _ in range(_MAX_WORK // (50 + _size(margin))):
        box, depth = boxes.pop()
        if not states.settled(box):
            if depth == _MAX_DEPTH:
                return False
            boxes += [(half, depth + 1) for half in _split(box, whole)]
        elif not boxes:
            return True
    return False


class _States:
    """Of a model that meets the standing assumptions."""

    def __init__(self, spec: ModelSpec, branch: Branch, margin: Any) -> None:
        model, self._branch = symbolic_model(spec), branch
        self._speed, self._slope = (model.velocity,), (model.flux.diff(RHO),)
        self._claim = (*self._slope, branch.below, margin)
        self._inside, self._bound = _inside(spec), density_bound(spec)
        ends = (self._bound.xreplace({W: sympy.Rational(w)}) for w in spec.w_range)
        self.beyond = max(Fraction(int(x.p), int(x.q)) for x in ends)

    def settled(self, box: Box) -> bool:
        (low, high), ws = box
        if low > 0 and self._has_stopped(low, ws):
            return True
        if high == self.beyond and not self._has_stopped(high, ws):
            return False
        # Q is concave, so its slope at the right edge will do. That avoids ρ = 0, where V may be a limit.
        if self._branch.region != "all" and high <= self._inside and self._rises(((high, high), ws)):
            return True
        if self._branch.kink is not None and self._has_no_corner(box):
            return True
        return all(self._holds(box, *formulas) for formulas in pieces_on(self._claim, box))

    def _has_stopped(self, rho: Fraction, ws: tuple[Fraction, Fraction]) -> bool:
        """Whether ρmax ≤ rho. Past a pole V tells nothing, so the bound is tried in its place."""
        at = (rho, rho), ws
        if range_of(self._bound - RHO, at).high < 0:
            speeds = pieces_on((self._speed[0].xreplace({RHO: self._bound}),), at)
        else:
            speeds = pieces_on(self._speed, at)
        return all(range_of(v, at).high <= 0 for (v,) in speeds)

    def _rises(self, box: Box) -> bool:
        return all(range_of(slope, box).low > 0 for (slope,) in pieces_on(self._slope, box))

    def _has_no_corner(self, box: Box) -> bool:
        falls = all(range_of(slope, box).high < 0 for (slope,) in pieces_on(self._slope, box))
        return falls or self._rises(box) or 0 not in range_of(self._branch.kink, box).signs

    def _holds(self, box: Box, slope: Any, below: Any, margin: Any) -> bool:
        if self._branch.region == "queue" and range_of(slope, box).low > 0:
            return True
        return is_positive(below, box) and any(is_positive(form, box, False) for form in _forms(margin))


@lru_cache(maxsize=256)
def _forms(margin: Any) -> tuple[Any, ...]:
    """Factors enclose it more tightly, unless they are much longer."""
    return tuple(
        form for form in dict.fromkeys((margin, factored(margin))) if _size(form) <= 2 * _size(margin)
    )


def _size(formula: Any) -> int:
    return sum(1 for part in sympy.preorder_traversal(formula) if part.args and part.free_symbols)


def _inside(spec: ModelSpec) -> Fraction:
    """A density that no ρmax is below, since ρmax does not fall as w grows."""
    diagram = diagram_of(spec, judging_numbers(spec))
    jam = diagram.rho_max(diagram.w_low)
    guess = simplest_near(0.9 * float(jam), 0.05)
    return guess if diagram.numbers.compare(diagram.numbers.number(guess), jam) <= 0 else Fraction(0)


def _split(box: Box, whole: Box) -> list[Box]:
    (a, b), (c, d) = box
    if (b - a) * (whole[1][1] - whole[1][0]) >= (d - c) * whole[0][1]:
        return [(half, (c, d)) for half in halves(a, b)]
    return [((a, b), half) for half in halves(c, d)]
