from dataclasses import replace
from fractions import Fraction as F
from random import Random

import pytest
import z3

from model import aprsom as code
from model.flux.choice import diagram_of
from model.flux.spec import BUILT_IN, ModelSpec
from model.junction import Junction
from model.numbers.rounded import FLOAT
from model.shape import Shape, read_shape
from verify.claims.solver import claims
from verify.engines import junctions, solver_proofs
from verify.job import Job
from verify.lemmas import junction_lemmas, late_mix, road_lemmas
from verify.lemmas.any_model import AnyModel
from verify.lemmas.execution import ForkingDiagram
from verify.profiles import PROFILES
from verify.replay import read_witness
from verify.smt.prover import Prover, Unproved

ARZ, CGARZ = BUILT_IN["arz"], BUILT_IN["cgarz"]
SQUARE = Shape(2, 2)
EARLY_KINK = replace(CGARZ, parameters=tuple((dict(CGARZ.parameters) | {"rho_f": F(10)}).items()))


def job(model=ARZ, shape=SQUARE):
    return Job(model, shape, PROFILES["quick"])


def evidence(engine, model, shape, *ids):
    chosen = [claim for claim in claims(shape) if claim.id in ids or not ids]
    chosen = [claim for claim in chosen if engine.__name__.rpartition(".")[2] in claim.engines]
    return [found for task in engine.plan(job(model, shape), chosen) for found in task.run().evidence]


@pytest.mark.parametrize("shape", ["1x1", "2x1", "1x2", "2x2", "3x1", "3x2", "2x3", "3x3"])
def test_definition_3_2_and_p1_are_proved_for_each_shape_and_variant(shape):
    found = evidence(solver_proofs, CGARZ, read_shape(shape))
    assert len(found) >= 14
    assert [piece.claim for piece in found if not piece.proof] == []


def test_consistency_is_false_when_the_kink_of_cgarz_comes_earlier():
    (found,) = evidence(solver_proofs, EARLY_KINK, SQUARE, "solver.consistency")
    assert found.proof is None
    assert read_witness(found.witness).confirm().violated


def test_it_still_holds_there_when_the_mix_cannot_change():
    assert evidence(solver_proofs, EARLY_KINK, SQUARE, "solver.consistency.strict")[0].proof
    assert evidence(solver_proofs, EARLY_KINK, Shape(1, 2), "solver.consistency")[0].proof


def test_a_model_that_breaks_h6_is_searched_and_not_proved():
    model = ModelSpec("mine", (F(1), F(4)), velocity="5 - w - rho")
    failed, searched = evidence(solver_proofs, model, Shape(1, 1), "solver.distribution")
    assert failed.proof is None
    assert "not established" in failed.note
    assert searched.search.cases > 100


def test_p1_is_false_if_a_datum_is_judged_at_its_own_w():
    (found,) = evidence(junctions, ARZ, SQUARE, "P1_own_w")
    assert read_witness(found.witness).confirm().violated


def free_branch(diagram, state, q, at_demand):
    return state if at_demand and diagram.congestion(state) <= 0 else diagram.free_state(q, state.w)


def always_critical(diagram, state, q, w, at_supply):
    return diagram.state(diagram.sigma(w), w) if at_supply else diagram.free_state(q, w)


def plain_average(diagram, parts, w_default):
    return parts[0][0] + parts[1][0], (parts[0][1] + parts[1][1]) / 2


@pytest.mark.parametrize(
    ("name", "fault", "lemma"),
    [
        ("incoming_state", free_branch, lambda prover: road_lemmas.waves_leave(prover, True)),
        ("outgoing_state", always_critical, lambda prover: road_lemmas.carries(prover, False)),
        ("mixture", plain_average, road_lemmas.one_more_stream),
    ],
)
def test_a_fault_in_the_solvers_code_breaks_its_proof(monkeypatch, name, fault, lemma):
    assert getattr(road_lemmas, name) is getattr(code, name)
    monkeypatch.setattr(road_lemmas, name, fault)
    with pytest.raises(Unproved, match="counter-model"):
        lemma(Prover(job()))


def test_consistency_needs_the_lemma_about_the_model(monkeypatch):
    stated = late_mix._out_of_reach
    monkeypatch.setattr(late_mix, "_out_of_reach", lambda *at: ([z3.BoolVal(False)], stated(*at)[1]))
    with pytest.raises(Unproved, match="counter-model"):
        late_mix.room_on_the_way(Prover(job()), True)


@pytest.mark.parametrize("lemma", [junction_lemmas.same_stop_again, junction_lemmas.same_stop_on_good_data])
def test_the_junction_lemmas_need_what_the_road_lemmas_give(monkeypatch, lemma):
    monkeypatch.setattr(junction_lemmas, "_carry_over", lambda a, b: z3.BoolVal(True))
    with pytest.raises(Unproved, match="counter-model"):
        lemma(Prover(job()), SQUARE, False)


def test_a_wrong_balance_is_not_proved():
    halved = replace(claims(SQUARE)[0], rhs="(qh3 + qh4)/2")
    with pytest.raises(Unproved, match="counter-model"):
        junction_lemmas.balance(Prover(job()), SQUARE, halved)


def test_a_symbolic_run_takes_every_path():
    numbers = ForkingDiagram(AnyModel(standing=False)).numbers
    x, y, order = z3.Reals("x y order")
    paths = numbers.always(lambda: order == numbers.compare(numbers.number(x), numbers.number(y)))
    expected = z3.If(x < y, order == -1, z3.If(x == y, order == 0, order == 1))
    assert [query.answer for query in Prover(job()).prove("paths", [], paths == expected)] == ["sat", "unsat"]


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
    """The rule that the proofs take for the steps of §4. The fluxes at h, and whether they are final."""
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
