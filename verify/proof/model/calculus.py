"""From what sign reasoning shows of a model to what the proofs for a general V assume.

Each premise is a textbook theorem whose hypothesis is checked, or an identity. z3 does the rest.
"""

import sympy

from model.flux.spec import ModelSpec
from model.flux.symbolic import symbolic_model
from model.flux.variables import RHO, W
from verify.judge.evidence import Known
from verify.proof.deduction import together
from verify.proof.model.assumptions import FACTS, ON_A_CURVE, ONE, STRICT, Fact
from verify.proof.model.general_diagram import AnyModel
from verify.proof.model.point_terms import Scope
from verify.proof.smt import term as smt
from verify.proof.smt.prover import Prover

_CHORD = (
    "slope_below(rho2, w1)*(rho2 - rho1) {0} Q(rho2, w2) - Q(rho1, w1)"
    " {0} slope_above(rho1, w1)*(rho2 - rho1)"
)
FROM_THE_SIGNS = (
    Fact(
        "V falls to 0, and then Q has a first peak: the intermediate and extreme value theorems",
        "curve",
        "wL <= w1 <= wR",
        "V(0, w1) > 0 == V(rho_max(w1), w1) and 0 < sigma(w1) < rho_max(w1)"
        " and slope_below(sigma(w1), w1) >= 0 >= slope_above(sigma(w1), w1)",
    ),
    Fact(
        "σ is the first peak, and V has a limit in the vacuum",
        "state",
        ONE,
        "(rho1 >= sigma(w1) or Q(rho1, w1) < Q_max(w1))"
        " and (rho1 > 0 or slope_above(rho1, w1) == V(rho1, w1))"
        " and (rho1 == 0 or rho1 == rho_max(w1) or slope_below(rho1, w1) >= slope_above(rho1, w1))",
    ),
    Fact(
        "V_w ≥ 0: the mean value theorem",
        "states",
        f"{ONE} and rho1 == rho2 and w1 <= w2 <= wR",
        "V(rho1, w1) <= V(rho2, w2) and rho_max(w1) <= rho_max(w2)",
    ),
    Fact(
        "Q is concave: chords lie between slopes, and those from the origin fall unless Q is straight",
        "states",
        f"{ON_A_CURVE} and rho1 < rho2",
        f"{_CHORD.format('<=')} and (V(rho1, w1) > V(rho2, w2) or V(rho1, w1) == V(rho2, w2) == V(0, w1))",
    ),
)
_STRICTLY = Fact(
    "Q is strictly concave",
    "states",
    f"{ON_A_CURVE} and rho1 < rho2",
    f"{_CHORD.format('<')} and V(rho1, w1) > V(rho2, w2)",
)
SEPARABLE = Fact(
    "V = f(ρ) g(w)",
    "states",
    f"{ONE} and rho1 == rho2 and wL <= w2 <= wR",
    "V(rho2, w2)*V(0, w1) == V(rho1, w1)*V(0, w2)",
)
ONE_PEAK = Fact(
    "sympy finds that V = f(ρ) g(w), so σ does not depend on w",
    "curves",
    "wL <= w1 <= wR and wL <= w2 <= wR",
    "sigma(w1) == sigma(w2)",
)
_CROSSED = {
    "curves": ("V(rho_max(w1), w2)", "V(rho_max(w2), w1)", "V(sigma(w1), w2)", "V(sigma(w2), w1)"),
    "states": ("V(rho1, w2)", "V(rho2, w1)"),
}
"""Two curves are compared at one density."""


def _follows(prover: Prover, fact: Fact, assumed: tuple[Fact, ...]) -> Known:
    return _in_general(prover, fact, assumed, *_CROSSED.get(fact.reach, ()))


def _in_general(prover: Prover, fact: Fact, assumed: tuple[Fact, ...], *states: str) -> Known:
    """The diagram states what it assumes at each state that it has seen, so `states` may name more."""
    diagram = AnyModel(assumed)
    given, goal, *_ = map(Scope(diagram).term, (fact.hypotheses, fact.conclusion, *states))
    return Known(queries=(diagram.rules_out(prover, fact.name, [given, smt.Not(goal)]),))


def facts_from_signs(prover: Prover, strict: bool) -> Known:
    """For a model of which `by_signs` has shown that it stops, is concave (`strict`ly), and grows with w."""
    assumed = (*FROM_THE_SIGNS, *[_STRICTLY] * strict)
    known = together(*(_follows(prover, fact, FROM_THE_SIGNS) for fact in FACTS))
    known = together(known, *(_follows(prover, fact, assumed) for fact in STRICT if strict))
    signs = "V_w ≥ 0 and Q_ρρ < 0" if strict else "V_w ≥ 0 and Q_ρρ ≤ 0"
    return prover.shared(f"{signs} give the standing assumptions", known)


def is_product(spec: ModelSpec) -> bool:
    first, *others = symbolic_model(spec).pieces
    return not others and sympy.separatevars(first.velocity, [RHO, W], dict=True) is not None


def of_a_product(prover: Prover, fact: Fact) -> Known:
    """For a model that meets the `STRICT` facts too, and whose V is f(ρ) g(w)."""
    general = _in_general(prover, fact, (*FACTS, *STRICT, ONE_PEAK))
    return together(_follows(prover, ONE_PEAK, (*FACTS, *STRICT, SEPARABLE)), general)
