from fractions import Fraction as F

import pytest

from model.errors import Undecided
from model.flux.choice import diagram_of
from model.flux.spec import BUILT_IN, ModelSpec
from model.numbers.rounded import FLOAT
from verify.job import PROFILES
from verify.proof.smt import term as smt
from verify.proof.smt.diagram import Z3Diagram
from verify.proof.smt.query import decide

RANGE = (F(1), F(4))
MODELS = [
    *BUILT_IN.values(),
    ModelSpec("square", RANGE, velocity="w - rho**2"),
    ModelSpec("root", RANGE, velocity="w - sqrt(rho)"),
    ModelSpec("kinked root", RANGE, velocity="min(w - sqrt(rho), 2*w - 3*sqrt(rho))"),
    ModelSpec("second zero", RANGE, velocity="(w - rho)*(20 - rho)"),
]


def only_value(diagram, term):
    x = smt.Real("x")
    value = decide([x == term, *diagram.facts], PROFILES["quick"]).values["x"]
    elsewhere = abs(term - value) > F(1, 10**9)
    assert decide([elsewhere, *diagram.facts], PROFILES["quick"]).status == "unsat"
    return float(value)


@pytest.mark.parametrize("spec", MODELS, ids=lambda spec: spec.name)
def test_the_terms_have_the_values_of_the_concrete_diagram(spec):
    concrete = diagram_of(spec, FLOAT)
    w = (9 * spec.w_range[0] + spec.w_range[1]) / 10
    slow, fast = (F(concrete.v_max(float(w)) * share).limit_denominator(50) for share in (0.1, 1.5))
    calls = [("rho_max", w), ("sigma", w), ("q_max", w), ("rho_dagger", w, slow), ("rho_dagger", w, fast)]
    for name, *arguments in [*calls, ("supply", w, slow), ("supply", w, fast)]:
        diagram = Z3Diagram(spec)
        expected = getattr(concrete, name)(*map(float, arguments))
        assert only_value(diagram, getattr(diagram, name)(*arguments)) == pytest.approx(expected), name


@pytest.mark.parametrize(("side", "slope"), [(-1, 50), (1, -10)])
def test_the_slope_at_a_kink_depends_on_the_side(side, slope):
    diagram = Z3Diagram(BUILT_IN["cgarz"])
    assert only_value(diagram, diagram.lambda1(19, 1140, side)) == slope


def test_a_transcendental_model_has_no_terms():
    with pytest.raises(Undecided, match="not algebraic"):
        Z3Diagram(ModelSpec("exponential", RANGE, velocity="w*(exp(-rho) - 1/2)"))
