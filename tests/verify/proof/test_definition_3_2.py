from dataclasses import replace
from fractions import Fraction as F
from random import Random

import pytest

from model import aprsom as code
from model.flux.choice import diagram_of
from model.flux.spec import BUILT_IN, ModelSpec
from model.junction import Junction
from model.numbers.rounded import FLOAT
from model.shape import Shape, read_shape
from tests.verify.proof.support import SQUARE, claim_of, evidence, new_prover, searched, shared_prover
from verify.claims.solver import claims
from verify.judge.replay import read_witness
from verify.proof.deduction import cited
from verify.proof.smt.prover import Unproved
from verify.proof.solver import roads
from verify.proof.solver.definition_3_2 import derive

ARZ, CGARZ = BUILT_IN["arz"], BUILT_IN["cgarz"]
EARLY_KINK = replace(CGARZ, parameters=tuple((dict(CGARZ.parameters) | {"rho_f": F(10)}).items()))


def proofs(model, shape, *ids):
    chosen = [c for c in claims(shape) if "solver_proofs" in c.engines and (c.id in ids or not ids)]
    return evidence("solver_proofs", chosen, model, shape)


@pytest.mark.parametrize("shape", ["1x1", "2x1", "1x2", "2x2", "3x1", "3x2", "2x3", "3x3"])
def test_definition_3_2_and_p1_are_proved_for_each_shape_and_variant(shape):
    found = proofs(CGARZ, read_shape(shape))
    assert len(found) >= 14
    assert [piece.claim for piece in found if not piece.proof] == []


def test_consistency_is_false_when_the_kink_of_cgarz_comes_earlier():
    (failed,) = proofs(EARLY_KINK, SQUARE, "solver.consistency")
    (found,) = searched("solver_proofs", [claim_of("solver.consistency")], EARLY_KINK)
    assert failed.proof is None
    assert read_witness(found.witness).confirm().violated


def test_it_still_holds_there_when_the_mix_cannot_change():
    assert proofs(EARLY_KINK, SQUARE, "solver.consistency.strict")[0].proof
    assert proofs(EARLY_KINK, Shape(1, 2), "solver.consistency")[0].proof


def test_a_model_that_breaks_h6_is_searched_and_not_proved():
    model = ModelSpec("mine", (F(1), F(4)), velocity="5 - w - rho")
    shape = Shape(1, 1)
    (failed,) = proofs(model, shape, "solver.distribution")
    (found,) = searched("junctions", [claim_of("solver.distribution", shape)], model, shape)
    assert failed.proof is None
    assert "not established" in failed.note
    assert found.search.cases > 100


def test_p1_is_false_if_a_datum_is_judged_at_its_own_w():
    (found,) = searched("junctions", [claim_of("P1_own_w")], ARZ)
    assert read_witness(found.witness).confirm().violated


def test_consistency_needs_the_lemma_about_the_model():
    lemma = roads.ROOM_WHILE_MIXING
    assert roads.NO_LATE_MIX.title in cited(shared_prover(), [lemma.at()]).needs
    with pytest.raises(Unproved, match="counter-model"):
        cited(shared_prover(), [lemma._replace(cites=lemma.cites[1:]).at()])


@pytest.mark.parametrize(("name", "lemma"), [("solver.consistency", "AGAIN_OUT"), ("P1", "GOOD_SUPPLY")])
def test_the_junction_needs_what_the_road_lemmas_give(monkeypatch, name, lemma):
    shape = Shape(1, 1)
    monkeypatch.setattr(roads, lemma, getattr(roads, lemma)._replace(goal="True"))
    with pytest.raises(Unproved, match="counter-model"):
        derive(new_prover(shape=shape), claim_of(name, shape))


def test_a_wrong_balance_is_not_proved():
    halved = replace(claims(SQUARE)[0], rhs="(qh3 + qh4)/2")
    with pytest.raises(Unproved, match="counter-model"):
        derive(shared_prover(), halved)


def random_problem(random, diagram):
    def shares(count):
        weights = [random.choice([0, 1, 2, 9]) for _ in range(count)]
        weights[random.randrange(count)] += 1
        return tuple(F(weight, sum(weights)) for weight in weights)

    n, m = random.randint(1, 3), random.randint(1, 3)
    ws = [random.uniform(1, 4) for _ in range(n + m)]
    states = [diagram.state(w * random.choice([0, 1, 0.5, *[random.random()] * 7]), w) for w in ws]
    mode = random.choice(["adaptive", "strict"])
    return Junction(shares(n), tuple(shares(m) for _ in range(n)), mode), states


def stops(diagram, junction, states, h):
    """The rule that the contract gives for the steps of §4. The fluxes at h, and whether they are final."""
    n, demands = junction.shape.n, [diagram.demand(state) for state in states]
    fluxes = [min(p * h, d) for p, d in zip(junction.priority, demands, strict=False)]
    active = [i for i in range(n) if junction.priority[i] and demands[i]]
    spent = [fluxes[i] >= demands[i] * (1 - 1e-9) for i in active]
    full = []
    for j, road in enumerate(states[n:]):
        feeders = [(junction.distribution[i][j], i) for i in active if junction.distribution[i][j]]
        psi, w = code.mixture(diagram, [(a * fluxes[i], states[i].w) for a, i in feeders], road.w)
        full.append(bool(feeders) and psi >= diagram.supply(w, road.v) * (1 - 1e-9))
    return fluxes, all(spent) or any(full) or (junction.mode == "strict" and any(spent))


def test_the_solver_stops_at_the_first_stop_along_the_path():
    random, diagram = Random(0), diagram_of(ARZ, FLOAT)
    for _ in range(300):
        junction, states = random_problem(random, diagram)
        solution = code.aprsom(diagram, junction, states)
        h = solution.steps[-1].h if solution.steps else 0.0
        fluxes, final = stops(diagram, junction, states, h)
        assert final
        assert [state.q for state in solution.states[: solution.n]] == pytest.approx(fluxes)
        assert not h or not any(stops(diagram, junction, states, h * k / 20)[1] for k in range(20))
