"""The kinds of formula that people publish: fitted powers, poles, overflow, 0/0, triangles and trapezoids."""

import math
import random
from fractions import Fraction as F

import numpy as np
import pytest
import sympy

from cases.model_file import find_model
from model.batch.polynomial import array_diagram
from model.errors import InputError
from model.expression.factoring import factored
from model.flux.choice import defect_of, diagram_of, judging_numbers, rigorous_numbers
from model.flux.ranges import is_positive, pieces_on, range_of
from model.flux.spec import ModelSpec
from model.flux.symbolic import symbolic_model
from model.flux.typed import ball
from model.flux.variables import RHO, W
from model.interaction import obstacle
from model.numbers.exact import EXACT
from model.numbers.intervals import INTERVAL
from model.numbers.reading import read_number
from model.numbers.rounded import FLOAT, with_digits
from tests.inputs import GALLERY, published
from tests.model.test_batch_solver import assert_agrees, reference, some_problem
from tests.model.tracking.building import random_network, run
from tests.model.tracking.test_conservation import DENSITIES, gains

TRAPEZOID = ModelSpec("trapezoid", flux="min(90*rho, 2000, 15*(210 - rho))")
KINDRED = [
    ModelSpec("long-exponent", (90, 120), velocity="w*(1 - (rho/12)^2.83491234567)"),
    ModelSpec("small-exponent", (20, 30), velocity="w - 30*(rho/0.15)^0.37"),
    ModelSpec("no-value-past-the-pole", ("1/2", 1), velocity="w - 0.01*(1/rho - 1/0.7)^(-1.5)"),
    ModelSpec("moving-pole", ("1/2", 1), velocity="w - 1e-6*rho/(0.3*w + 0.5 - rho)"),
    ModelSpec("logarithmic-pressure", (20, 30), velocity="w + 10*log(1 - rho/0.2)"),
    ModelSpec("capped-greenberg", (20, 35), velocity="min(110, w*log(150/rho))"),
    ModelSpec("tanh", (90, 120), velocity="w*tanh(0.2*(150/rho - 1))"),
    ModelSpec("rising-top", (1800, 2200), flux="min(90*rho, w, 15*(210 - rho))"),
]
AWKWARD = [published("del-castillo-double"), published("garz"), *KINDRED[2:6]]
RUNNING = [*(find_model(path) for path in GALLERY if "metanet" not in path.name), *KINDRED, TRAPEZOID]


@pytest.mark.parametrize("spec", RUNNING, ids=lambda spec: spec.name)
def test_each_back_end_has_the_landmarks_that_a_plain_scan_of_the_formula_finds(spec):
    assert defect_of(spec) is None
    w = (2 * spec.w_range[0] + spec.w_range[1]) / 3
    found = []
    for numbers in (judging_numbers(spec), with_digits(30), FLOAT):
        diagram, at = diagram_of(spec, numbers), numbers.number(w)
        found.append([float(x) for x in (diagram.rho_max(at), diagram.sigma(at), diagram.q_max(at))])
    with np.errstate(all="ignore"):
        curves = array_diagram(spec).at(np.array([float(w)]))
        found.append([float(np.ravel(x)[0]) for x in (curves.rho_max, curves.sigma, curves.q_max)])
    assert all(other == pytest.approx(found[0], rel=1e-7) for other in found[1:])
    typed, (jam, _, capacity) = symbolic_model(spec).typed, found[0]
    fluxes = [float(typed.flux(*balls(jam * k / 2000, w))) for k in range(20, 2000)]
    assert min(fluxes) > 0 and max(fluxes) == pytest.approx(capacity, rel=2e-3)
    assert max(fluxes) <= capacity * (1 + 1e-12)


def balls(*values):
    return (ball(F(x)) for x in values)


@pytest.mark.parametrize("spec", AWKWARD, ids=lambda spec: spec.name)
def test_the_batch_path_agrees_with_the_scalar_one(spec):
    rng = random.Random(1)
    assert_agrees(spec, [some_problem(rng, reference(spec), 2, 2, "adaptive") for _ in range(6)])


def test_a_speed_that_is_0_over_0_in_the_vacuum_keeps_its_digits_in_floats():
    spec = published("garz")
    rough, precise = diagram_of(spec, FLOAT), diagram_of(spec, with_digits(30))
    for rho in (10.0**-k for k in range(-1, 18)):
        wanted = float(precise.velocity(*map(precise.numbers.number, (F(rho), 250))))
        assert rough.velocity(rho, 250.0) == pytest.approx(wanted, rel=1e-11)
        assert array_diagram(spec).velocity(np.array([rho]), np.array([250.0])) == pytest.approx(
            wanted, rel=1e-11
        )


def test_a_part_may_overflow_where_the_speed_does_not():
    diagram = diagram_of(published("del-castillo-double"), FLOAT)
    assert diagram.velocity(1e-9, 30.0) == diagram.lambda1(1e-9, 30.0) == 30


