"""Judge a solver that works in floats.

Its outputs are taken as the exact numbers they are, so nothing that we compute is rounded. But they only
stand for a rule up to the tolerance τ, and a density near σ up to √τ. A violation must be larger than that.
"""

import re
from collections import ChainMap
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cache
from typing import Any

from cases.fields import whole_number
from cases.points import lanes_of, read_lanes
from model.flux.diagram import Diagram
from model.flux.spec import ONLY_W
from model.numbers.backend import Backend, Exact, Real
from model.numbers.reading import read_number
from verify.claim import Claim
from verify.judge.outcome import Outcome, judge_of
from verify.subjects import Case


class _Tolerant(Backend):
    """The numbers of `base`, counted as equal where they differ by at most a share of the larger."""

    rigorous = False

    def __init__(self, base: Backend, tolerance: float) -> None:
        self.name, self.base, self.share = base.name, base, base.number(Fraction(tolerance))

    def number(self, value: Exact) -> Real:
        return self.base.number(value)

    def compare(self, a: Real, b: Real) -> int:
        order = self.base.compare(a, b)
        room = self.share * self.base.maximum(abs(a), abs(b))
        return order if order and self.base.compare(order * (a - b), room) > 0 else 0

    def difference(self, a: Real, b: Real) -> Real:
        return a - b if self.compare(a, b) else self.number(0)

    def roots(self, coefficients: Sequence[Real]) -> list[Real]:
        return self.base.roots(coefficients)

    def power(self, base: Real, exponent: Fraction) -> Real:
        return self.base.power(base, exponent)

    def describe(self, value: Real) -> dict[str, str]:
        return self.base.describe(value)


_tolerant = cache(_Tolerant)


def judged(claim: Claim, quantities: Mapping[str, Any], numbers: Backend, tolerance: float) -> Outcome | None:
    """As `Judge`, but a miss within the margin is no violation, unless equality is one too."""
    outcome = judge_of(claim, _tolerant(numbers, tolerance))(quantities)
    if outcome is None or not outcome.violated or claim.relation in ("<", ">", "!="):
        return outcome
    return outcome._replace(violated=is_clear(claim, quantities, numbers, tolerance))


def is_clear(claim: Claim, quantities: Mapping[str, Any], numbers: Backend, tolerance: float) -> bool:
    """Whether the claim still fails, and by more than √τ, if numbers within √τ of each other are equal."""
    coarse = _tolerant(numbers, tolerance**0.5)
    outcome = judge_of(replace(claim, hypotheses=()), coarse)(quantities)
    if outcome is None or not outcome.violated:
        return False
    return numbers.compare(abs(coarse.difference(outcome.lhs, outcome.rhs)), coarse.share) > 0


def is_blurred(claim: Claim, quantities: Any, diagram: Diagram, tolerance: float) -> bool:
    """Whether errors of τ in the answer's states, in the model's own units, add up to the violation."""
    numbers, w = diagram.numbers, diagram.w_high
    rho, v = diagram.rho_max(w), diagram.v_max(w)
    scales = {r"rhoh\d+": rho, r"vh\d+": v, r"qh\d+": rho * v, r"wh\d+": w, r"\w+_distance": rho + w}
    scales[r"f\d+|\w+_change\d*"] = rho * v
    judge = judge_of(replace(claim, hypotheses=()), numbers)

    def gap(moved: dict[str, Real]) -> Real:
        outcome = judge(ChainMap(moved, quantities))
        return outcome.lhs - outcome.rhs if outcome else diagram.zero

    names = sorted(claim.expand(claim.lhs).names() | claim.expand(claim.rhs).names())
    errors = [
        abs(gap({name: quantities[name] + numbers.number(Fraction(tolerance)) * scale}) - gap({}))
        for name in names
        for pattern, scale in scales.items()
        if re.fullmatch(pattern, name)
    ]
    return bool(errors) and numbers.compare(abs(gap({})), sum(errors)) < 0


def neighbours(case: Case, diagram: Diagram, tolerance: float) -> Iterator[Case]:
    """The case with all densities a little higher, then lower. That breaks ties. Vacuum and jam stay.

    Each also moves by a share of the jam density, since rounding blurs a tiny flux with none at all.
    """
    number, compare = diagram.numbers.number, diagram.numbers.compare
    step, blur = 2 * Fraction(tolerance**0.5), 8 * Fraction(tolerance)
    lanes = lanes_of(case)

    def scaled(data: Any, side: int) -> Any:
        if isinstance(data, list):
            return [scaled(entry, side) for entry in data]
        if not isinstance(data, dict):
            return data
        moved = {key: scaled(entry, side) for key, entry in data.items()}
        if "rho" in data and (rho := read_number(data["rho"])):
            w = data.get("w", ONLY_W if diagram.model.spec.first_order else None)
            count = lanes[whole_number(data["road"]) - 1] if "road" in data else data.get("lanes", 1)
            jam = w is not None and diagram.with_lanes(read_lanes(count)).rho_max(number(read_number(w)))
            other = rho + side * (step * rho + blur * Fraction(float(jam)))
            if not jam or (other > 0 and compare(number(max(rho, other)), jam) < 0):
                moved["rho"] = other
        return moved

    yield from (scaled(case, side) for side in (1, -1))
    if "junction" in case:  # a share that floats cannot tell from 0 makes a tie that no density breaks
        rule = case["junction"]
        rows = [[read_number(x) for x in row] for row in (rule["priority"], *rule["distribution"])]
        if any(0 < x < step for row in rows for x in row):
            raised = ([max(x, step) if x else x for x in row] for row in rows)
            priority, *distribution = ([x / sum(row) for x in row] for row in raised)
            yield case | {"junction": rule | {"priority": priority, "distribution": distribution}}
