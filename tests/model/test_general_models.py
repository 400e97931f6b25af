"""Models beyond the built-in ones, in every back end."""

from fractions import Fraction

import mpmath
import pytest
import sympy

from cases.cells import regimes
from cases.enumerator import interactions
from cases.equilibria import Draw
from cases.model_file import find_model, model_data
from cases.scenario import read_scenario
from model.aprsom import aprsom
from model.errors import InputError
from model.flux.choice import defect_of, diagram_of, is_algebraic, rigorous_numbers
from model.flux.derived import derived_formulas
from model.flux.spec import BUILT_IN, ModelSpec
from model.junction import Junction
from model.numbers.exact import EXACT
from model.numbers.intervals import INTERVAL
from model.numbers.rounded import FLOAT, with_digits
from model.shape import Shape
from tests.inputs import EXAMPLES
from verify.judge.replay import read_witness
from verify.judge.witness import NotConfirmed

NEWELL = find_model(EXAMPLES / "newell-franklin.model.toml")
MODELS = [
    *(spec for spec in map(find_model, sorted(EXAMPLES.glob("*.model.toml"))) if not spec.first_order),
    ModelSpec("triangular", (1, 4), flux="Min(w*rho, 1 - rho)"),
    ModelSpec("high-degree", (1, 4), velocity="w - rho^(7/5)"),
    ModelSpec("power-of-w", (1, 4), velocity="1 - rho^w"),
]


def tenths(*values):
    return tuple(Fraction(value, 10) for value in values)


DRAW = Draw(
    Junction(tenths(7, 3), (tenths(6, 4), tenths(2, 8))), tenths(2, 5), tenths(5, 5), *tenths(7, 3, 4), True
)


@pytest.mark.parametrize("spec", MODELS, ids=lambda spec: spec.name)
def test_all_back_ends_agree_on_a_wave_at_an_equilibrium_full_of_ties(spec):
    regime = next(regime for regime in regimes(Shape(2, 2)) if regime.name == "B:1<3")
    found = []
    for numbers in (rigorous_numbers(spec), with_digits(30), FLOAT):
        ((_, event),) = interactions(diagram_of(spec, numbers), regime, DRAW, only="B:1<3/1/both-down")
        found.append([float(x) for x in event.change])
    assert found[0][0] > 0 and found[1] == pytest.approx(found[0]) and found[2] == pytest.approx(found[0])


def test_newell_franklin_has_its_limit_and_lamberts_critical_density():
    diagram, w = diagram_of(NEWELL, INTERVAL), Fraction(3)
    assert (diagram.v_max(w), diagram.lambda1(Fraction(0), w), diagram.rho_max(w)) == (3, 3, 1)
    with mpmath.workdps(50):
        sigma = -1 / (2 + 2 * mpmath.lambertw(-mpmath.exp(-1.5), -1))
        assert abs(mpmath.mpf(INTERVAL.describe(diagram.sigma(w))["decimal"]) - sigma) < 1e-33


def test_a_nearly_empty_road_is_told_apart_from_the_vacuum():
    diagram, rho = diagram_of(NEWELL, INTERVAL), Fraction(1, 10**6)
    queue, empty = (diagram.state(x, Fraction(2)) for x in (Fraction(1), rho))
    assert empty.v < 2
    assert aprsom(diagram, Junction((1,), ((1,),)), [queue, empty]).gamma == diagram.q_max(Fraction(2))


def test_the_piece_in_force_at_the_vacuum_is_that_just_above_it():
    for formula in ({"flux": "Min(5*rho*(1 - rho), w*rho)"}, {"velocity": "Min(1/rho - 1, w)"}):
        spec = ModelSpec("m", (1, 4), **formula)
        for numbers in (EXACT, FLOAT, INTERVAL):
            assert diagram_of(spec, numbers).v_max(numbers.number(2)) == 2


def test_exact_arithmetic_is_kept_to_the_models_that_it_reaches():
    assert [spec.name for spec in MODELS if not is_algebraic(spec)] == [
        "newell-franklin",
        "high-degree",
        "power-of-w",
    ]
    with pytest.raises(InputError, match="does not reach"):
        diagram_of(NEWELL, EXACT)


def test_a_model_that_would_keep_sympy_busy_goes_to_intervals():
    many = ModelSpec("m", (1, 4), velocity="min(w - rho, 2*w - 3*rho^2, 5 - rho*w, 5 - rho^3)")
    for spec in (many, ModelSpec("m", (1, 4), velocity="w - rho^100")):
        assert rigorous_numbers(spec) is INTERVAL and defect_of(spec) is None


