"""The names of `verify.subjects.point`, as z3 terms."""

from functools import partial
from typing import Any

from model.expression.evaluate import compile_formula
from model.expression.syntax import parse
from verify.proof.smt import term as smt
from verify.proof.smt.claim_terms import Z3Algebra
from verify.proof.smt.diagram import DiagramTerms, Term
from verify.subjects.point import DERIVATIVES


class Scope(dict[str, Any]):
    """Any other name is a variable."""

    def __init__(self, diagram: DiagramTerms) -> None:
        def rho_tilde(rho: Term, w: Term) -> Term:
            q = diagram.flux(rho, w)
            return smt.If(
                rho <= diagram.sigma(w), diagram.congested_density(q, w), diagram.free_density(q, w)
            )

        shared = ("sigma", "rho_max", "v_max", "q_max", "rho_dagger", "supply", "demand", "admissible")
        self.update({name: getattr(diagram, name) for name in shared})
        self.update({f"v_{by.replace(' ', '_')}": partial(diagram.partial, "V", by) for by in DERIVATIVES})
        self.update(
            v=diagram.velocity,
            q=diagram.flux,
            slope_below=partial(diagram.lambda1, side=-1),
            slope_above=partial(diagram.lambda1, side=1),
            rho_tilde=rho_tilde,
            has_jam=lambda w: diagram.rho_max(w) > 0,
            wL=diagram.w_low,
            wR=diagram.w_high,
        )

    def __missing__(self, name: str) -> Term:
        return smt.Real(name)

    def term(self, formula: str) -> Any:
        """For a formula without division."""
        return compile_formula(parse(formula), Z3Algebra())(self)
