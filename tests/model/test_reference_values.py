"""Values from a separate 80-digit implementation, in both back ends."""

from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

import pytest
import sympy

from cases.scenario import Point, load_scenario
from model.aprsom import aprsom
from model.flux.choice import diagram_of
from model.junction import Junction
from model.numbers.algebraic import EPSILON
from model.numbers.exact import EXACT
from model.numbers.rounded import with_digits
from tests.inputs import SCENARIOS

both_back_ends = pytest.mark.parametrize("numbers", [EXACT, with_digits(50)], ids=["exact", "mpmath"])

INTERACTIONS = {
    "jump-arz": {
        "dq": "3.23600000000e-5",
        "d_gamma": "0.166731361554",
        "d_hbar": "-3.59555555556e-5",
        "d_tv_q": "0.333462723108",
        "d_tv_w": "3.00116450797",
    },
    "jump-cgarz": {"dq": "0.139078642659", "d_gamma": "137.218084766", "d_tv_q": "274.436169532"},
    "low-flux": {"dq": "9.99997000000e-7", "d_tv_w": "0.333332805555"},
    "w-wave": {"dq": "0e-40", "d_gamma": "104.82227", "d_tv_q": "209.64454"},
    "case-c2": {"d_gamma": "0.18500000000000000000000000000"},
}


def decimal(numbers, value):
    return Fraction(numbers.describe(value)["decimal"])


def interact(name, numbers):
    scenario = load_scenario(SCENARIOS / f"{name}.toml")
    return scenario.interact(diagram_of(scenario.model, numbers))


@both_back_ends
@pytest.mark.parametrize("name", INTERACTIONS)
def test_an_interaction_has_the_reference_values_to_their_last_digit(name, numbers):
    change = interact(name, numbers).change
    for field, text in INTERACTIONS[name].items():
        last_digit = Fraction(10) ** Decimal(text).as_tuple().exponent
        assert abs(decimal(numbers, getattr(change, field)) - Fraction(text)) <= last_digit / 2, field


@both_back_ends
@pytest.mark.parametrize(
    ("name", "side", "fluxes"),
    [
        ("jump-arz", "before", ["3/25", "1/75"]),
        ("case-c2", "before", ["19/100", "19/100"]),
        ("case-c2", "after", ["187/400", "39/400"]),
    ],
)
def test_the_incoming_fluxes_are_the_reference_fractions(name, side, fluxes, numbers):
    states = getattr(interact(name, numbers), side).states[:2]
    assert [
        numbers.compare(s.q, numbers.number(Fraction(q))) for s, q in zip(states, fluxes, strict=True)
    ] == [0, 0]


@both_back_ends
@pytest.mark.parametrize(
    ("mode", "fluxes"),
    [
        ("adaptive", ["9/100", "(57 + 15*sqrt(17))/200", "(15 + 3*sqrt(17))/40"]),
        ("strict", ["9/100", "9/100", "9/50"]),
    ],
)
def test_the_merge_has_the_reference_fluxes(mode, fluxes, numbers):
    scenario = load_scenario(SCENARIOS / "merge.toml")
    diagram = diagram_of(scenario.model, numbers)
    junction = Junction(scenario.junction.priority, scenario.junction.distribution, mode)
    described = [numbers.describe(s.q) for s in aprsom(diagram, junction, scenario.states(diagram)).states]
    for number, flux in zip(described, fluxes, strict=True):
        assert abs(sympy.Rational(number["decimal"]) - sympy.sympify(flux)) < sympy.Rational(1, 10**32)
        assert number.get("exact") == (flux if numbers is EXACT else None)


def test_the_jump_stays_as_the_wave_vanishes():
    scenario = load_scenario(SCENARIOS / "jump-arz.toml")
    diagram = diagram_of(scenario.model, EXACT)
    level = diagram.free_density(Fraction(3, 25), Fraction(1))
    change = replace(scenario, wave=(0, Point(level - EPSILON, None))).interact(diagram).change
    gaps = [change.dq, change.d_gamma - Fraction(1, 6), change.d_tv_q - Fraction(1, 3), change.d_tv_w - 3]
    assert all(abs(gap) < 100 * EPSILON for gap in gaps)