def test_a_transcendental_flux_may_peak_on_a_kink():
    diagram = diagram_of(ModelSpec("m", (1, 4), velocity="min(1/4, w*(1 - exp(1 - 1/rho)))"), INTERVAL)
    w = Fraction(1)
    assert float(sigma := diagram.sigma(w)) == pytest.approx(float(1 / (1 - mpmath.log(0.75))))
    assert diagram.q_max(w) == sigma / 4 and diagram.lambda1(sigma, w, -1) > 0 > diagram.lambda1(sigma, w, 1)


def test_a_sympy_expression_is_a_model_like_any_other():
    rho, w, gamma = sympy.symbols("ρ w gamma")
    speed = sympy.Piecewise((w - 0.25, (rho <= 0.5) & (w > 0)), (w - rho**gamma, True))
    spec = ModelSpec("mine", (1, 2.5), velocity=speed, parameters={gamma: 2})
    assert spec.w_range == (1, Fraction(5, 2)) and find_model(model_data(spec)) == spec
    assert [diagram_of(spec, EXACT).velocity(x, Fraction(2)) for x in tenths(1, 10)] == [Fraction(7, 4), 1]


def jump(limit):
    return {
        "format": 1,
        "claim": "P2.tv_q",
        "model": model_data(NEWELL),
        "incoming": [{"rho": 1, "w": 4}, {"rho": 1, "w": 1}],
        "outgoing": [{"rho": "1/3", "w": 1}, {"rho": "13/20", "w": 1}],
        "junction": {"priority": ["1/2", "1/2"], "distribution": [["50/51", "1/51"], ["1/4", "3/4"]]},
        "wave": {"road": 2, "dq": "-1/38000"},
        "family": {"limit": {"wave.dq": limit}},
    }


def test_a_family_is_confirmed_in_intervals_only_if_its_ratio_is_unbounded():
    assert float(read_witness(jump(0)).confirm().lhs) == pytest.approx(0.172293713903)
    with pytest.raises(NotConfirmed, match="does not outgrow"):
        read_witness(jump("-1/1000000")).confirm()


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ({"velocity": "w*exp(-rho)"}, "(H1)"),
        ({"velocity": "w/(1 + rho)"}, "(H1)"),
        ({"velocity": "w - rho", "rho_max": "1/2"}, "must be 0 (H1)"),
        ({"flux": "w - rho^2"}, "no finite limit"),
        ({"velocity": "-w*log(rho)"}, "no finite limit"),
        ({"velocity": "w*(1 - rho)^3"}, "not concave"),
        ({"flux": "Min(w*rho, 1/4 + rho/10^13, 1 - rho)"}, "all but level"),
        ({"velocity": "w - rho if rho < 1/2 else 0.9*(w - rho)"}, "jumps"),
        ({"velocity": "w - rho", "rho_max": "2*w"}, "(H4)"),
        ({"velocity": "w - 2 - rho"}, "must be positive (H4, H5)"),
        ({"velocity": "(w + 8*rho)*(1 - rho)"}, "(H5)"),
    ],
)
def test_a_model_that_breaks_a_hypothesis_gets_a_message_and_no_numbers(formula, cause):
    spec = ModelSpec("broken", (1, 4), **formula)
    assert cause in defect_of(spec)
    road, junction = [{"rho": "1/10", "w": 3}], {"priority": [1], "distribution": [[1]]}
    scenario = read_scenario({"model": spec, "incoming": road, "outgoing": road, "junction": junction})
    for numbers in (FLOAT, rigorous_numbers(spec)):
        diagram = diagram_of(spec, numbers)
        with pytest.raises(InputError, match="do not apply"):
            scenario.states(diagram)
        with pytest.raises(ArithmeticError):
            state = diagram.state(*map(numbers.number, tenths(1, 30)))
            aprsom(diagram, scenario.junction, [state, state])


def test_sound_models_pass_the_screen():
    touching = ModelSpec("m", (1, 4), velocity="w*sqrt(1 - rho)", rho_max="1")
    assert [defect_of(spec) for spec in (*BUILT_IN.values(), *MODELS, touching)] == [None] * (len(MODELS) + 4)


def test_a_derived_formula_is_closed_only_where_it_checks_out():
    arz = {row.name: row.formula for row in derived_formulas(BUILT_IN["arz"])}
    assert (arz["σ(w)"], arz["Qmax(w)"], arz["ρmax(w)"]) == ("w/2", "w**2/4", "w")
    assert [row.name for row in derived_formulas(NEWELL) if not row.closed] == ["σ(w)"]
