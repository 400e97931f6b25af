"""Credit a model with what was derived for every model, once it is shown to meet the derivation's needs."""

from collections.abc import Mapping
from fractions import Fraction

from model.errors import Undecided
from model.expression.syntax import parse
from model.flux.choice import diagram_of, judging_numbers
from reports.document import Proof
from verify.claim import Claim
from verify.claims.appendix.vocabulary import DEFINITIONS
from verify.claims.notation import TRANSVERSAL
from verify.judge.evidence import Evidence, Known
from verify.proof.appendix.line_premises import SMALL_CAPACITY
from verify.proof.appendix.spelling import SHIFTS
from verify.proof.constants import tilt_constants
from verify.proof.constants.supply_slopes import NAMES, RATE, certificate, constant
from verify.proof.constants.w_wave_constants import number_m, number_n
from verify.proof.deduction import VACUOUS, together
from verify.proof.junction.routes import FIRST_ORDER, explicit, route_of
from verify.proof.model.assumptions import Fact
from verify.proof.model.premises import of_this_model, premises
from verify.proof.outline import outline
from verify.proof.smt.prover import Prover
from verify.proof.solver.roads import NO_LATE_MIX, STANDING, STRICTLY
from verify.proof.tilted import derivation as tilted
from verify.proof.tilted.continuity import CONSTANT

_POSITIVE = "All priorities and all entries of A are positive (reading 7)."
_FEEDERS = "All priorities are positive, and each outgoing road has a feeder, as §4 assumes."


def _shown(prover: Prover, need: str) -> tuple[Known, Fraction | None]:
    """Why the model meets the need, and the value if it is a number."""
    model = prover.job.model
    if need in NAMES:
        slopes = () if need == "q_top" else (RATE,)
        return Known(queries=tuple(certificate(prover, need)), theorems=slopes), constant(model, need)
    if need in ("N", "M"):
        value, queries = (number_n if need == "N" else number_m)(prover)
        return Known(queries=tuple(queries), theorems=(RATE,)), value
    if need in tilt_constants.BOUND:
        return Known(theorems=(RATE,)), tilt_constants.own_bound(model)[need]
    if need == "Lip":
        value, queries = tilt_constants.number_lip(prover)
        return Known(queries=tuple(queries)), value
    if need == TRANSVERSAL and not _is_not_transversal(prover):
        return Known(), None
    if need == FIRST_ORDER and model.first_order:
        return Known(), None
    if need == SMALL_CAPACITY:
        diagram = diagram_of(model, judging_numbers(model))
        if diagram.numbers.compare(diagram.q_max(diagram.w_high), 1) > 0:
            raise Undecided("the line follows from the facts about APRSOM only where no flux is above 1")
        return Known(), None
    if need == NO_LATE_MIX.title:
        name = "a lower w for which a free Û is congested cannot precede ŵ with enough flux"
        return of_this_model(prover, Fact(name, "states", NO_LATE_MIX.given, NO_LATE_MIX.goal)), None
    raise Undecided(f"the proof rests on an assumption that is not shown: {need}")


def _proof(prover: Prover, known: Known | str, method: str, written_out: Mapping[str, str] = {}) -> Proof:
    if isinstance(known, str):
        raise Undecided(known)
    if not (known.queries or known.lemmas):
        raise Undecided("nothing was derived")
    proof = credited(prover, known, method)
    proof.steps = outline(known.steps, written_out)
    return proof


def credited(prover: Prover, known: Known, method: str) -> Proof:
    """A proof for the model at hand, of what is `known` for a general V."""
    standing = prover.once(premises, True) if STRICTLY in known.needs else prover.once(premises)
    needs = {need: prover.once(_shown, need) for need in known.needs if need not in (STANDING, STRICTLY)}
    known = together(*(grounds for grounds, _ in needs.values()), known)
    return Proof(
        engine="z3",
        method=method,
        constants=standing.constants | {need: str(x) for need, (_, x) in needs.items() if x is not None},
        pen_and_paper=list(dict.fromkeys([*standing.pen_and_paper, *known.theorems])),
        queries=list(known.queries),
        lemmas=list(dict.fromkeys([*standing.lemmas, *known.lemmas])),
    )


def _is_not_transversal(prover: Prover) -> bool:
    try:
        return constant(prover.job.model, "kappa") >= 1
    except Undecided:
        return True


def definition_3_2(prover: Prover, claim: Claim, known: Known | str) -> Evidence | None:
    """On a model that is not transversal, the engine `transversality` speaks for claims that assume it."""
    if TRANSVERSAL in claim.hypotheses and _is_not_transversal(prover):
        return None
    method = "z3, for a general V and any p and A, from every path through the solver's code"
    return Evidence(claim=claim.id, engine="z3", proof=_proof(prover, known, method))


def estimate(prover: Prover, claim: Claim, known: Known | str) -> Evidence | None:
    route = route_of(claim, prover.job.shape)
    if route is None or (TRANSVERSAL in claim.hypotheses and _is_not_transversal(prover)):
        return None
    stated = explicit(claim, route, prover.job.shape)
    if TRANSVERSAL in stated.hypotheses and _is_not_transversal(prover):
        raise Undecided("the junction lemma gives this claim for a transversal model only")
    return _explicitly(prover, claim, known, stated, route.constant)


def of_tilted(prover: Prover, claim: Claim, known: Known | str) -> Evidence:
    if (route := tilted.route_of(claim)) is None:
        method = "z3, for a general V and any p and A: APRSOM's proof, with the tilted priorities"
        return Evidence(claim=claim.id, engine="z3", proof=_proof(prover, known, method))
    stated = tilted.explicit(claim, prover.job.shape)
    return _explicitly(prover, claim, known, stated, route.constant)


def transversal_continuity(prover: Prover, claim: Claim, _: object) -> Evidence | None:
    """It is derived only here, since few runs have a model for it."""
    if _is_not_transversal(prover):
        return None
    stated, known = tilted.without_tilt(prover, claim)
    return _explicitly(prover, claim, known, stated, CONSTANT)


def _explicitly(prover: Prover, claim: Claim, known: Known | str, stated: Claim, factor: str) -> Evidence:
    proof = _proof(prover, known, f"z3, for all A and p: {stated.text}")
    proof.hypotheses = [_FEEDERS if claim.variant == "zeros" else _POSITIVE]
    named = {"C": factor} if claim.constant else {}
    proof.constants = named | dict(reversed(stated.definitions)) | proof.constants
    return Evidence(claim=claim.id, engine="z3", proof=proof)


def line(prover: Prover, claim: Claim, known: Known | str) -> Evidence:
    """The facts may allow a cell that the model does not have, so the judge waits for an exact case in it."""
    vacuous = not isinstance(known, str) and VACUOUS in known.formulas
    method = "z3: no such wave reaches the junction" if vacuous else "z3, from facts about APRSOM"
    shown = parse(claim.text).names()
    proof = _proof(
        prover, known, method, {name: text for name, text in DEFINITIONS if name not in shown} | SHIFTS
    )
    small = isinstance(known, Known) and SMALL_CAPACITY in known.needs
    proof.engine, proof.hypotheses = "appendix", [_POSITIVE, *["No flux is above Qmax(wR) ≤ 1."] * small]
    proof.constants |= {"C": "1"} if claim.constant else {}
    return Evidence(
        claim=claim.id, engine="appendix", proof=proof, vacuous=vacuous, awaits_example=not vacuous
    )
