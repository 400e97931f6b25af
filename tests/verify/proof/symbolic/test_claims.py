"""Users' claims get the same prover, whichever the solver."""

import pytest

from tests.verify.proof.symbolic.support import decided
from tests.verify.runs import replayed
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
