"""Verdicts on lines of the appendix, and on lines that have been tampered with."""

from collections import defaultdict
from dataclasses import replace
from fractions import Fraction
from types import SimpleNamespace

import pytest
import z3

from model.errors import Undecided
from model.flux.spec import ModelSpec
from tests.verify.runs import QUICK, SQUARE, carried_out, evidence, job_on
from verify.claims.appendix import claims
from verify.judge.replay import read_witness
from verify.judge.verdicts import weigh
from verify.judge.witness import outcomes
from verify.proof.appendix import line_premises, lines
from verify.proof.smt.prover import Prover
from verify.running.stages import stages
from verify.search.programmes import first_lines

LINES = {claim.id.removeprefix("appendix."): claim for claim in claims(SQUARE)}
ARZ, GREENSHIELDS = job_on("arz"), job_on("greenshields")
SLOWER = job_on(ModelSpec("slower with w", (Fraction(1), Fraction(4)), velocity="5 - w - rho"))


def halved(name):
    return replace(LINES[name], id=f"{LINES[name].id}.tampered", rhs=f"({LINES[name].rhs})/2")


def without(name, hypothesis):
    assert hypothesis in LINES[name].hypotheses
    rest = tuple(h for h in LINES[name].hypotheses if h != hypothesis)
    return replace(LINES[name], id=f"{LINES[name].id}.tampered", hypotheses=rest)


TAMPERED = {
    "A1.i.rho.w3": halved("A1.i.rho.w3"),
    "A1.ii.rho.tv_w": halved("A1.ii.rho.tv_w"),
    "C1.ii.rho.tv_q": halved("C1.ii.rho.tv_q"),
    "B3.i.q2": replace(LINES["B3.i.q2"], id="appendix.B3.i.q2.tampered", relation=">="),
    "C3.ii.tv_w": without("C3.ii.tv_w", "qt < q3"),
    "B3.ii.q3.1.corrected": without("B3.ii.q3.1.corrected", "w1 == w2"),
}
ON_ARZ = (
    *("B2.ii.rho.w4", "B2.ii.rho.w4.corrected", "C1.i.rho.nothing", "C1.i.both.nothing", "B1.ii.both.tv_w"),
    *("B1.i.second.both.tv_w", "B1.ii.rho.gamma.2", "A1.i.rho.q2", *TAMPERED),
)


@pytest.fixture(scope="module")
def run():
    """One run for all tests, since the facts about APRSOM are proved once a run."""
    chosen = {
        ARZ: [*(LINES[name] for name in ON_ARZ), *TAMPERED.values()],
        GREENSHIELDS: [LINES["B1.i.second.both.tv_w"]],
        SLOWER: [LINES["A1.i.rho.q2"]],
    }
    staged, pieces, files = stages(chosen, ()), defaultdict(list), {}
    for place, findings in carried_out(staged).items():
        files |= findings.files
        for piece in findings.evidence:
            pieces[piece.claim.removeprefix("appendix."), staged[place].task.job].append(piece)
    return SimpleNamespace(files=files, pieces=pieces, of=lambda name, job=ARZ: weigh(pieces[name, job]))


@pytest.fixture
def no_climb(monkeypatch):
    """A true line that cannot be proved would use up the whole budget for climbing."""
    monkeypatch.setattr("verify.search.hunt.Hunt.climb", lambda *_: None)


def test_a_misprint_is_refuted_by_a_witness_that_replays_and_its_correction_is_proved(run):
    printed, corrected = run.of("B2.ii.rho.w4"), run.of("B2.ii.rho.w4.corrected")
    assert (printed.verdict, corrected.verdict) == ("refuted", "proved")
    assert read_witness(printed.witness).confirm().violated


def test_nothing_happens_is_vacuous_for_a_rho_wave_and_false_for_a_w_wave(run):
    assert (run.of("C1.i.rho.nothing").verdict, run.of("C1.i.both.nothing").verdict) == ("vacuous", "refuted")


def test_a_proof_exports_scripts_that_give_its_answers_and_has_an_exact_example(run):
    proof = run.of("B1.ii.both.tv_w").proof
    assert "unsat" in {query.answer for query in proof.queries}
    for query in proof.queries:
        solver = z3.Tactic("qfnra-nlsat", z3.Context()).solver()
        solver.from_string(run.files[query.file])
        assert str(solver.check()) == query.answer
    example = read_witness(proof.example | {"format": 1, "claim": "appendix.B1.ii.both.tv_w", "model": "arz"})
    assert outcomes(example.claim, example.example.case, example.setting)
    assert run.pieces["B1.ii.both.tv_w", ARZ][0].search.cases > 100


def test_cvc5_agrees_with_a_proof():
    pytest.importorskip("cvc5")
    prover = Prover(replace(ARZ, cross_check=True))
    assert lines.derive(prover, LINES["A3.i.nothing"]).queries[0].cross_check == "agrees"
    assert prover.findings([]).errors == []


def test_a_proved_line_fails_once_it_is_tampered_with(run):
    assert {run.of(name).verdict for name in TAMPERED} == {"proved"}
    assert {run.of(f"{name}.tampered").verdict for name in TAMPERED} == {"refuted"}
    prover = Prover(ARZ)  # the search gets there first, so the prover is asked by itself too
    for claim in TAMPERED.values():
        with pytest.raises(Undecided, match="did not derive"):
            lines.derive(prover, claim)


def test_the_facts_are_not_used_where_a_flux_may_vanish():
    with pytest.raises(Undecided, match="positive fluxes"):
        lines.derive(Prover(ARZ), without("notation.A1.qh3", "qh1 > 0"))


def test_a_query_over_its_budget_proves_nothing(no_climb):
    starved = replace(ARZ, profile=replace(QUICK, rlimit=100))
    assert weigh(evidence(starved, [LINES["A1.i.rho.q2"]])).verdict == "survived"


def test_an_unsound_fact_withholds_the_proofs(monkeypatch, no_climb):
    monkeypatch.setattr(line_premises, "WAVE_W", (*line_premises.WAVE_W, "road != 3 or qh3 == qt"))
    pieces = evidence(ARZ, [LINES["A1.i.rho.q2"]])
    assert weigh(pieces).verdict == "survived"
    assert any("no proof: conservation" in piece.note for piece in pieces)


def test_a_model_that_breaks_the_standing_hypotheses_is_not_credited_with_a_proof(run):
    assert run.of("A1.i.rho.q2").verdict == "proved" != run.of("A1.i.rho.q2", SLOWER).verdict
    assert any("H1 to H6" in piece.note for piece in run.pieces["A1.i.rho.q2", SLOWER])


def test_a_line_with_wrong_units_holds_only_where_fluxes_are_small(run):
    assert run.of("B1.i.second.both.tv_w").verdict == "refuted"
    positive, small = run.of("B1.i.second.both.tv_w", GREENSHIELDS).proof.hypotheses
    assert "positive" in positive and small == "No flux is above Qmax(wR) ≤ 1."


def test_case_b1_has_no_uniform_constant_near_a_double_root(run):
    weighing = run.of("B1.ii.rho.gamma.2")
    assert weighing.verdict == "refuted"
    assert set(weighing.witness["family"]["limit"]) == {"incoming.1.rho", "wave.rho"}


def test_the_seed_alone_decides_the_witness():
    first, again, other = (
        first_lines(replace(ARZ, seed=seed), [LINES["C2.ii.rho.q1"]], 1, 1).evidence[0].witness
        for seed in (1, 1, 2)
    )
    assert first and other and first == again != other
