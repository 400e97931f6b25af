"""Weigh what a run of the solver on symbols shows of a claim: a proof, leads, or the line that stopped it."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from cases.first_order import as_shown
from model.budget import OutOfTime
from model.errors import InputError, Undecided
from model.flux.choice import judging_numbers
from verify.claim import Claim
from verify.claims.catalogue import is_ours
from verify.claims.protocol import is_answers
from verify.job import Job
from verify.judge.evidence import Evidence, Findings
from verify.judge.outcome import Outcome
from verify.judge.replay import read_example
from verify.judge.verdicts import REAL_AND_PURE
from verify.judge.witness import outcomes
from verify.proof import own_claims
from verify.proof.crediting import credited
from verify.proof.model.premises import premises
from verify.proof.smt.prover import Prover, Unproved
from verify.proof.symbolic.messages import HOLDS, UNDEFINED
from verify.proof.symbolic.proving import SymbolicRun
from verify.proof.symbolic.subjects import SUBJECTS
from verify.solvers.answers import NoAnswer
from verify.solvers.registry import APRSOM, TILTED, foreign
from verify.subjects import Case, Setting

ENGINE, STRICT = "symbolic", "strict"
_ASSUMED = [
    "The solver computes with real numbers. Rounding is not part of the proof.",
    "The solver's function is pure: its answer depends on the problem alone.",
]
_ONE_LANE = "Each road has one lane."
_PATHS = (
    "The code was run on symbols, for any p and A, along every path that its comparisons can take. Its"
    " numbers were kept as ratios of polynomials, by FLINT. On each path that is not shown impossible here,"
    " the comparisons that the run made settle the claim."
)


def takes_up(job: Job, claim: Claim) -> bool:
    if claim.subject not in SUBJECTS or claim.constant or claim.derive:
        return False
    if job.solver == TILTED:  # it asks the model for a proved bound, which symbols do not have
        return False
    if not is_ours(claim.id):
        return True
    if claim.subject == "interaction" or (job.solver == APRSOM and not job.model.first_order):
        return False  # APRSOM's contract does more for these, and does it once a run
    # To compare the densities of two answers takes long, and beyond these shapes it has no success.
    return not claim.lhs.endswith("_distance") or _is_small(job)


def _is_small(job: Job) -> bool:
    return sum(job.shape) <= (3 if job.model.first_order else 2)


def prove(job: Job, claims: Sequence[Claim]) -> Findings:
    run, evidence = SymbolicRun(prover := Prover(job)), []
    fluxes_first = sorted(claims, key=lambda claim: claim.id.startswith(("solver", "P")))
    for claim in fluxes_first:
        piece = Evidence(claim=claim.id, engine=ENGINE)
        for way in _ways(run, claim):
            try:
                way(claim, piece)
            except OutOfTime:
                raise
            except (Unproved, Undecided) as error:
                piece.obstacle = piece.obstacle or str(error)
            if piece.proof or piece.open_lead:
                break
        piece.obstacle = "" if piece.proof else piece.obstacle
        piece.note = piece.obstacle and f"no proof: {piece.obstacle}"
        evidence.append(piece)
    return prover.findings(evidence)


def _ways(run: SymbolicRun, claim: Claim) -> list[Callable[[Claim, Evidence], None]]:
    """In the order in which they are tried. A run comes first if it is quick, since it also brings leads."""
    job, by_run = run.job, partial(_by_the_run, run)
    if job.solver == STRICT and claim.id.startswith("node.") and job.shape.n > 1:
        return [partial(_by_the_strict_contract, run.prover), *[by_run] * job.model.first_order]
    has_contract = job.solver == APRSOM and not is_ours(claim.id) and job.shape.n > 1
    by_contract = [partial(_by_the_contract, run.prover)] * has_contract
    if claim.subject == "interaction":  # it takes two solves, and the facts about densities
        return [*by_contract, *[by_run] * _is_small(job)]
    return [by_run, *by_contract]


def _by_the_contract(prover: Prover, claim: Claim, piece: Evidence) -> None:
    try:
        known = own_claims.derive(prover, claim)
    except Unproved:
        raise Undecided("it does not follow from the facts that z3 has about APRSOM") from None
    piece.proof = credited(prover, known, "z3, for a general V and any p and A, from APRSOM's contract")
    piece.awaits_example = True


def _by_the_strict_contract(prover: Prover, claim: Claim, piece: Evidence) -> None:
    """The solver `strict` is APRSOM in strict mode."""
    _by_the_contract(prover, replace(claim, variant="strict"), piece)


def _by_the_run(run: SymbolicRun, claim: Claim, piece: Evidence) -> None:
    job, solver, report = run.job, foreign(run.job.solver), run.follow(claim)
    floats = solver and solver.floats
    piece.leads = [
        lead for lead in report.leads if is_answers(claim) or _outcomes(job, claim, lead) is not None
    ]
    if report.is_false and not floats:
        piece.open_lead = "z3 has data on which the claim fails on symbols, and they could not be confirmed"
    if not report.is_closed:
        raise Undecided(report.obstacle)
    if floats and report.calls_solver:
        raise Undecided(f"the solver works in floats: {floats.reason}")
    if HOLDS not in report.outcomes and UNDEFINED in report.outcomes:
        raise Undecided("the claim divides by zero wherever its hypotheses are met")
    run.prover.once(premises)  # this fails soonest
    known, samples, is_general = run.grounds(claim, report)
    piece.vacuous = HOLDS not in report.outcomes
    how = f"for {'a general V' if is_general else 'this model'} and any p and A, along {report.paths:,} paths"
    method = f"z3: {'nothing meets the hypotheses' if piece.vacuous else 'the code run on symbols'}, {how}"
    is_foreign = bool(solver and report.calls_solver)
    piece.proof = proof = credited(run.prover, known, method + f"; {REAL_AND_PURE}" * is_foreign)
    proof.engine, proof.hypotheses = ENGINE, [*_ASSUMED * is_foreign, _ONE_LANE]
    compared = f" On {samples} sample cases the solver gave the answer of its path." * report.calls_solver
    proof.pen_and_paper.append(_PATHS + compared)
    piece.is_idealised = is_answers(claim)
    piece.awaits_example = report.needs_example and not piece.vacuous
    if piece.awaits_example and report.example and _outcomes(job, claim, report.example):
        piece.example = as_shown(report.example, job.model)


def _outcomes(job: Job, claim: Claim, case: Case) -> list[Outcome] | None:
    """None where the solver gives no answer, which is the business of `solver.answers`."""
    try:
        return outcomes(
            claim, read_example(case).case, Setting(job.model, judging_numbers(job.model), job.solver)
        )
    except NoAnswer:
        return None
    except (InputError, ArithmeticError):
        return []
