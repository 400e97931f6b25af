"""The facts of the junction lemma, and the theorems that they cite, against real interactions."""

from fractions import Fraction
from itertools import product

import pytest

from model.flux.choice import diagram_of
from model.flux.spec import BUILT_IN, ModelSpec
from model.numbers.exact import EXACT
from model.numbers.rounded import FLOAT
from model.shape import Shape
from tests.verify.proof.real import (
    WIDER,
    broken_facts,
    events,
    facts,
    formula,
    functions,
    numbers_of,
    some_events,
    table,
)
from tests.verify.proof.support import SQUARE, claim_of, new_prover
from verify.claims.notation import definitions
from verify.proof.deduction import Deduction
from verify.proof.junction import mean_values
from verify.proof.junction.derivation import derive
from verify.proof.junction.interaction import Interaction, abbreviations
from verify.proof.solver.code_proof import FIRST_ROOT
from verify.subjects.interaction import quantities

TWO_PHASE = ModelSpec("two-phase", (Fraction(3, 2), Fraction(2)), velocity="min(1 - rho/4, w*(1 - rho))")


@pytest.mark.parametrize(
    ("spec", "shape", "variant", "count"),
    [
        (WIDER, Shape(2, 2), "", 40),
        (BUILT_IN["arz"], Shape(2, 2), "", 15),
        (BUILT_IN["greenshields"], Shape(2, 2), "", 15),
        (BUILT_IN["cgarz"], Shape(2, 2), "", 15),
        (TWO_PHASE, Shape(2, 1), "", 15),
        (WIDER, Shape(1, 2), "", 10),
        (WIDER, Shape(3, 2), "", 15),
        (WIDER, Shape(3, 2), "strict", 10),
        (WIDER, Shape(2, 2), "zeros", 15),
    ],
    ids=lambda value: getattr(value, "name", str(value)),
)
def test_every_fact_holds_on_real_interactions(spec, shape, variant, count):
    assert not broken_facts(spec, shape, variant, count)


@pytest.mark.parametrize("model", BUILT_IN)
def test_every_fact_holds_on_exact_interactions(model):
    assert not broken_facts(BUILT_IN[model], SQUARE, "", 2, EXACT)


def test_facts_with_numbers_that_are_too_small_are_caught():
    broken = broken_facts(WIDER, SQUARE, "", 40, mu="1/10", R="1", L="1/4", N="1/100")
    assert {"demands rise little", "supplies rise little", "supplies follow the flux", "dagger 3"} <= set(
        broken
    )
    assert any(name.startswith("load") for name in broken)


def test_the_facts_of_adaptive_mode_are_not_those_of_strict_mode():
    diagram, stop = diagram_of(WIDER, FLOAT), formula(facts(SQUARE, "")["stop after!"], FLOAT)
    assert not all(stop(quantities(diagram, *found)) for found in events(diagram, SQUARE, "strict", 5))


def test_each_premise_and_each_goal_of_each_step_holds_on_exact_interactions(monkeypatch):
    """So the premises are consistent, and each instance of a lemma or a theorem is true."""
    stated, deduce = {}, Deduction.deduce

    def recorded(proof, name, goal, premises, *more, **options):
        if isinstance(proof, Interaction) and name in proof.entries:
            stated.update(dict.fromkeys((goal, *premises.formulas), name))
        return deduce(proof, name, goal, premises, *more, **options)

    monkeypatch.setattr(Deduction, "deduce", recorded)
    prover = new_prover()
    for name in ("repaired.P4.tv_q_profile", "repaired.P4.gamma", "repaired.P4.hbar", "P4.hbar", "P3.hbar"):
        derive(prover, claim_of(name))
    # The code's functionals are terms and no text, and a claim's own hypotheses do not hold of every wave.
    hypotheses = ("incoming", "q_least > 0", "qt < q_road", "dw == 0")
    texts = [text for text in stated if not text.startswith("is_") and text not in hypotheses]
    assert len(texts) > 400
    diagram, own = diagram_of(WIDER, EXACT), dict(definitions(SQUARE, "", "K + H"))
    defined, roads = numbers_of(WIDER) | own | abbreviations(SQUARE), set()
    for junction, event in some_events(WIDER, EXACT, SQUARE, "", 3):
        x = table(diagram, junction, event, defined)
        assert [(stated[text], text) for text in texts if not formula(text, EXACT)(x)] == []
        roads.add(event.road)
    assert len(roads) == 4


THEOREMS = (
    *(FIRST_ROOT, mean_values.GROWTH, mean_values.CHORD, mean_values.DAGGER, mean_values.CROSSING),
    *(mean_values.TOP_FLUX, mean_values.CARRIED, mean_values.ALIKE),
)
OWN_NUMBERS = {
    "arz": {"M": "7", "fast": "2", "slow": "4", "is_k_one": "1 == 0"},
    "greenshields": {"M": "1e100", "fast": "4", "slow": "16", "is_k_one": "1 == 1"},
}


@pytest.mark.parametrize("model", BUILT_IN)
def test_each_theorem_holds_as_it_is_stated(model):
    diagram, (low, high) = diagram_of(BUILT_IN[model], EXACT), BUILT_IN[model].w_range
    defined = numbers_of(BUILT_IN[model]) | OWN_NUMBERS.get(model, {})
    x = {"wL": low, "wR": high} | {name: formula(text, EXACT)({}) for name, text in defined.items()}
    x |= functions(diagram, x)
    theorems = {"arz": THEOREMS, "greenshields": (*THEOREMS[:6], THEOREMS[7])}.get(model, THEOREMS[:4])
    ws, applied = [low + (high - low) * Fraction(k, 6) for k in (0, 1, 4, 6)], set()
    for w, other, share in product(ws, ws, (0, Fraction(1, 10), Fraction(2, 5), Fraction(11, 10))):
        v = share * diagram.v_max(high)
        start = diagram.supply(other, v) / 2
        x |= {"w": w, "x": other, "v": v, "start": start, "offset": (other - w) * start, "psi": start * 3 / 2}
        for theorem in theorems:
            assert formula(theorem.statement, EXACT)(x), (theorem.title, w, other, v)
            applied |= {theorem} if formula(theorem.given or "True", EXACT)(x) else set()
    assert applied == set(theorems)
