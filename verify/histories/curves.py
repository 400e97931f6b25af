"""What the proofs about fronts know of a model: a few facts about one state or two.

Each fact is proved for the model's own V. It is then assumed of states that are nothing but variables.
"""

from collections.abc import Sequence
from fractions import Fraction
from itertools import permutations
from typing import Any, NamedTuple

import z3

from reports.document import Query
from verify.smt.diagram import Z3Diagram
from verify.smt.prover import Prover
from verify.smt.terms import real

ALONG_A_W_WAVE = (
    "Along a level curve of V, dQ/dw = -V·V_w/V_ρ. By the mean value theorem, Q jumps across a w-wave in the "
    "direction of w, and by at most C*/2 times as much."
)


class Point(NamedTuple):
    """A state, with the critical density of its w."""

    rho: Any
    w: Any
    v: Any
    q: Any
    sigma: Any


def variables(name: str) -> Point:
    return Point(*(z3.Real(f"{field}_{name}") for field in Point._fields))


def either(condition: Any, a: Point, b: Point) -> Point:
    return Point(*(z3.If(condition, x, y) for x, y in zip(a, b, strict=True)))


def on_model(diagram: Z3Diagram, rho: Any, w: Any) -> Point:
    return Point(rho, w, diagram.velocity(rho, w), diagram.flux(rho, w), diagram.sigma(w))


def _alone(a: Point) -> Any:
    flows = z3.Implies(a.rho <= a.sigma, (a.q > 0) == (a.rho > 0))
    return z3.And(a.rho >= 0, a.v >= 0, a.q >= 0, a.sigma > 0, flows)


def _on_one_curve(a: Point, b: Point) -> Any:
    denser = z3.And(
        a.v > b.v, z3.Implies(b.rho <= a.sigma, a.q < b.q), z3.Implies(a.rho >= a.sigma, a.q > b.q)
    )
    same = z3.And(a.v == b.v, a.q == b.q)
    facts = z3.And(a.sigma == b.sigma, z3.Implies(a.rho < b.rho, denser), z3.Implies(a.rho == b.rho, same))
    return z3.Implies(a.w == b.w, facts)


def _at_one_speed(a: Point, b: Point, half: Any) -> Any:
    return z3.Implies(z3.And(a.v == b.v, a.w <= b.w), z3.And(a.q <= b.q, b.q - a.q <= half * (b.w - a.w)))


def facts(points: Sequence[Point], half: Any = None) -> list[Any]:
    """With `half`, also the bound on the jump in flux across a w-wave."""
    pairs = list(permutations(points, 2))
    bounds = [] if half is None else [_at_one_speed(a, b, half) for a, b in pairs]
    return [*map(_alone, points), *(_on_one_curve(a, b) for a, b in pairs), *bounds]


def shape_of_curves(prover: Prover) -> list[Query]:
    diagram, (rho, other, w) = Z3Diagram(prover.job.model), z3.Reals("rho other w")
    a, b = on_model(diagram, rho, w), on_model(diagram, other, w)
    given = [diagram.admissible(rho, w), diagram.admissible(other, w), *diagram.facts]
    goals = {
        "Q = ρV is not negative, and positive in free flow": z3.And(_alone(a), a.q == a.rho * a.v),
        "on one curve V falls, and Q rises up to σ and then falls": _on_one_curve(a, b),
    }
    return [prover.impossible(name, [*given, z3.Not(goal)]) for name, goal in goals.items()]


def w_wave_bound(prover: Prover, c_star: Fraction) -> list[Query]:
    """The pointwise form of `_at_one_speed`, which follows by `ALONG_A_W_WAVE`."""
    diagram, (rho, w) = Z3Diagram(prover.job.model), z3.Reals("rho w")
    v, v_rho, v_w = (diagram.partial("V", by, rho, w) for by in ("", "rho", "w"))
    goal = z3.And(v_w >= 0, v_rho < 0, v * v_w <= -real(c_star / 2) * v_rho)
    given = [rho > 0, diagram.admissible(rho, w), *diagram.facts]
    return [prover.impossible("0 ≤ -V·V_w/V_ρ ≤ C*/2", [*given, z3.Not(goal)])]
