from dataclasses import replace
from fractions import Fraction as F

import pytest

from model.aprsom import aprsom
from model.errors import Undecided
from model.flux.choice import diagram_of
from model.flux.spec import BUILT_IN, ModelSpec
from model.junction import Junction
from model.numbers.exact import EXACT
from model.shape import Shape
from tests.verify.runs import evidence, weighed
from verify.claims.lemmas import claims
from verify.job import PROFILES, Job
from verify.judge.replay import read_witness
from verify.judge.verdicts import weigh
from verify.proof.model.premises import premises
from verify.proof.smt.prover import Prover
from verify.running.engines import go_further

ARZ, CGARZ = BUILT_IN["arz"], BUILT_IN["cgarz"]
LEMMAS = {claim.id.removeprefix("lemma."): claim for claim in claims(Shape(2, 2))}
FALSE_ON_ARZ = {"f_slope", "monotone", "outgoing.congested", "p1_supply", "step_root"}


def job(model):
    return Job(model, Shape(2, 2), PROFILES["quick"])


def decided(claim, model=ARZ):
    return weigh(evidence(job(model), [claim]))


def mine(velocity):
    return ModelSpec("mine", (F(1), F(4)), velocity=velocity)


def test_on_arz_each_lemma_is_proved_or_has_a_witness_and_a_proved_correction():
    found = {
        name.removeprefix("lemma."): x for name, x in weighed(evidence(job(ARZ), LEMMAS.values())).items()
    }
    assert found.keys() == LEMMAS.keys()
    assert {name for name, weighing in found.items() if weighing.verdict != "proved"} == FALSE_ON_ARZ
    for name in FALSE_ON_ARZ:
        assert read_witness(found[name].witness).confirm().violated
        assert LEMMAS[name].cause
        assert LEMMAS[f"{name}.corrected"].corrects == f"lemma.{name}"
    for weighing in found.values():
        assert weighing.witness or {query.answer for query in weighing.proof.queries} == {"sat", "unsat"}


def test_the_concrete_diagram_agrees_with_each_general_proof():
    sparing = replace(job(CGARZ), profile=replace(PROFILES["quick"], effort=0.1))
    for name in sorted(LEMMAS.keys() - FALSE_ON_ARZ - {"contact_lower"}):
        pieces = go_further(sparing, [LEMMAS[name]], [], []).evidence
        assert any(piece.search for piece in pieces) and not any(piece.witness for piece in pieces), name


def test_lemma_2_5_is_strict_only_where_the_speed_depends_on_w():
    assert decided(LEMMAS["contact_lower"]).proof.method == "z3, for this model"
    point = decided(LEMMAS["contact_lower"], CGARZ).witness["point"]
    assert min(F(point["w_plus"]), F(point["w_star"])) > 1140


def test_a_case_that_the_model_never_reaches_is_vacuous():
    assert decided(LEMMAS["outgoing.vacuum"], CGARZ).verdict == "vacuous"


@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("overtaking", {"relation": "<"}),
        ("contact_higher", {"relation": ">"}),
        ("standing_contact.speed", {"relation": ">="}),
        ("incoming.demand", {"rhs": "demand(rho_minus, w_minus)/2"}),
        ("incoming.free", {"rhs": "1 if w_hat == w_minus and rho_hat > rho_tilde else 0"}),
        ("outgoing.free", {"rhs": "1 if rho_hat < sigma(w_bar) else 0"}),
        ("f_slope.corrected", {"rhs": "-rho*Q_rho_rho"}),
        ("eigenvector1", {"lhs": "J11*r1_1 + J12*r1_2 - lambda2*r1_1"}),
        ("merge.first_mix", {"rhs": "(w1 + w2)/2"}),
    ],
)
def test_a_proved_lemma_fails_once_it_is_altered(name, change):
    assert decided(replace(LEMMAS[name], **change)).verdict == "refuted"


@pytest.mark.parametrize("name", ["outgoing.supply", "monotone.corrected", "peak", "shock_sign"])
def test_a_proved_lemma_fails_without_its_last_hypothesis(name):
    assert decided(replace(LEMMAS[name], hypotheses=LEMMAS[name].hypotheses[:-1])).verdict == "refuted"


@pytest.mark.parametrize(
    "velocity",
    ["(5 - w)*(1 - rho)", "w*(1 - rho)**2", "w*(1 - rho) if rho < 1/2 else w*(1 - rho)/2", "w/(1 + rho)"],
)
def test_a_model_that_breaks_a_hypothesis_is_not_credited_with_the_general_proofs(velocity):
    with pytest.raises(Undecided, match="not established"):
        premises(Prover(job(mine(velocity))))


def test_a_lemma_that_needs_the_broken_hypothesis_fails_on_that_model():
    assert decided(LEMMAS["contact_higher"], mine("(5 - w) - rho")).verdict == "refuted"
    assert decided(LEMMAS["peak"], mine("(5 - w) - rho")).proof.method == "z3, for this model"


def test_a_transcendental_model_gets_the_general_proofs_and_its_own_witnesses():
    model = mine("w*(1 - exp((1 - 1/rho)/2))")
    assert "sign reasoning and intervals" in decided(LEMMAS["incoming.free"], model).proof.method
    assert read_witness(decided(LEMMAS["outgoing.congested"], model).witness).confirm().violated


def test_the_solver_follows_the_formulas_for_a_merge():
    diagram = diagram_of(ARZ, EXACT)
    states = [diagram.state(*map(F, pair)) for pair in (("1/10", 1), (2, 3), (1, 2))]
    d1, p1, p2 = diagram.demand(states[0]), F(1, 3), F(2, 3)
    first, second = aprsom(diagram, Junction((p1, p2), ((F(1),), (F(1),))), states).steps
    assert first.limits == {0: d1 / p1, 1: F(9, 4) / p2, 2: diagram.supply(p1 + 3 * p2, states[2].v)}
    q2 = second.h * p2
    assert d1 + q2 == diagram.supply((d1 + 3 * q2) / (d1 + q2), states[2].v)
