"""What the proofs about fronts know of a model: a few facts about one state or two.

Each fact is proved for the model's own V. It is then assumed of states that are nothing but variables.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import permutations
from typing import Any, NamedTuple

from reports.document import Query
from verify.proof.smt import term as smt
from verify.proof.smt.claim_terms import real
from verify.proof.smt.diagram import Z3Diagram
from verify.proof.smt.prover import Prover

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
    return Point(*(smt.Real(f"{field}_{name}") for field in Point._fields))


def either(condition: Any, a: Point, b: Point) -> Point:
    return Point(*(smt.If(condition, x, y) for x, y in zip(a, b, strict=True)))


def on_model(diagram: Z3Diagram, rho: Any, w: Any) -> Point:
    return Point(rho, w, diagram.velocity(rho, w), diagram.flux(rho, w), diagram.sigma(w))


def _alone(a: Point) -> Any:
    flows = smt.Implies(a.rho <= a.sigma, (a.q > 0) == (a.rho > 0))
    return smt.And(a.rho >= 0, a.v >= 0, a.q >= 0, a.sigma > 0, flows)


def _on_one_curve(a: Point, b: Point) -> Any:
    denser = smt.And(
        a.v > b.v, smt.Implies(b.rho <= a.sigma, a.q < b.q), smt.Implies(a.rho >= a.sigma, a.q > b.q)
    )
    same = smt.And(a.v == b.v, a.q == b.q)
    facts = smt.And(a.sigma == b.sigma, smt.Implies(a.rho < b.rho, denser), smt.Implies(a.rho == b.rho, same))
    return smt.Implies(a.w == b.w, facts)


def _at_one_speed(a: Point, b: Point, half: Any) -> Any:
    return smt.Implies(smt.And(a.v == b.v, a.w <= b.w), smt.And(a.q <= b.q, b.q - a.q <= half * (b.w - a.w)))


def facts(points: Sequence[Point], half: Any = None) -> list[Any]:
    """With `half`, also the bound on the jump in flux across a w-wave."""
    alone, related = _stated(half)
    return [*(alone(*a) for a in points), *(related(*a, *b) for a, b in permutations(points, 2))]


@lru_cache(maxsize=16)
def _stated(half: Any) -> tuple[Callable[..., Any], Callable[..., Any]]:
    a, b = variables("a"), variables("b")
    related = smt.And(_on_one_curve(a, b), half is None or _at_one_speed(a, b, half))
    return smt.Defined("facts_of_state", a, _alone(a)), smt.Defined("facts_of_states", (*a, *b), related)


def shape_of_curves(prover: Prover) -> list[Query]:
    diagram, (rho, other, w) = Z3Diagram(prover.job.model), smt.Reals("rho other w")
    a, b = on_model(diagram, rho, w), on_model(diagram, other, w)
    given = [diagram.admissible(rho, w), diagram.admissible(other, w), *diagram.facts]
    goals = {
        "Q = ρV is not negative, and positive in free flow": smt.And(_alone(a), a.q == a.rho * a.v),
        "on one curve V falls, and Q rises up to σ and then falls": _on_one_curve(a, b),
    }
    return [prover.impossible(name, [*given, smt.Not(goal)]) for name, goal in goals.items()]


def w_wave_bound(prover: Prover, c_star: Fraction) -> list[Query]:
    """The pointwise form of `_at_one_speed`, which follows by `ALONG_A_W_WAVE`."""
    diagram, (rho, w) = Z3Diagram(prover.job.model), smt.Reals("rho w")
    v, v_rho, v_w = (diagram.partial("V", by, rho, w) for by in ("", "rho", "w"))
    goal = smt.And(v_w >= 0, v_rho < 0, v * v_w <= -real(c_star / 2) * v_rho)
    given = [rho > 0, diagram.admissible(rho, w), *diagram.facts]
    return [prover.impossible("0 ≤ -V·V_w/V_ρ ≤ C*/2", [*given, smt.Not(goal)])]
