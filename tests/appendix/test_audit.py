"""Verdicts on lines of the appendix, and on lines that have been tampered with."""

from dataclasses import replace
from fractions import Fraction

import pytest
import z3

from model.flux.spec import BUILT_IN, ModelSpec
from model.shape import Shape
from verify.appendix import facts
from verify.appendix.audit import Audit
from verify.claims.appendix import claims
from verify.job import Job
from verify.profiles import PROFILES
from verify.replay import read_witness
from verify.running.verdicts import weigh

SHAPE = Shape(2, 2)
JOB = Job(BUILT_IN["arz"], SHAPE, PROFILES["quick"])
LINES = {claim.id.removeprefix("appendix."): claim for claim in claims(SHAPE)}


def audit(*lines, **changes):
    chosen = [LINES[line] if isinstance(line, str) else line for line in lines]
    findings = Audit(replace(JOB, **changes), chosen).findings()
    return [weigh([piece]) for piece in findings.evidence], findings


def verdicts(*lines, **changes):
    return [weighing.verdict for weighing in audit(*lines, **changes)[0]]


def halved(name):
    return replace(LINES[name], rhs=f"({LINES[name].rhs})/2")


def without(name, hypothesis):
    assert hypothesis in LINES[name].hypotheses
    return replace(LINES[name], hypotheses=tuple(h for h in LINES[name].hypotheses if h != hypothesis))


@pytest.fixture
def no_climb(monkeypatch):
    """A true line that cannot be proved would use up the whole budget for climbing."""
    monkeypatch.setattr("verify.appendix.audit._ASCENTS", 0)


def test_a_misprint_is_refuted_by_a_witness_that_replays_and_its_correction_is_proved():
    (printed, corrected), _ = audit("B2.ii.rho.w4", "B2.ii.rho.w4.corrected")
    assert (printed.verdict, corrected.verdict) == ("refuted", "proved")
    assert read_witness(printed.witness).confirm().violated


def test_nothing_happens_is_vacuous_for_a_rho_wave_and_false_for_a_w_wave():
    assert verdicts("C1.i.rho.nothing", "C1.i.both.nothing") == ["vacuous", "refuted"]


def test_a_proof_exports_scripts_that_give_its_answers_and_has_an_exact_example():
    (weighing,), findings = audit("B1.ii.both.tv_w")
    assert {query.answer for query in weighing.proof.queries} == {"sat", "unsat"}
    for query in weighing.proof.queries:
        solver = z3.Tactic("qfnra-nlsat", z3.Context()).solver()
        solver.from_string(findings.files[query.file])
        assert str(solver.check()) == query.answer
    assert "hold exactly" in findings.evidence[0].note
    assert findings.evidence[0].search.cases > 100


def test_cvc5_agrees_with_a_proof():
    pytest.importorskip("cvc5")
    (weighing,), findings = audit("A3.i.nothing", cross_check=True)
    assert weighing.proof.queries[0].cross_check == "agrees"
    assert findings.errors == []


def test_a_proved_line_fails_once_it_is_tampered_with():
    tampered = {
        "A1.i.rho.w3": halved("A1.i.rho.w3"),
        "A1.ii.rho.tv_w": halved("A1.ii.rho.tv_w"),
        "C1.ii.rho.tv_q": halved("C1.ii.rho.tv_q"),
        "B3.i.q2": replace(LINES["B3.i.q2"], relation=">="),
        "C3.ii.tv_w": without("C3.ii.tv_w", "qt < q3"),
        "B3.ii.q3.1.corrected": without("B3.ii.q3.1.corrected", "w1 == w2"),
    }
    assert set(verdicts(*tampered)) == {"proved"}
    assert set(verdicts(*tampered.values())) == {"refuted"}
    # The search gets there first, so the prover is asked by itself too.
    proofs = Audit(JOB, []).proofs
    assert [claim.id for claim in tampered.values() if proofs.prove(claim)] == []


def test_the_facts_are_not_used_where_a_flux_may_vanish(no_climb):
    assert verdicts(without("notation.A1.qh3", "qh1 > 0")) == ["survived"]


def test_a_query_over_its_budget_proves_nothing(no_climb):
    assert verdicts("A1.i.rho.q2", profile=replace(JOB.profile, rlimit=100)) == ["survived"]


def test_an_unsound_fact_withholds_the_proofs_and_fails_the_run(monkeypatch):
    monkeypatch.setattr(facts, "FACTS", (*facts.FACTS, "road != 3 or sh3 == qt"))
    (weighing,), findings = audit("A1.i.rho.q2")
    assert weighing.verdict == "survived"
    assert "sh3 == qt" in findings.errors[0]


def test_a_model_that_breaks_the_standing_hypotheses_is_not_credited_with_a_proof():
    slower = ModelSpec("slower with w", (Fraction(1), Fraction(4)), velocity="5 - w - rho")
    (weighing,), findings = audit("A1.i.rho.q2", model=slower)
    assert weighing.verdict != "proved"
    assert "H1-H6" in findings.evidence[0].note


def test_a_line_with_wrong_units_holds_only_where_fluxes_are_small():
    assert verdicts("B1.i.second.both.tv_w") == ["refuted"]
    (weighing,), _ = audit("B1.i.second.both.tv_w", model=BUILT_IN["greenshields"])
    assert weighing.proof.hypotheses == [facts.SETTING, "No flux is above Qmax(wR) ≤ 1."]


def test_case_b1_has_no_uniform_constant_near_a_double_root():
    (weighing,), _ = audit("B1.ii.rho.gamma.2")
    assert weighing.verdict == "refuted"
    assert set(weighing.witness["family"]["limit"]) == {"incoming.1.rho", "wave.rho"}


def test_the_seed_alone_decides_the_witness():
    first, again, other = (audit("C2.ii.rho.q1", seed=seed)[0][0].witness for seed in (1, 1, 2))
    assert first == again != other
