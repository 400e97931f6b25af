"""The repaired theorem, from the junction lemma."""

from dataclasses import replace
from fractions import Fraction

import pytest

from model.flux.spec import BUILT_IN
from model.shape import Shape
from tests.verify.proof.support import (
    NARROW,
    QUICK,
    SQUARE,
    arz,
    claim_of,
    evidence,
    new_prover,
    searched,
    shared_prover,
    verdicts,
    weighed,
)
from verify.claims.catalogue import catalogue, select
from verify.job import Job
from verify.proof.junction.derivation import derive
from verify.proof.smt.prover import Unproved
from verify.search.hunt import Hunt
from verify.search.sources.interactions import Cells

JOB = Job(NARROW, SQUARE, QUICK)
ESTIMATES = [claim for claim in select(catalogue(SQUARE), ["repaired"]) if claim.subject == "interaction"]


def ids(claim):
    return claim.id


def test_the_whole_repaired_theorem_is_proved_for_narrow_arz():
    found = evidence("junction_lemma", ESTIMATES) + evidence("restated", [claim_of("repaired.P1")])
    assert {piece.claim for piece in found if piece.proof} == {"repaired.P1", *map(ids, ESTIMATES)}
    proof = next(piece.proof for piece in found if piece.claim == "repaired.P2.tv_q")
    assert proof.constants["K"] == "(1 + mu*(wR - wL))/((1 - kappa)*a_min)"
    assert proof.constants["kappa"] == "1/2"
    assert any("mean value theorem" in step for step in proof.pen_and_paper)
    assert proof.queries[-1].answer == "sat"


def test_a_model_that_is_not_transversal_gets_only_what_holds_for_every_model():
    claims = select(catalogue(SQUARE), ["P2", "P3", "repaired.P2"])
    found = verdicts("junction_lemma", claims, BUILT_IN["arz"])
    assert {name for name, verdict in found.items() if verdict == "proved"} == {"P2.hbar", "P3.hbar"}


def test_a_claim_is_not_proved_with_a_constant_that_is_infinite():
    claims = [claim_of("repaired.P2.tv_q_profile"), claim_of("repaired.P2.tv_q")]
    profile, plain = evidence("junction_lemma", claims, arz("5/4", "w - rho**2"))
    assert (profile.proof, "no finite bound on L" in profile.note) == (None, True)
    assert plain.proof


def fails(claim):
    with pytest.raises(Unproved) as caught:
        derive(shared_prover(), claim)
    return caught.value.answer.status == "sat"


@pytest.mark.parametrize("claim", [claim for claim in ESTIMATES if claim.rhs != "0"], ids=ids)
def test_a_halved_constant_fails(claim):
    assert fails(replace(claim, rhs=f"({claim.rhs})/2"))


@pytest.mark.parametrize("claim", ESTIMATES, ids=ids)
def test_a_flipped_sign_fails(claim):
    assert fails(replace(claim, relation=">="))


@pytest.mark.parametrize(
    ("claim_id", "dropped"),
    [
        ("repaired.P2.tv_q", "kappa"),
        ("repaired.P2.tv_q", "dw"),
        ("repaired.P2.tv_w", "q_least"),
        ("repaired.P3.gamma", "qt"),
        ("repaired.P3.hbar", "qt"),
        ("repaired.P2.tv_q.strict", "dh1"),
        ("lemma.junction.stability", "spread"),
    ],
)
def test_a_dropped_hypothesis_fails(claim_id, dropped):
    claim = claim_of(claim_id)
    assert fails(replace(claim, hypotheses=tuple(h for h in claim.hypotheses if dropped not in h)))


@pytest.mark.parametrize("smaller", ["(1 + mu*(wR - wL))/(2*(1 - kappa)*a_min)", "1/((1 - kappa)*a_min)"])
def test_a_smaller_formula_for_k_fails_so_the_upper_slope_is_needed_too(smaller):
    claim = claim_of("repaired.P2.tv_q")
    assert fails(replace(claim, definitions=tuple((dict(claim.definitions) | {"K": smaller}).items())))


