"""Decide a claim about a few states: for a general V if z3 can, else for the model, else by search."""

from functools import partial
from itertools import combinations
from typing import Any

from cases.w_range import regular_range
from model.errors import Undecided
from model.flux.choice import is_algebraic, is_quadratic
from model.flux.typed import Misread
from reports.document import Proof, Query
from verify.claim import Claim
from verify.claims.catalogue import for_model
from verify.judge.evidence import Evidence, Known
from verify.proof.model.assumption_proofs import EXISTENCE, as_typed, well_defined
from verify.proof.model.assumptions import FACTS, STRICT
from verify.proof.model.general_diagram import AnyModel
from verify.proof.model.hypotheses_by_signs import NEEDS, by_signs
from verify.proof.model.point_terms import Scope
from verify.proof.model.premises import premises
from verify.proof.smt import query
from verify.proof.smt import term as smt
from verify.proof.smt.claim_terms import ClaimTerms, real
from verify.proof.smt.diagram import Z3Diagram, closed_form
from verify.proof.smt.prover import Prover, Unproved
from verify.subjects.point import variables

_MET = "the hypotheses can be met on this model"
_GENERAL_SHARE = 0.1
_HAS_A_VALUE = (
    "The formula has a value at each state of the claim. No jam density is used: any ρ ≥ 0 will do."
)
_DERIVATIVES = (
    "V has the derivatives that the claim speaks of. On a kink, they are those of the piece that holds there."
)


def decide(prover: Prover, claim: Claim, general: Known | str) -> Evidence:
    claim, failed = for_model(claim, prover.job.model), Evidence(claim=claim.id, engine="z3")
    attempts = (_for_the_model, _by_signs) if claim.id.startswith("H") else (_for_the_model,)
    attempts = attempts if is_quadratic(prover.job.model) else attempts[::-1]  # the quicker first
    notes: list[str] = []
    in_general = (
        [partial(_in_general, general=general)] if isinstance(general, Known) and general.queries else []
    )
    for attempt in (*in_general, *attempts):
        try:
            return _with_assumptions(claim, attempt(prover, claim))
        except Undecided as error:
            notes.append(str(error))
            failed.open_lead = str(error) if isinstance(error, Misread) else failed.open_lead
        except Unproved as error:
            if attempt is _for_the_model and error.answer.status == "sat":
                leads = [*_generic_lead(prover, claim), error.answer.values]
                failed.leads = [
                    {"point": {x: str(lead.get(x, 0)) for x in variables(claim)}} for lead in leads
                ]
                break
            notes += [str(error)] * (attempt is _for_the_model)
    failed.note = "; ".join(dict.fromkeys(notes))
    return failed


def _with_assumptions(claim: Claim, evidence: Evidence) -> Evidence:
    nodes = (node for f in (claim.lhs, claim.rhs, *claim.hypotheses) for node in claim.expand(f).parts())
    if evidence.proof and any(node.name.startswith(("v_rho", "v_w")) for node in nodes):
        evidence.proof.hypotheses.append(_DERIVATIVES)
    return evidence


def _by_signs(prover: Prover, claim: Claim) -> Evidence:
    return Evidence(claim=claim.id, engine="sympy", proof=by_signs(prover.job.model, *NEEDS[claim.id]))


def derive(prover: Prover, claim: Claim) -> Known:
    """For a general V. What a lemma derives from the model is the same for every one."""
    if claim.id.startswith("H"):
        raise Undecided("it is a hypothesis on the model")
    diagram = AnyModel(FACTS + STRICT if "H" in claim.rests_on else ())
    terms = ClaimTerms(for_model(claim, prover.job.model), Scope(diagram))
    formulas = [*terms.hypotheses, smt.Not(terms.goal())]
    return Known(
        queries=(diagram.rules_out(prover, f"{claim.id} for a general V", formulas, _GENERAL_SHARE),)
    )


def _in_general(prover: Prover, claim: Claim, general: Known) -> Evidence:
    proof = Proof(engine="z3", method="z3, for every V", queries=list(general.queries))
    if "H" in claim.rests_on:
        known = prover.once(premises, True)
        proof.method = f"z3, for a general V; {known.method}"
        proof.lemmas, proof.pen_and_paper = known.lemmas, known.pen_and_paper
    if readable := is_algebraic(prover.job.model):
        diagram = Z3Diagram(prover.job.model)
        proof.queries.append(
            prover.possible(_MET, [*ClaimTerms(claim, Scope(diagram)).hypotheses, *diagram.facts])
        )
    return Evidence(claim=claim.id, engine="z3", proof=proof, awaits_example=not readable)


def _model_terms(prover: Prover, claim: Claim) -> tuple[ClaimTerms, list[Any], list[Query], bool]:
    """The claim, its definitions, the proof that they define something, and whether ρmax is among them."""
    spec = prover.job.model
    diagram = Z3Diagram(spec)
    scope, support, has_jam = Scope(diagram), [], True
    if not claim.id.startswith("H") or closed_form(spec, "rho_max") is None:
        try:
            support = prover.once(well_defined)
        except (Unproved, Undecided) as error:
            if claim.id == "H1" or not claim.id.startswith("H"):
                raise Undecided(
                    f"z3 could not show that the model has a jam density and no jump ({error})"
                ) from None
            # Whatever ρmax may be, every ρ ≥ 0 covers the domain.
            scope["admissible"] = lambda rho, w: smt.And(diagram.in_range(w), rho >= 0)
            has_jam = False
    return ClaimTerms(claim, scope), diagram.facts, support, has_jam


def _for_the_model(prover: Prover, claim: Claim) -> Evidence:
    terms, facts, support, has_jam = _model_terms(prover, claim)
    given = [*terms.hypotheses, *facts]
    holds = prover.impossible(claim.id, [*given, smt.Not(terms.goal())])
    proof = Proof(engine="z3", method="z3, for this model", pen_and_paper=[EXISTENCE] if support else [])
    support = [*support, prover.once(as_typed, has_jam)]
    proof.hypotheses = [] if has_jam else [_HAS_A_VALUE]
    try:
        proof.queries = [*support, prover.possible(_MET, given), holds]
    except Unproved:
        proof.queries = [*support, prover.impossible("the hypotheses", given)]
        proof.method = "z3: no state of this model meets the hypotheses"
        return Evidence(claim=claim.id, engine="z3", proof=proof, vacuous=True)
    return Evidence(claim=claim.id, engine="z3", proof=proof)


def _generic_lead(prover: Prover, claim: Claim) -> list[Any]:
    """A counterexample convinces more if it is away from the vacuum, from ties and from the ends of w."""
    terms, facts, *_ = _model_terms(prover, claim)
    low, high = map(real, regular_range(prover.job.model))
    ws, densities = ([smt.Real(x) for x in variables(claim) if x.startswith(kind)] for kind in ("w", "rho"))
    generic = [smt.And(low <= w, w <= high) for w in ws] + [rho > 0 for rho in densities]
    generic += [a != b for a, b in combinations(ws, 2)]
    answer = query.decide(
        [*terms.hypotheses, *facts, smt.Not(terms.goal()), *generic], prover.job.profile, 0.1
    )
    return [answer.values] if answer.status == "sat" else []
