"""Interval arithmetic answers rightly or not at all."""

from fractions import Fraction
from random import Random

import mpmath
import pytest

from cases.scenario import load_scenario
from model.errors import Undecided
from model.flux.certified import IntervalDiagram
from model.flux.choice import diagram_of
from model.flux.general import GeneralDiagram
from model.flux.spec import ModelSpec
from model.numbers.algebraic import EPSILON, EPSILON_MAX
from model.numbers.elementary import exp, log, power
from model.numbers.exact import EXACT
from model.numbers.germ import enclosure
from model.numbers.intervals import INTERVAL
from model.numbers.reading import read_number
from model.numbers.rounded import FLOAT, with_digits
from tests.inputs import SCENARIOS

ONE, SMALL = Fraction(1), INTERVAL.number(EPSILON)
compare = INTERVAL.compare


def test_a_tie_is_proved_from_how_the_numbers_were_made():
    e, root = exp(ONE), power(Fraction(2), Fraction(1, 2))
    assert compare((e * e - 1) / (e - 1), e + 1) == 0
    assert compare(exp(root * root), exp(Fraction(2))) == 0
    assert compare(INTERVAL.number(read_number("CRootOf(x**3 - x - 1, 0)")) ** 3 - 1, Fraction(4, 3)) == -1


def test_numbers_closer_than_their_balls_are_not_called_equal():
    e = exp(ONE)
    assert compare(e + Fraction(1, 10**400), e) == 1
    assert compare(1 - exp(Fraction(-(10**6))), 1) == -1
    with pytest.raises(Undecided):
        compare(exp(Fraction(1, 10**400)), 1)


def test_a_tie_that_cannot_be_proved_is_undecided_yet_has_a_minimum():
    a, b = exp(ONE) ** 2, exp(Fraction(2))
    with pytest.raises(Undecided):
        compare(a, b)
    assert compare(INTERVAL.minimum(a, b), 7) == 1 and compare(abs(a - b), Fraction(1, 10**100)) == -1


def test_a_described_number_lies_within_its_radius():
    found = INTERVAL.describe(exp(ONE))
    with mpmath.workdps(80):
        assert abs(mpmath.mpf(found["decimal"]) - mpmath.e) <= mpmath.mpf(found["radius"]) < 1e-30
    assert INTERVAL.describe(exp(ONE) / (3 * exp(ONE)))["exact"] == "1/3" and "exact" not in found


def test_what_vanishes_with_epsilon_keeps_its_sign_and_its_order():
    assert compare(exp(1 + SMALL), exp(ONE)) == 1
    assert float((exp(SMALL) - 1) / log(1 + 2 * SMALL)) == pytest.approx(0.5)
    assert compare(exp(-1 / SMALL), SMALL**3) == -1
    assert compare(power(SMALL, Fraction(1, 2)), 10**9 * SMALL) == 1
    with pytest.raises(Undecided):  # it changes sign within the family
        compare(SMALL, EPSILON_MAX / 2)


def _random_term(random, depth):
    if depth == 0:
        c, k = Fraction(random.randint(0, 3), 2), random.choice([0, 1, 1, 2])
        return lambda x: c + k * x
    a, b = _random_term(random, depth - 1), _random_term(random, depth - 1)
    return random.choice(
        [
            lambda x: a(x) + b(x),
            lambda x: a(x) - b(x),
            lambda x: a(x) * b(x),
            lambda x: a(x) / b(x),
            lambda x: exp(-a(x)),
            lambda x: log(a(x)),
            lambda x: power(a(x), Fraction(1, 3)),
        ]
    )


def test_a_family_encloses_each_of_its_members():
    random, checked = Random(0), 0
    for _ in range(500):
        term, member = _random_term(random, 3), EPSILON_MAX / random.choice([1, 7, 10**6])
        try:
            family, value = term(SMALL), term(member)
            signs = compare(family, 0), compare(value, 0)
        except ArithmeticError:
            continue
        assert signs[0] == signs[1] and enclosure(family).overlaps(enclosure(value))
        checked += 1
    assert checked > 200


@pytest.mark.parametrize("name", ["jump-arz", "jump-cgarz", "low-flux", "w-wave", "case-c2"])
def test_intervals_agree_with_exact_arithmetic(name):
    scenario = load_scenario(SCENARIOS / f"{name}.toml")
    exact, certified = (scenario.interact(diagram_of(scenario.model, n)) for n in (EXACT, INTERVAL))
    assert [step.binding for step in exact.after.steps] == [step.binding for step in certified.after.steps]
    for a, b in zip(exact.change, certified.change, strict=True):
        assert (a == 0) == (b == 0)
        assert float(a) == pytest.approx(float(b), rel=1e-15, abs=0)


def _general_diagrams(spec):
    model = diagram_of(spec, EXACT).model
    return [diagram_of(spec, INTERVAL), *(GeneralDiagram(model, n) for n in (FLOAT, with_digits(30)))]


def test_the_smallest_of_several_roots_of_the_step_equation_is_taken():
    """The supply is ŵ/10 - 1/100 for ŵ below 2, and then leaps ahead of ψ again as the model steepens."""
    spec = ModelSpec("steep", (1, 4), velocity="Max(w, 40*w - 78) - rho")
    v, start, w_limit, offset = map(Fraction, ("1/10", "7/100", "5/2", "-1/10"))
    exact = diagram_of(spec, EXACT)

    def slack(psi):
        return exact.supply(w_limit + offset / psi, v) - psi

    assert [slack(Fraction(psi)) > 0 for psi in ("7/100", "19/100", "1/2", "3")] == [True, False, True, False]
    for diagram in (exact, *_general_diagrams(spec)):
        root = diagram.saturation(*map(diagram.numbers.number, (v, start, w_limit, offset)))
        assert float(root) == pytest.approx(0.12 + 0.0044**0.5, rel=1e-12)


def test_a_wrong_guess_at_the_root_is_never_certified(monkeypatch):
    diagram = IntervalDiagram(diagram_of(ModelSpec("steep", (1, 4), "Max(w, 40*w - 78) - rho"), EXACT).model)
    later = diagram.rough.saturation(0.1, 0.5, 2.5, -0.1)
    monkeypatch.setattr(diagram.rough, "saturation", lambda *data: later)
    monkeypatch.setattr("model.flux.certified._MAX_BOXES", 300)
    with pytest.raises(Undecided, match="earlier root"):
        diagram.saturation(*map(Fraction, ("1/10", "7/100", "5/2", "-1/10")))
