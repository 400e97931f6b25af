"""A merge at which no solver is continuous, free of holding and true to its priorities.

docs/tilted.md has the argument. Its hypothesis is found in floats, and then checked in rigorous arithmetic.
Where the exit is full and road 2 has the share β of it, road 1 sends g(β) = (1 − β)·s(ŵ; v).
"""

from fractions import Fraction
from itertools import product
from typing import NamedTuple

from cases.w_range import regular_range
from model.flux.choice import diagram_of, judging_numbers
from model.flux.diagram import Diagram
from model.flux.spec import ModelSpec
from model.numbers.backend import Real
from model.numbers.rounded import FLOAT
from model.numbers.simplest import simplest_near

_CELLS = 200
_SHARES = [Fraction(k, 20) for k in range(1, 20)]
_DEPTHS = [k / 40 for k in range(1, 40)]
"""How far into the queue of the slow drivers the exit's speed is taken."""


class Merge(NamedTuple):
    """Two roads with the drivers w1 < w2, into one that moves at the speed v."""

    w1: Fraction
    w2: Fraction
    v: Fraction
    p2: Fraction
    beta: Fraction
    """A share above p2, at which road 1 is to send more."""

    def supply(self, diagram: Diagram, share: Fraction) -> Real:
        number = diagram.numbers.number
        return diagram.supply(number(self.w1 + share * (self.w2 - self.w1)), number(self.v))

    def g(self, diagram: Diagram, share: Fraction) -> Real:
        return diagram.numbers.number(1 - share) * self.supply(diagram, share)


def meets_the_hypothesis(diagram: Diagram, merge: Merge) -> bool:
    """The supply does not fall as w grows, so its value at the end of a cell bounds g on all of it."""
    number, compare = diagram.numbers.number, diagram.numbers.compare
    if not (merge.w1 < merge.w2 and 0 < merge.p2 < merge.beta < 1 and merge.v > 0):
        return False
    slow, fast = (diagram.q_max(number(w)) for w in (merge.w1, merge.w2))
    tops = (
        number(1 - Fraction(k, _CELLS)) * merge.supply(diagram, Fraction(k + 1, _CELLS))
        for k in range(_CELLS)
    )
    return (
        compare(merge.g(diagram, merge.beta), merge.g(diagram, merge.p2)) > 0
        and compare(merge.supply(diagram, Fraction(1)), fast) < 0
        and all(compare(top, slow) < 0 for top in tops)
    )


def certified_merge(spec: ModelSpec) -> Merge | None:
    """Of the merges tried, that at which g rises most. None is no proof that there is none."""
    floats, (low, high) = diagram_of(spec, FLOAT), regular_range(spec)
    tried = []
    for w1, depth in product((low + (high - low) * Fraction(k, 8) for k in range(4)), _DEPTHS):
        sigma, jam = floats.sigma(float(w1)), floats.rho_max(float(w1))
        v = simplest_near(floats.velocity(sigma + depth * (jam - sigma), float(w1)), 0.01)
        merge = Merge(w1, high, v, _SHARES[0], _SHARES[0])
        most, beta = max((merge.g(floats, share), share) for share in _SHARES)
        tried.append((most / merge.g(floats, merge.p2), merge._replace(beta=beta)))
    rigorous = diagram_of(spec, judging_numbers(spec))
    hopeful = (merge for _, merge in sorted(tried, reverse=True) if meets_the_hypothesis(floats, merge))
    return next((merge for merge in hopeful if meets_the_hypothesis(rigorous, merge)), None)