def test_contradictory_hypotheses_give_no_proof():
    claim = claim_of("repaired.P3.hbar")
    with pytest.raises(Unproved, match="nothing meets the hypotheses"):
        derive(shared_prover(), replace(claim, hypotheses=(*claim.hypotheses, "qt > q_road")))


def test_a_query_over_its_budget_ends_as_undecided():
    profile = replace(QUICK, rlimit=10)
    with pytest.raises(Unproved, match="out of budget"):
        derive(new_prover(profile=profile), claim_of("repaired.P2.tv_q"))
    assert verdicts("junction_lemma", [claim_of("P3.hbar")], profile=profile) == {"P3.hbar": "undecided"}


def test_the_search_refutes_a_halved_constant_that_is_sharp():
    claim = replace(claim_of("repaired.P2.hbar"), rhs="H*dq/2")
    hunt = Hunt(JOB, [claim], "hypothesis")
    hunt.sample(hunt.survey(Cells(SQUARE)), 100)
    assert hunt.evidence()[0].witness


def scenario(densities, w, wave, distribution=(("1/2", "1/2"), ("1/4", "3/4")), mode="adaptive"):
    roads = [{"rho": Fraction(rho), "w": Fraction(w)} for rho, w in zip(densities, w, strict=True)]
    shares = [list(map(Fraction, row)) for row in distribution]
    junction = {"priority": [Fraction(1, 2)] * 2, "distribution": shares, "mode": mode}
    return {"junction": junction, "incoming": roads[:2], "outgoing": roads[2:], "wave": wave}


SLIGHT = {"road": 1, "rho": Fraction(1, 100)}
WITHOUT = {
    "a floor": ("P2.tv_w", scenario(["1/50", "1/50", 0, 0], [1, "5/4", 1, 1], SLIGHT)),
    "a term in dw": (
        "P4.flux",
        scenario(
            ["1/20", "9/10", "19/20", 0], [1] * 4, {"road": 1, "rho": Fraction(1, 10), "w": Fraction(5, 4)}
        ),
    ),
    "traffic on each road": ("P2.tv_q.strict", scenario([0, "1/4", 0, 0], [1] * 4, SLIGHT, mode="strict")),
    "open turns": (
        "repaired.P2.tv_q.zeros",
        scenario(["1/10", "1/4", "9/10", 0], [1] * 4, SLIGHT, distribution=((1, 0), (0, 1))),
    ),
}


@pytest.mark.parametrize("hypothesis", WITHOUT)
def test_transversality_is_not_enough_without(hypothesis):
    claim_id, case = WITHOUT[hypothesis]
    hunt = Hunt(JOB, [claim_of(claim_id)], "hypothesis")
    hunt.offer_cases([case])
    assert hunt.evidence()[0].witness


def test_with_three_roads_in_the_bound_by_the_wave_stands_and_that_by_gamma_and_hbar_falls():
    shape = Shape(3, 2)
    claims = [claim_of(f"repaired.{name}", shape) for name in ("P2.tv_q", "wave.tv_q")]
    assert list(verdicts("junction_lemma", claims, shape=shape).values()) == ["undecided", "proved"]
    any_constant = replace(claims[0], id="any constant", rhs="S", constant=True)
    found = {p.claim: p.witness for p in searched("constructions", [*claims, any_constant], shape=shape)}
    assert found["repaired.P2.tv_q"]
    assert (found["any constant"]["sides"]["rhs"]["exact"], found["repaired.wave.tv_q"]) == ("0", None)


def test_with_one_road_in_a_jam_that_clears_breaks_the_printed_bound_on_tv_w():
    shape = Shape(1, 2)
    assert weighed(searched("constructions", [claim_of("P2.tv_w", shape)], shape=shape)) == {
        "P2.tv_w": "refuted"
    }


def test_with_three_roads_into_one_no_constant_bounds_tv_w_by_gamma_and_hbar():
    shape = Shape(3, 1)
    (found,) = searched("constructions", [claim_of("needed.transversality", shape)], shape=shape)
    assert float(found.witness["sides"]["rhs"]["decimal"]) == 0
