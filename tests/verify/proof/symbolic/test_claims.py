"""Users' claims get the same prover, whichever the solver."""

import pytest

from model.shape import Shape
from tests.inputs import model
from tests.verify.proof.symbolic.support import decided
from tests.verify.runs import QUICK, replayed
from verify.job import Job
from verify.proof import own_claims
from verify.proof.smt.prover import Prover, Unproved
from verify.subjects.admission import admitted
from verify.testing import claim


def verdict(statement, *hypotheses, on="arz", shape="1x1", subject="junction", **options):
    own = claim(statement, hypotheses=list(hypotheses), subject=subject, id="own")
    return decided((), shape=shape, on=on, own_claims=(own,), **options)["own"]


@pytest.mark.parametrize(
    ("statement", "hypotheses", "on"),
    [
        ("qh1 == min(d1, sh2)", (), "arz"),
        ("qh1 == 0", ("rho1 == 0",), "arz"),
        ("qh1 <= 1/4", (), "lwr"),
        ("q1 == rho1*(w1 - rho1)", (), "arz"),
        ("rho1*rho1 != 2", (), "lwr"),
        ("qh1/d1 <= 1", (), "lwr"),
    ],
)
def test_a_true_claim_is_proved(statement, hypotheses, on):
    assert verdict(statement, *hypotheses, on=on).verdict == "proved"


@pytest.mark.parametrize(
    ("statement", "hypotheses", "on"),
    [
        ("rho1*rho1 != 2", (), "arz"),
        ("qh1 < 1/4", (), "lwr"),
        ("qh1 == d1", ("5*d1 == 6*sh2", "d1 > 0"), "lwr"),
        ("rho1**3 + rho1 != 1", (), "lwr"),
        ("other_distance > 0", ("not same_bad_data",), "lwr"),
    ],
)
def test_a_claim_that_fails_on_a_thin_set_is_refuted(statement, hypotheses, on):
    found = verdict(statement, *hypotheses, on=on)
    assert found.verdict == "refuted" and found.proof is None and replayed(found.witness).violated


def test_hypotheses_that_the_model_cannot_meet_give_no_proof_of_the_claim():
    assert verdict("qh1 < 0", "rho1 > 5").verdict == "vacuous"


def test_a_claim_that_never_has_a_value_is_not_proved():
    assert verdict("rho1*v1/rho1 == v1", "rho1 == 0").verdict == "undecided"


def test_a_claim_about_interactions_is_proved_or_refuted():
    def at_a_node(statement, *hypotheses):
        return verdict(statement, *hypotheses, on="lwr", subject="interaction", solver="soft")

    assert at_a_node("d_gamma <= 0", "incoming", "qt < q_road").verdict == "proved"
    assert at_a_node("abs(d_gamma) <= dq").verdict == "proved"
    found = at_a_node("7*qt != 3*q2", "road == 1", "q2 > 0")
    assert found.verdict == "refuted" and replayed(found.witness).violated


def test_aprsoms_contract_reaches_claims_on_a_model_with_w():
    def proof(statement, subject):
        own = admitted(claim(statement, subject=subject, id="own"), Shape(2, 1))
        return own_claims.derive(prover, own)

    prover = Prover(Job(model("arz"), Shape(2, 1), QUICK))
    assert proof("min(d1 - qh1, sh3 - qh3, p1) <= 0", "junction").queries
    assert proof("max(qh1 - dh1, gammah - sh3) <= 0", "interaction").queries
    for statement, subject in (("qh1 == d1", "junction"), ("d_gamma <= 0", "interaction")):
        with pytest.raises(Unproved):
            proof(statement, subject)
