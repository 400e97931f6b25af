"""Prove a bound on a quotient over the states of one model: by z3, or box by box where it cannot."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import sympy

from model.errors import Undecided
from model.flux.boxes import holds_on_boxes
from model.flux.choice import is_algebraic, is_quadratic
from model.flux.guesses import upper_bounds
from model.flux.supply_growth import Branch
from model.flux.variables import RHO, W
from model.numbers.backend import Backend
from reports.document import Query
from verify.proof.smt import term as smt
from verify.proof.smt.claim_terms import real
from verify.proof.smt.diagram import Z3Diagram
from verify.proof.smt.prover import Prover, Unproved

_BEFORE_BOXES = 0.02
"""z3's share of its budget on a model of a higher degree, where it is quick or else very slow."""


class Bound(NamedTuple):
    """weight × each branch's quotient ≤ value, for w up to `top`."""

    name: str
    branches: Sequence[Branch]
    weight: Any
    top: Fraction
    value: Fraction = Fraction(0)


def first_proved(prover: Prover, bound: Bound, values: Iterable[Fraction]) -> tuple[Fraction, list[Query]]:
    """The first value that is proved to be a bound, with z3's queries if any; else `Undecided`."""
    for value in values:
        if (queries := _proof(prover, bound._replace(value=value))) is not None:
            return value, queries
    raise Undecided(f"no finite bound on {bound.name} could be proved for this model")


def rational_above(name: str, number: Any, numbers: Backend, sharp: bool) -> Fraction:
    for value in upper_bounds(float(number), sharp):
        if numbers.compare(number, numbers.number(value)) <= 0:
            return value
    raise Undecided(f"{name} is too large to bound")


def _proof(prover: Prover, bound: Bound) -> list[Query] | None:
    spec = prover.job.model
    if is_algebraic(spec):
        try:
            return [_by_z3(prover, bound, branch) for branch in bound.branches]
        except Unproved as error:
            if error.answer.status == "sat":
                return None
    # The rate at a smooth peak is the limit of that in the queue.
    branches = (branch for branch in bound.branches if branch.region != "peak" or branch.kink is not None)
    return [] if all(holds_on_boxes(spec, b, _margin(bound, b), bound.top) for b in branches) else None


def _margin(bound: Bound, branch: Branch) -> Any:
    return sympy.Rational(bound.value) * branch.below - bound.weight * branch.above


def _by_z3(prover: Prover, bound: Bound, branch: Branch) -> Query:
    diagram, (rho, w) = Z3Diagram(prover.job.model), smt.Reals("rho w")
    given = [diagram.admissible(rho, w), w <= real(bound.top), rho > 0, rho < diagram.rho_max(w)]
    if branch.region == "queue":
        given.append(rho > diagram.sigma(w))
    elif branch.kink is not None:
        given += [rho == diagram.sigma(w), diagram.formula(branch.kink, rho, w) == 0]
        # A kink that σ only crosses says nothing of its slope. Those that it follows share its tangent.
        k_rho, k_w = branch.kink.diff(RHO), branch.kink.diff(W)
        given.append(smt.Or(diagram.formula(k_rho, rho, w) != 0, diagram.formula(k_w, rho, w) == 0))
        for other in (kink for kink in diagram.model.kinks if kink != branch.kink):
            angle = k_w * other.diff(RHO) - k_rho * other.diff(W)
            given.append(smt.Or(diagram.formula(other, rho, w) != 0, diagram.formula(angle, rho, w) == 0))
    elif branch.region == "peak":
        kinks = (other.kink for other in bound.branches if other.kink is not None)
        given += [rho == diagram.sigma(w), *(diagram.formula(kink, rho, w) != 0 for kink in kinks)]
    below, margin = (diagram.formula(e, rho, w) for e in (branch.below, _margin(bound, branch)))
    where = {"all": "on all states", "queue": "in a queue", "peak": "at capacity"}[branch.region]
    name = f"{bound.name} is at most {bound.value} {where}" + " on a kink" * (branch.kink is not None)
    share = 1 if is_quadratic(prover.job.model) else _BEFORE_BOXES
    return prover.impossible(name, [*given, smt.Or(below <= 0, margin < 0), *diagram.facts], share=share)