def test_a_speed_that_never_reaches_0_is_told_the_usual_mend():
    for spec in (published("metanet"), ModelSpec("underwood", (1, 2), velocity="w*exp(-rho)")):
        assert "(H1)" in defect_of(spec) and "subtract its value at a chosen jam density" in defect_of(spec)


def test_verdicts_rest_on_intervals_where_exact_ties_are_costly():
    kinds = {name: published(name) for name in ("arz-kmh", "colombo", "arz-gamma-3", "singular-pressure")}
    assert [judging_numbers(spec) for spec in kinds.values()] == [EXACT, EXACT, INTERVAL, INTERVAL]
    assert {rigorous_numbers(spec) for spec in kinds.values()} == {EXACT}


def test_a_fitted_power_is_enclosed_and_its_ties_are_proved():
    x, exponent = F(7, 3), F(127, 100)
    power = INTERVAL.power(x, exponent)
    assert float(power) == pytest.approx((7 / 3) ** 1.27, rel=1e-14)
    assert INTERVAL.compare(power, x * INTERVAL.power(x, exponent - 1)) == 0
    with pytest.raises(InputError, match="denominator of an exponent"):
        read_number("2^(1/1000)")


def test_a_flat_top_starts_at_sigma_and_no_wave_within_it_arrives():
    diagram = diagram_of(TRAPEZOID, EXACT)
    low, high = (diagram.state(F(rho), diagram.w_low) for rho in (30, 60))
    assert diagram.sigma(diagram.w_low) == F(200, 9)
    assert diagram.demand(low) == diagram.supply(low.w, high.v) == 2000
    assert all(
        obstacle(diagram, *pair, side) for pair in ((low, high), (high, low)) for side in (True, False)
    )


@pytest.mark.parametrize("numbers", [EXACT, FLOAT], ids=lambda numbers: numbers.name)
def test_tracking_on_a_trapezoid_conserves_the_traffic(numbers):
    model, events = {"flux": "min(w*rho, 1/4, 1 - rho)", "w_range": [1, 3]}, 0
    for seed in range(12):
        data = random_network(random.Random(seed), model, until=2)
        data["track"]["max_events"] = 200
        history = run(data, numbers)
        assert history.stopped is None or history.stopped.limit.startswith("max")
        assert all(abs(sum(gains(history, density))) < 1e-9 for density in DENSITIES), seed
        events += history.events
    assert events > 100


def some_formula(rng, depth=3):
    if not depth:
        return rng.choice([RHO, RHO, W, sympy.Rational(rng.randint(-9, 9), 4)])
    a, b = some_formula(rng, depth - 1), some_formula(rng, rng.randrange(depth))
    forms = [a + b, a - b, a * b, a / (b**2 + RHO), sympy.exp(a / 4), sympy.exp(a) + sympy.exp(2 * a) * b]
    return rng.choice(
        [*forms, sympy.sqrt(a**2 + RHO), sympy.log(a**2 + RHO), (a**2 + RHO) ** sympy.S("-3/2")]
    )


def test_ranges_hold_each_value_and_factoring_changes_none():
    rng, checked = random.Random(0), 0
    for _ in range(40):
        formula, (a, c) = some_formula(rng), (F(rng.randrange(4), 4) for _ in range(2))
        box = (a, a + F(1, 2 ** rng.randrange(8))), (c, c + F(1, 2 ** rng.randrange(8)))
        if formula.has(sympy.Abs, sympy.zoo, sympy.nan):
            continue
        found = range_of(formula, box)
        for share in (F(1, 1000), F(1, 2), F(1)):
            at = {
                x: sympy.Rational(low + share * (high - low))
                for x, (low, high) in zip((RHO, W), box, strict=True)
            }
            if abs(value := formula.evalf(40, subs=at)) < 1e30:
                slack = 1e-14 * (1 + abs(value))
                assert found.low - slack <= value <= found.high + slack, formula
                assert not is_positive(formula - sympy.Rational(value + slack), box), formula
                assert abs(factored(formula).evalf(40, subs=at) - value) <= slack, formula
                checked += 1
    assert checked > 70


def test_a_box_may_touch_the_vacuum_and_straddle_a_kink():
    box = (F(0), F(1, 10)), (F(1), F(2))
    assert 0 <= range_of(sympy.exp(-W / RHO), box).high < 1.001 * math.exp(-10)
    steep = sympy.exp(-W / RHO) / RHO**2  # up to 100·exp(-10) = 0.00454
    assert is_positive(sympy.Rational(1, 200) - steep, box)
    assert not is_positive(sympy.Rational(1, 250) - steep, box)
    assert not is_positive(1 / (RHO - sympy.Rational(1, 20)), box)  # it falls, and is positive at the end
    speed = (symbolic_model(published("two-phase")).velocity,)
    counts = [len(list(pieces_on(speed, ((F(0), top), (F(120), F(140)))))) for top in (F(1, 4), F(1))]
    assert counts == [1, 2]
