"""Weigh what a run of the solver on symbols shows of a claim: a proof, leads, or the line that stopped it."""

from collections.abc import Sequence

from cases.first_order import as_shown
from model.errors import InputError, Undecided
from model.flux.choice import judging_numbers
from verify.claim import Claim
from verify.claims.catalogue import is_ours
from verify.claims.protocol import is_answers
from verify.job import Job
from verify.judge.evidence import Evidence, Findings
from verify.judge.outcome import Outcome
from verify.judge.replay import read_example
from verify.judge.witness import outcomes
from verify.proof.crediting import credited
from verify.proof.model.premises import premises
from verify.proof.smt.prover import Prover, Unproved
from verify.proof.symbolic.exploration import HOLDS, UNDEFINED, Report
from verify.proof.symbolic.proving import SymbolicRun
from verify.proof.symbolic.subjects import SUBJECTS
from verify.solvers.answers import NoAnswer
from verify.solvers.registry import APRSOM, foreign
from verify.subjects import Case, Setting

ENGINE = "symbolic"
REAL_AND_PURE = "in real arithmetic, with the function assumed pure"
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
    if not is_ours(claim.id):
        return True
    if job.solver == APRSOM and not job.model.first_order:  # its contract does more, and does it once a run
        return False
    # To compare the densities of two answers takes long, and beyond these shapes it has no success.
    return not claim.lhs.endswith("_distance") or sum(job.shape) <= (3 if job.model.first_order else 2)


def prove(job: Job, claims: Sequence[Claim]) -> Findings:
    run, evidence = SymbolicRun(prover := Prover(job)), []
    for claim in sorted(
        claims, key=lambda claim: claim.id.startswith(("solver", "P"))
    ):  # fluxes before states
        piece = Evidence(claim=claim.id, engine=ENGINE)
        try:
            _weigh(run, claim, run.follow(claim), piece)
        except (Unproved, Undecided) as error:
            piece.obstacle, piece.note = str(error), f"no proof: {error}"
        evidence.append(piece)
    return prover.findings(evidence)


def _weigh(run: SymbolicRun, claim: Claim, report: Report, piece: Evidence) -> None:
    job, solver = run.job, foreign(run.job.solver)
    floats = solver and solver.floats
    piece.leads = [
        lead for lead in report.leads if is_answers(claim) or _outcomes(job, claim, lead) is not None
    ]
    if report.is_false and not floats:
        piece.open_lead = "z3 has data on which the claim fails on symbols, and they could not be confirmed"
    if report.obstacle:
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
    piece.awaits_example = bool(claim.hypotheses or UNDEFINED in report.outcomes) and not piece.vacuous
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
