"""The paper's standing assumptions, checked for the model at hand and never taken on trust."""

from collections.abc import Iterator
from itertools import combinations
from typing import Any

import sympy

from model.flux.density_bound import density_bound
from model.flux.symbolic import Model
from model.flux.typed import Misread
from reports.document import Query
from verify.proof.model.assumptions import Fact
from verify.proof.model.point_terms import Scope
from verify.proof.smt import term as smt
from verify.proof.smt.diagram import Z3Diagram, closed_form
from verify.proof.smt.prover import Prover, Unproved

EXISTENCE = (
    "The speed is continuous, so ρmax, σ, ρ† and the densities that carry a given flux exist, by the "
    "intermediate and extreme value theorems."
)


def standing(prover: Prover, facts: tuple[Fact, ...]) -> list[Query]:
    """That the model is `well_defined`, `as_typed`, and meets the facts; else `Unproved` or `Undecided`."""
    proved = (prove_fact(prover, fact) for fact in facts)
    return [*prover.once(well_defined), prover.once(as_typed, True), *proved]


def prove_fact(prover: Prover, fact: Fact) -> Query:
    diagram = Z3Diagram(prover.job.model)
    given, goal = map(Scope(diagram).term, (fact.hypotheses, fact.conclusion))
    return prover.impossible(fact.name, [given, smt.Not(goal), *diagram.facts])


def as_typed(prover: Prover, up_to_the_jam: bool = True) -> Query:
    """The terms that all other queries use are the formula that was typed; else `Misread` or `Unproved`."""
    spec = prover.job.model
    diagram, (rho, w) = Z3Diagram(spec), smt.Reals("rho w")
    state = diagram.admissible(rho, w) if up_to_the_jam else smt.And(diagram.in_range(w), rho >= 0)
    differs = smt.Not(diagram.is_as_typed(rho, w, total=up_to_the_jam))
    try:
        return prover.impossible("V and Q are the formula as typed", [state, differs, *diagram.facts])
    except Unproved as error:
        if error.answer.status != "sat":
            raise
        at = ", ".join(f"{x} = {float(error.answer.values.get(x, 0)):.6g}" for x in ("rho", "w"))
        raise Misread(
            f"at {at} the formula as typed has no value, or not that of its simplified form"
        ) from None


def well_defined(prover: Prover) -> list[Query]:
    """The speed is continuous, and falls from a positive value to zero. `EXISTENCE` rests on this."""
    spec = prover.job.model
    diagram, (rho, w) = Z3Diagram(spec), smt.Reals("rho w")
    jam = closed_form(spec, "rho_max")
    top = diagram.formula(density_bound(spec) if jam is None else jam, 0, w)
    stops = diagram.velocity(top, w) <= 0 if jam is None else diagram.velocity(top, w) == 0
    conditions = [diagram.formula(condition, rho, w) for condition in _continuity(diagram.model)]
    goal = smt.And(
        top > 0,
        diagram.v_max(w) > 0,
        stops,
        smt.Implies(smt.And(rho >= 0, rho <= top), smt.And(True, *conditions)),
    )
    name = "the speed is continuous, and falls from a positive value to zero"
    return prover.prove(name, [diagram.in_range(w), *diagram.facts], goal)


def _continuity(model: Model) -> Iterator[Any]:
    """No piece has a pole in the closure of its region, and pieces agree where their closures meet."""
    regions, earlier = [], sympy.false
    for piece in model.pieces:
        regions.append((piece.velocity, _closure(piece.condition & ~earlier)))
        earlier |= piece.condition
    for formula, region in [*regions, *((kink, sympy.true) for kink in model.kinks)]:
        poles = sorted((p.base for p in formula.atoms(sympy.Pow) if p.exp < 0), key=sympy.default_sort_key)
        yield from (~region | sympy.Ne(base, 0) for base in poles)
    for (a, here), (b, there) in combinations(regions, 2):
        yield ~here | ~there | sympy.Eq(a, b, evaluate=False)


def _closure(region: Any) -> Any:
    """A closed set that contains the region."""
    normal = sympy.to_nnf(region, simplify=False)
    closed = {"<": "<=", ">": ">="}
    return normal.xreplace(
        {
            r: sympy.true if r.rel_op == "!=" else sympy.Rel(r.lhs, r.rhs, closed.get(r.rel_op, r.rel_op))
            for r in normal.atoms(sympy.core.relational.Relational)
        }
    )
