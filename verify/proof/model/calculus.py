"""From what sympy shows of a model with one formula to what the proofs for a general V assume.

Each premise is a textbook theorem whose hypothesis sympy checks, or an identity. z3 does the rest.
"""

import sympy

from model.errors import Undecided
from model.flux.symbolic import symbolic_model
from model.flux.variables import RHO, W
from verify.judge.evidence import Known
from verify.proof.deduction import together
from verify.proof.model.assumption_proofs import prove_fact
from verify.proof.model.assumptions import FACTS, ON_A_CURVE, ONE, Fact
from verify.proof.model.general_diagram import OPTIONS, AnyModel
from verify.proof.smt.diagram import Z3Diagram
from verify.proof.smt.prover import Prover, Unproved

_CHORD = "slope_above(rho{}, w1)*(rho2 - rho1)"
FROM_THE_SIGNS = (
    Fact(
        "V reaches 0, and then Q has a peak: the intermediate and extreme value theorems",
        "curve",
        "wL <= w1 <= wR",
        "V(rho_max(w1), w1) == 0 and 0 < sigma(w1) < rho_max(w1) and slope_above(sigma(w1), w1) == 0",
    ),
    Fact(
        "V is smooth, and has a limit in the vacuum",
        "state",
        ONE,
        "slope_below(rho1, w1) == slope_above(rho1, w1)"
        " and (rho1 > 0 or slope_above(rho1, w1) == V(rho1, w1))",
    ),
    Fact(
        "V_ρ < 0: the mean value theorem",
        "states",
        f"{ON_A_CURVE} and rho1 < rho2",
        "V(rho1, w1) > V(rho2, w2)",
    ),
    Fact(
        "V_w ≥ 0: the mean value theorem",
        "states",
        f"{ONE} and rho1 == rho2 and w1 <= w2 <= wR",
        "V(rho1, w1) <= V(rho2, w2)",
    ),
    Fact(
        "Q_ρρ < 0: the mean value theorem, for Q_ρ and for Q",
        "states",
        f"{ON_A_CURVE} and rho1 < rho2",
        "slope_above(rho1, w1) > slope_above(rho2, w2)"
        f" and {_CHORD.format(2)} < Q(rho2, w2) - Q(rho1, w1) < {_CHORD.format(1)}",
    ),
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
    "states": ("V(rho1, w2)",),
}
"""Two curves are compared at one density."""


def _follows(prover: Prover, fact: Fact, assumed: tuple[Fact, ...]) -> Known:
    query = prove_fact(prover, AnyModel(assumed), fact, *_CROSSED.get(fact.reach, ()), **OPTIONS)
    return Known(queries=(query,))


def facts_from_signs(prover: Prover) -> Known:
    """For a model of which `by_signs` has shown all of H1 to H6."""
    known = together(*(_follows(prover, fact, FROM_THE_SIGNS) for fact in FACTS))
    return prover.shared("The signs of V_ρ, V_w and Q_ρρ give the standing assumptions", known)


def of_this_model(prover: Prover, fact: Fact) -> Known:
    """For a model that meets the `FACTS`: from its formulas, or else because its V is a product."""
    try:
        return Known(queries=(prove_fact(prover, Z3Diagram(prover.job.model), fact),))
    except (Unproved, Undecided):
        first, *others = symbolic_model(prover.job.model).pieces
        if others or sympy.separatevars(first.velocity, [RHO, W], dict=True) is None:
            raise
    general = prove_fact(prover, AnyModel((*FACTS, ONE_PEAK)), fact, **OPTIONS)
    return together(_follows(prover, ONE_PEAK, (*FACTS, SEPARABLE)), Known(queries=(general,)))
