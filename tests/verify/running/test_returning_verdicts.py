import json
from dataclasses import replace
from fractions import Fraction as F
from functools import cache

import pytest

from cases.files import read_data
from cases.network import read_problem
from model.errors import Undecided
from model.shape import Shape
from reports.html.environment import sheet
from reports.tracks.pages import explain_history
from tests.inputs import SCENARIOS
from tests.verify import runs
from verify.claims.returning import claims
from verify.job import PROFILES
from verify.judge.replay import read_witness
from verify.judge.witness import NotConfirmed
from verify.running.stages import stages

CLAIMS = {claim.id: claim for claim in claims(Shape(2, 2))}
FALSE = {"returning.pairs", "returning.pairs_free", "returning.outgoing", "returning.outgoing.2x2"}


def findings(engine, model, chosen, profile="default"):
    staged = stages({runs.job_on(model, PROFILES[profile]): list(chosen)}, [engine])
    return [found for found in runs.carried_out(staged).values() if found.evidence or found.studies]


def evidence(*arguments):
    return [piece for found in findings(*arguments) for piece in found.evidence]


@cache
def pieces():
    return evidence("histories", "arz", CLAIMS.values())


def searched():
    return runs.weighed(pieces())


def cells_of(name):
    return {cell for piece in pieces() if piece.claim == name and piece.search for cell in piece.search.cells}


def test_the_search_refutes_the_false_claims_and_no_others():
    assert {name for name, piece in searched().items() if piece.witness} == FALSE
    assert not any(piece.open_lead for piece in pieces())


def test_the_search_sees_each_kind_of_returning_wave_and_orders_1_to_4():
    cells = [cell.split(", ") for cell in cells_of("returning.general")]
    assert len({kind for kind, _ in cells}) == 4
    assert {f"order {k}" for k in range(1, 5)} <= {order for _, order in cells}
    unseen = [name for name in searched() if not cells_of(name)]
    assert unseen == ["returning.incoming.rarefaction"]


@pytest.mark.parametrize("name", sorted(FALSE))
def test_a_witness_replays_and_is_a_scenario_that_can_be_drawn(name):
    witness = json.loads(json.dumps(searched()[name].witness))
    assert read_witness(witness).confirm().violated
    assert name != "returning.outgoing.2x2" or read_problem(witness).nodes[0].junction.shape == (2, 2)
    assert "<svg" in sheet("witness", explain_history(witness))


def reference(**track):
    data = read_data(SCENARIOS / "returning-outgoing.toml")
    return read_witness(data | {"format": 1, "claim": "returning.outgoing", "track": data["track"] | track})


def test_the_reference_scenario_is_a_witness_but_not_if_it_ends_before_the_return():
    assert reference().confirm().lhs == F(7, 100)
    with pytest.raises(NotConfirmed):
        reference(until="14/5").confirm()


def test_a_run_that_hits_a_limit_decides_nothing():
    with pytest.raises(Undecided, match="max_events"):
        reference(max_events=1).confirm()


def test_the_true_claims_are_proved_for_narrow_arz_and_one_bullet_is_vacuous():
    chosen = [claim for claim in CLAIMS.values() if "fronts" in claim.engines]
    found = evidence("fronts", SCENARIOS / "narrow-arz.model.toml", chosen)
    assert {piece.claim for piece in found if not piece.proof} == {c.id for c in chosen} & FALSE
    assert [piece.claim for piece in found if piece.vacuous] == ["returning.incoming.rarefaction"]


VACUUM_OPENS = {
    "format": 1,
    "claim": "returning.crossing.identity",
    "model": "arz",
    "incoming": [{"rho": "1/2", "w": 1}],
    "outgoing": [
        {
            "rho": "1/2",
            "w": 1,
            "further": [{"distance": 1, "rho": "5/2", "w": 3}, {"distance": 2, "rho": "3/2", "w": 3}],
        }
    ],
    "junction": {"priority": [1], "distribution": [[1]]},
    "track": {"until": 4, "step": 2},
}


def test_the_crossing_identity_fails_where_a_vacuum_opens_and_states_that_as_a_hypothesis():
    stated = read_witness(VACUUM_OPENS)
    assert "not vacuum" in stated.claim.hypotheses and "vacuum" in stated.claim.note
    with pytest.raises(NotConfirmed):
        stated.confirm()
    unguarded = replace(stated.claim, hypotheses=("crossing",))
    assert replace(stated, claim=unguarded).confirm() == (F(-1, 4), F(1, 2), True)
    assert not any(piece.proof for piece in evidence("fronts", "arz", [unguarded]))


WEAKENED = [
    ("repaired.returning_outgoing", {"rhs": "C_star/4*abs(w_minus - w_origin)"}),
    ("repaired.returning_outgoing", {"hypotheses": ("not incoming",)}),
    ("repaired.returning_same_w", {"hypotheses": ("not vacuum",)}),
    ("returning.general", {"rhs": "0"}),
    ("returning.general", {"lhs": "delta_plus - roots_minus"}),
    ("returning.incoming.rho_only", {"hypotheses": ("incoming",)}),
    ("returning.incoming.shock", {"relation": ">"}),
    ("returning.crossing.identity", {"rhs": "q_right - q_middle"}),
    ("returning.crossing.bound", {"rhs": "C_star/4*abs(w_left - w_middle)"}),
]


@pytest.mark.parametrize(("name", "change"), WEAKENED)
def test_a_claim_with_a_smaller_constant_a_wrong_sign_or_a_lost_hypothesis_has_no_proof(name, change):
    (piece,) = evidence("fronts", "arz", [replace(CLAIMS[name], **change)])
    assert piece.proof is None
    assert "counter-model" in piece.note


def test_the_search_refutes_the_general_bound_without_its_term_in_w():
    weakened = replace(CLAIMS["returning.general"], rhs="0")
    assert any(piece.witness for piece in evidence("histories", "arz", [weakened], "quick"))


def test_a_bullet_that_cannot_occur_in_a_model_is_vacuous_there():
    first_order = {"velocity": "1 - rho", "w_range": [1, 2]}
    (piece,) = evidence("fronts", first_order, [CLAIMS["returning.incoming.crossed_sign"]])
    assert piece.vacuous


def test_an_estimate_with_an_infinite_constant_is_vacuous_and_not_proved():
    (piece,) = evidence(
        "fronts", {"velocity": "w - rho**2", "w_range": [1, 4]}, [CLAIMS["returning.general"]]
    )
    assert piece.vacuous
    assert piece.proof.constants["C*"] == "infinite" and piece.proof.queries


def test_a_model_that_breaks_the_hypotheses_gets_no_proof():
    (piece,) = evidence(
        "fronts", {"velocity": "5 - w - rho", "w_range": [1, 4]}, [CLAIMS["returning.general"]]
    )
    assert piece.proof is None


def test_the_engine_variation_names_the_steps_that_rest_on_the_claim_and_gives_no_verdict():
    (found,) = findings("variation", "arz", [CLAIMS["returning.outgoing"]], "quick")
    assert not found.evidence
    assert "returning.outgoing" in found.studies[0].rows[0]
