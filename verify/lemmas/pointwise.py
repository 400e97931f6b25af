"""Decide a claim about a few states: for a general V if z3 can, else for the model, else by search."""

from itertools import combinations
from typing import Any

import z3

from cases.fields import written
from cases.w_range import regular_range
from model.errors import Undecided
from model.flux.choice import is_algebraic
from model.flux.typed import Misread
from reports.document import Proof, Query
from verify.claim import Claim
from verify.evidence import Evidence
from verify.lemmas.any_model import OPTIONS, AnyModel
from verify.lemmas.citing import CitingProver
from verify.lemmas.premises import premises
from verify.lemmas.scope import Scope
from verify.lemmas.search import PointSearch, variables
from verify.lemmas.smooth import by_signs
from verify.lemmas.standing import EXISTENCE, as_typed, well_defined
from verify.smt.diagram import Z3Diagram, closed_form
from verify.smt.prover import Prover, Unproved
from verify.smt.query import decide
from verify.smt.terms import ClaimTerms, real

_MET = "the hypotheses can be met on this model"
_GENERAL_SHARE = 0.1
_HAS_A_VALUE = (
    "The formula has a value at each state of the claim. No jam density is used: any ρ ≥ 0 will do."
)
_DERIVATIVES = (
    "V has the derivatives that the claim speaks of. On a kink, they are those of the piece that holds there."
)


def decide_claim(prover: CitingProver, claim: Claim) -> Evidence:
    """`claim` has its derived definitions filled in."""
    notes: list[str] = []
    leads: list[Any] = []
    doubt = ""
    for attempt in (_for_the_model, _by_signs) if claim.id.startswith("H") else (_in_general, _for_the_model):
        try:
            return _with_assumptions(claim, attempt(prover, claim))
        except Undecided as error:
            notes.append(str(error))
            doubt = str(error) if isinstance(error, Misread) else doubt
        except Unproved as error:
            if attempt is _for_the_model and error.answer.status == "sat":
                leads = [*_generic_lead(prover, claim), error.answer.values]
                break
            if attempt is _for_the_model:
                notes.append(str(error))
    found = PointSearch(claim, prover.job).evidence(leads, "; ".join(dict.fromkeys(notes)))
    found.open_lead = "" if found.witness else found.open_lead or doubt
    return found


def _with_assumptions(claim: Claim, evidence: Evidence) -> Evidence:
    nodes = (node for f in (claim.lhs, claim.rhs, *claim.hypotheses) for node in claim.expand(f).parts())
    if evidence.proof and any(node.name.startswith(("v_rho", "v_w")) for node in nodes):
        evidence.proof.hypotheses.append(_DERIVATIVES)
    return evidence


def _by_signs(prover: CitingProver, claim: Claim) -> Evidence:
    return Evidence(claim=claim.id, engine="sympy", proof=by_signs(prover.job.model, claim.id))


def _general_query(prover: Prover, claim: Claim) -> Query:
    diagram = AnyModel(standing="H" in claim.rests_on)
    terms = ClaimTerms(claim, Scope(diagram))
    formulas = [*terms.hypotheses, z3.Not(terms.goal()), *diagram.facts]
    return prover.impossible(f"{claim.id} for a general V", formulas, share=_GENERAL_SHARE, **OPTIONS)


def _in_general(prover: CitingProver, claim: Claim) -> Evidence:
    proof = Proof(engine="z3", method="z3, for every V")
    if "H" in claim.rests_on:
        known = premises(prover)
        method = f"z3, for a general V; {known.method}"
        proof = Proof(engine="z3", method=method, queries=[*known.queries], pen_and_paper=known.pen_and_paper)
    proof.queries.append(prover.in_general(_general_query, claim))
    if is_algebraic(prover.job.model):
        diagram = Z3Diagram(prover.job.model)
        proof.queries.append(
            prover.possible(_MET, [*ClaimTerms(claim, Scope(diagram)).hypotheses, *diagram.facts])
        )
    elif point := PointSearch(claim, prover.job).example():
        proof.method += "; its hypotheses hold at " + ", ".join(
            f"{k} = {x}" for k, x in written(point).items()
        )
    else:
        raise Undecided(
            "it holds for a general V, but no state of this model was found to meet its hypotheses"
        )
    return Evidence(claim=claim.id, engine="z3", proof=proof)


def _model_terms(prover: CitingProver, claim: Claim) -> tuple[ClaimTerms, list[Any], list[Query], bool]:
    """The claim, its definitions, the proof that they define something, and whether ρmax is among them."""
    spec = prover.job.model
    diagram = Z3Diagram(spec)
    scope, support, has_jam = Scope(diagram), [], True
    if not claim.id.startswith("H") or closed_form(spec, "rho_max") is None:
        try:
            support = prover.about_model(well_defined)
        except (Unproved, Undecided) as error:
            if claim.id == "H1" or not claim.id.startswith("H"):
                raise Undecided(
                    f"z3 could not show that the model has a jam density and no jump ({error})"
                ) from None
            # Whatever ρmax may be, every ρ ≥ 0 covers the domain.
            scope["admissible"] = lambda rho, w: z3.And(diagram.in_range(w), rho >= 0)
            has_jam = False
    return ClaimTerms(claim, scope), diagram.facts, support, has_jam


def _for_the_model(prover: CitingProver, claim: Claim) -> Evidence:
    terms, facts, support, has_jam = _model_terms(prover, claim)
    given = [*terms.hypotheses, *facts]
    holds = prover.impossible(claim.id, [*given, z3.Not(terms.goal())])
    proof = Proof(engine="z3", method="z3, for this model", pen_and_paper=[EXISTENCE] if support else [])
    support = [*support, prover.about_model(as_typed, has_jam)]
    proof.hypotheses = [] if has_jam else [_HAS_A_VALUE]
    try:
        proof.queries = [*support, prover.possible(_MET, given), holds]
    except Unproved:
        proof.queries = [*support, prover.impossible("the hypotheses", given)]
        proof.method = "z3: no state of this model meets the hypotheses"
        return Evidence(claim=claim.id, engine="z3", proof=proof, vacuous=True)
    return Evidence(claim=claim.id, engine="z3", proof=proof)


def _generic_lead(prover: CitingProver, claim: Claim) -> list[Any]:
    """A counterexample convinces more if it is away from the vacuum, from ties and from the ends of w."""
    terms, facts, *_ = _model_terms(prover, claim)
    low, high = map(real, regular_range(prover.job.model))
    ws, densities = ([z3.Real(x) for x in variables(claim) if x.startswith(kind)] for kind in ("w", "rho"))
    generic = [z3.And(low <= w, w <= high) for w in ws] + [rho > 0 for rho in densities]
    generic += [a != b for a, b in combinations(ws, 2)]
    answer = decide([*terms.hypotheses, *facts, z3.Not(terms.goal()), *generic], prover.job.profile, 0.1)
    return [answer.values] if answer.status == "sat" else []
