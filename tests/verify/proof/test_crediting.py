"""A derivation counts for a model, a shape, a variant and a solver only if it was made for them."""

from dataclasses import replace

import pytest

from model.errors import Undecided
from model.flux.spec import BUILT_IN
from model.shape import Shape
from tests.verify.proof.support import (
    NARROW,
    NEWELL,
    QUICK,
    SQUARE,
    arz,
    claim_of,
    evidence,
    new_prover,
    verdicts,
)
from verify.claims.catalogue import catalogue, for_model
from verify.job import Job
from verify.judge.evidence import Known
from verify.proof import crediting
from verify.proof.deduction import Step
from verify.proof.junction import derivation
from verify.proof.model.calculus import ONE_PEAK
from verify.proof.model.premises import of_this_model
from verify.proof.smt.prover import Unproved
from verify.running.engines import decide
from verify.running.stages import stages

LINE = "appendix.notation.gamma"
ONE_OF_EACH = {"solver_proofs": "P1", "junction_lemma": "P3.hbar", "fronts": "returning.rho_wave"}


@pytest.mark.parametrize("velocity", ["5 - w - rho", "w*(1 - rho)**2", "(5 - w)*(exp(-rho) - 1/2)"])
@pytest.mark.parametrize(("engine", "name"), [*ONE_OF_EACH.items(), ("appendix", LINE)])
def test_a_model_that_breaks_a_standing_assumption_gets_no_proof(engine, name, velocity):
    claim = claim_of(name)
    assert evidence(engine, [claim])[0].proof
    assert evidence(engine, [claim], arz(4, velocity))[0].proof is None


def test_a_transcendental_model_is_credited_through_its_signs_and_z3():
    (found,) = evidence("solver_proofs", [claim_of("solver.consistency")], arz(4, NEWELL))
    assert "V_w ≥ 0 and Q_ρρ ≤ 0 give the standing assumptions" in found.proof.lemmas
    assert any("f(ρ) g(w)" in query.name for query in found.proof.queries)
    assert all("value theorem" in step or "Induction" in step for step in found.proof.pen_and_paper)


def test_a_speed_that_is_no_product_is_not_taken_for_one():
    with pytest.raises(Unproved, match="counter-model"):
        of_this_model(new_prover(), ONE_PEAK)
    with pytest.raises(Undecided, match="not algebraic"):
        of_this_model(new_prover(arz(4, "w - exp(rho) + 1")), ONE_PEAK)


def test_a_line_with_wrong_units_counts_only_where_no_flux_is_above_1():
    lines = [claim_of(f"appendix.B1.i.{part}.both.tv_w") for part in ("first", "second")]
    small, large = (evidence("appendix", lines, BUILT_IN[model]) for model in ("greenshields", "arz"))
    assert [piece.proof.hypotheses[-1] for piece in small] == ["No flux is above Qmax(wR) ≤ 1."] * 2
    assert [piece.proof for piece in large] == [None, None]


def test_a_line_waits_for_a_case_that_meets_its_hypotheses():
    claim = claim_of(LINE)
    assert verdicts("appendix", [claim]) == {claim.id: "undecided"}


@pytest.mark.parametrize(
    ("name", "variant"),
    [("P2.tv_q", "strict"), ("repaired.P2.tv_q", "strict"), ("repaired.P2.tv_q", "zeros")],
)
def test_a_claim_is_not_proved_for_a_variant_in_which_it_is_false(name, variant):
    claim = replace(claim_of(name), variant=variant)
    assert verdicts("junction_lemma", [claim_of(name)]) == {name: "proved"}
    assert verdicts("junction_lemma", [claim]) == {name: "undecided"}


def test_the_lines_are_not_proved_for_a_variant():
    claim = claim_of(LINE)
    assert "adaptive mode" in evidence("appendix", [replace(claim, variant="strict")])[0].note


@pytest.mark.parametrize("solver", ["aprsom", "strict", "proportional"])
def test_proofs_about_aprsom_are_planned_for_no_other_solver(solver):
    claims = list(map(claim_of, ONE_OF_EACH.values()))
    planned = {stage.task.name for stage in stages({Job(NARROW, SQUARE, QUICK, solver=solver): claims}, ())}
    assert planned & ONE_OF_EACH.keys() == (ONE_OF_EACH.keys() if solver == "aprsom" else set())


@pytest.mark.parametrize(("engine", "name"), [("solver_proofs", "P1"), ("pointwise", "lemma.f_slope")])
def test_an_empty_derivation_proves_nothing(engine, name):
    (found,) = decide(Job(NARROW, SQUARE, QUICK), [claim_of(name)], engine, {}).evidence
    assert found.proof is None


def test_a_need_that_nothing_shows_withholds_the_proof():
    with pytest.raises(Undecided, match="not shown: luck"):
        crediting.definition_3_2(new_prover(), claim_of("P1"), Known(lemmas=("a lemma",), needs=("luck",)))


def test_an_assumption_of_the_junction_lemma_cannot_rest_on_itself(monkeypatch):
    stated, shape = derivation.assumptions, Shape(1, 1)
    circular = {"shift": Step(stated(shape)["shift"].statement, "shift")}
    monkeypatch.setattr(derivation, "assumptions", lambda *arguments: stated(*arguments) | circular)
    prover, claim = new_prover(shape=shape), claim_of("P2.hbar", shape)
    with pytest.raises(Undecided, match="not shown: shift"):
        crediting.estimate(prover, claim, derivation.derive(prover, claim))


def test_a_lemma_for_a_general_v_takes_nothing_from_the_first_model_of_a_run():
    lemmas = [claim for claim in catalogue(SQUARE) if "pointwise" in claim.engines and claim.derive]
    assert lemmas
    assert all(len({for_model(claim, model) for model in BUILT_IN.values()}) == 1 for claim in lemmas)


def test_a_lemma_for_any_v_assumes_no_root_to_exist():
    roots = {"rho_dagger", "supply", "rho_tilde", "sigma", "demand", "q_max"}
    for claim in catalogue(SQUARE):
        if "pointwise" in claim.engines and "H" not in claim.rests_on:
            trees = map(for_model(claim, NARROW).expand, (claim.lhs, claim.rhs, *claim.hypotheses))
            assert roots.isdisjoint(node.name for tree in trees for node in tree.parts() if node.op == "call")
