"""Prove a bound on a quotient over the states of one model: by z3, or in ball arithmetic where it cannot."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import flint
import sympy
import z3

from model.errors import Undecided
from model.flux.balls import BallFormulas
from model.flux.choice import is_algebraic
from model.flux.spec import ModelSpec
from model.flux.symbolic import symbolic_model
from model.numbers.algebraic import rational_ball
from reports.document import Query
from verify.lemmas.standing import density_bound
from verify.repair.growth import Branch
from verify.smt.diagram import Z3Diagram
from verify.smt.prover import Prover, Unproved
from verify.smt.terms import real

_MAX_BOXES = 4_000

Span = tuple[Fraction, Fraction]


class Bound(NamedTuple):
    """weight × each branch's quotient ≤ value, for w up to `top`."""

    name: str
    branches: Sequence[Branch]
    weight: Any
    top: Fraction
    value: Fraction = Fraction(0)


def first_proved(prover: Prover, bound: Bound, values: Iterable[Fraction]) -> tuple[Fraction, list[Query]]:
    """The first value that is proved to be a bound, with z3's queries if any; else `Undecided`."""
    spec = prover.job.model
    for value in values:
        trial = bound._replace(value=value)
        try:
            if is_algebraic(spec):
                return value, [_by_z3(prover, trial, branch) for branch in bound.branches]
            _by_balls(spec, trial)
        except (Unproved, _OutOfBoxes):
            continue
        return value, []
    raise Undecided(f"no finite bound on {bound.name} could be proved for this model")


def _margin(bound: Bound, branch: Branch) -> Any:
    return sympy.Rational(bound.value) * branch.below - bound.weight * branch.above


def _by_z3(prover: Prover, bound: Bound, branch: Branch) -> Query:
    diagram, (rho, w) = Z3Diagram(prover.job.model), z3.Reals("rho w")
    given = [diagram.admissible(rho, w), w <= real(bound.top), rho > 0]
    if branch.region == "queue":
        given.append(rho > diagram.sigma(w))
    elif branch.kink is not None:
        given += [rho == diagram.sigma(w), diagram.formula(branch.kink, rho, w) == 0]
    elif branch.region == "peak":
        kinks = (other.kink for other in bound.branches if other.kink is not None)
        given += [rho == diagram.sigma(w), *(diagram.formula(kink, rho, w) != 0 for kink in kinks)]
    below, margin = (diagram.formula(e, rho, w) for e in (branch.below, _margin(bound, branch)))
    where = {"all": "on all states", "queue": "in a queue", "peak": "at capacity"}[branch.region]
    name = f"{bound.name} is at most {bound.value} {where}" + " on a kink" * (branch.kink is not None)
    return prover.impossible(name, [*given, z3.Or(below <= 0, margin < 0), *diagram.facts])


class _OutOfBoxes(Exception):
    pass


def _by_balls(spec: ModelSpec, bound: Bound) -> None:
    """Without a kink, the peak's rate is the limit of the queue's. H2 and H5 tell which boxes to skip."""
    model, branch = symbolic_model(spec), bound.branches[0]
    if model.kinks:
        raise Undecided("neither z3 nor ball arithmetic bounds a model that is piecewise and not algebraic")
    balls = BallFormulas(model)
    (speed,), (slope,) = balls.velocities, balls.slopes
    below, margin = balls.each([branch.below, _margin(bound, branch)])
    end = density_bound(spec)
    whole = ((Fraction(0), end), (model.w_low, bound.top))
    boxes = [whole]
    with flint.ctx.workprec(64):
        for _ in range(_MAX_BOXES):
            if not boxes:
                return
            densities, ws = box = boxes.pop()
            (low, high), rho, w = map(rational_ball, densities), _ball(densities), _ball(ws)
            covers_the_jam = densities[1] < end or speed(high, w) <= 0
            outside = (low > 0 and speed(low, w) <= 0) or (branch.region == "queue" and slope(high, w) > 0)
            if not (covers_the_jam and (outside or (below(rho, w) > 0 and margin(rho, w) >= 0))):
                boxes += _halves(box, whole)
    raise _OutOfBoxes


def _ball(span: Span) -> Any:
    return rational_ball(span[0]).union(rational_ball(span[1]))


def _halves(box: tuple[Span, Span], whole: tuple[Span, Span]) -> list[tuple[Span, Span]]:
    (a, b), (c, d) = box
    if (b - a) * (whole[1][1] - whole[1][0]) >= (d - c) * whole[0][1]:
        return [((a, (a + b) / 2), (c, d)), (((a + b) / 2, b), (c, d))]
    return [((a, b), (c, (c + d) / 2)), ((a, b), ((c + d) / 2, d))]
