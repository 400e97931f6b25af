"""Each kind of number that the API hands out behaves as a notebook expects."""

import copy
import math
import pickle
import subprocess
import sys
from fractions import Fraction

import mpmath
import pytest
import sympy
from hypothesis import given, seed, settings
from hypothesis import strategies as st

from model.numbers.algebraic import EPSILON
from model.numbers.exact import EXACT
from model.numbers.reading import read_number
from model.numbers.rounding import Rational
from tests.inputs import ROOT
from verify import api

NEWELL = ROOT / "examples" / "newell-franklin.model.toml"
ROOT_2 = read_number("sqrt(2)")


def sigma_of_newell():
    with mpmath.workdps(60):
        return mpmath.findroot(lambda x: 1 - mpmath.exp((1 - 1 / x) / 2) * (1 + 1 / (2 * x)), 0.37)


def nested_root():
    """The real root of x³ + √2·x - 1."""
    return EXACT.roots([Fraction(-1), ROOT_2, Fraction(0), Fraction(1)])[0]


KINDS = {
    "fraction": (lambda: api.diagram("arz").q_max(Fraction(4, 3)), lambda: mpmath.mpf(4) / 9),
    "square root": (lambda: -ROOT_2 / 7, lambda: -mpmath.sqrt(2) / 7),
    "cubic": (
        lambda: read_number("CRootOf(x**3 - x - 1, 0)"),
        lambda: mpmath.findroot(lambda x: x**3 - x - 1, 1),
    ),
    "nested": (nested_root, lambda: mpmath.findroot(lambda x: x**3 + mpmath.sqrt(2) * x - 1, 1)),
    "exp": (lambda: api.diagram(NEWELL).velocity(0.5, 2), lambda: 2 - 2 * mpmath.exp(-0.5)),
    "zero of an equation": (lambda: api.diagram(NEWELL).sigma(2), sigma_of_newell),
    "mpmath": (lambda: api.diagram(NEWELL, digits=50).sigma(2), sigma_of_newell),
}


@pytest.fixture(params=KINDS)
def pair(request):
    """A number, and its value to 60 digits by other means."""
    ours, theirs = KINDS[request.param]
    with mpmath.workdps(60):
        return ours(), Fraction(mpmath.nstr(theirs(), 60))


def test_formats_are_those_of_floats_and_go_on_past_their_digits(pair):
    x, value = pair
    for spec in (".3f", "+10.2e", ".4g", ".1%", "08.3f", "*^12.5", "f", "g"):
        assert format(x, spec) == format(float(value), spec)
        assert format(2 * x - 1, spec) == format(float(2 * value - 1), spec)
    assert Fraction(f"{x:.40f}") == round(value, 40)
    assert f"{x - x:.2f}" == "0.00"


def test_round(pair):
    x, value = pair
    assert [round(x, 3), round(x, 40), round(100 * x)] == [
        round(value, 3),
        round(value, 40),
        round(100 * value),
    ]
    assert repr(round(x, 3)) == repr(round(float(value), 3))
    assert int(10 * x) == int(10 * value)
    assert (math.floor(10 * x), math.ceil(10 * x)) == (math.floor(10 * value), math.ceil(10 * value))


def test_a_half_in_disguise_goes_to_even():
    eighth = (ROOT_2 + 1) * (ROOT_2 - 1) / 8
    assert (f"{eighth:.2f}", round(3 * eighth, 2), round(-20 * eighth)) == ("0.12", Fraction(38, 100), -2)


def test_a_number_that_grows_along_a_family_is_not_rounded():
    with pytest.raises(api.Undecided):
        round(1 / EPSILON)


@seed(0)
@settings(max_examples=200, database=None, deadline=None)
@given(st.floats(-1e12, 1e12, allow_subnormal=False).filter(bool), st.integers(0, 9), st.sampled_from("efg"))
def test_the_value_of_a_float_is_formatted_as_that_float(x, digits, kind):
    assert format(Rational(x), f".{digits}{kind}") == format(x, f".{digits}{kind}")


def test_sympify_keeps_every_digit(pair):
    x, value = pair
    term = sympy.sympify(x)
    assert term.has(sympy.Float) == hasattr(x, "_mpf_")
    assert abs(sympy.Rational(str(term.evalf(50))) - sympy.Rational(value)) < 1e-48
    assert sympy.latex(term) and pickle.loads(pickle.dumps(term)) == term


def test_sympify_gives_the_form_that_a_person_would_write():
    assert sympy.sympify((1 + ROOT_2) / 3) == (1 + sympy.sqrt(2)) / 3
    assert sympy.sympify(KINDS["exp"][0]()).expand() == 2 - 2 * sympy.exp(sympy.Rational(-1, 2))
    assert sympy.minimal_polynomial(sympy.sympify(nested_root()), sympy.Symbol("y")).as_poly().degree() == 6


def test_a_copy_is_equal(pair):
    x, _ = pair
    assert pickle.loads(pickle.dumps(x)) == x == copy.deepcopy(x)


def test_another_process_can_go_on_with_the_numbers():
    numbers = [ours() for ours, _ in KINDS.values()]
    script = (
        "import pickle, sys; numbers = pickle.load(sys.stdin.buffer);"
        "print(*(f'{3 * x:.45f}' for x in numbers));"
        f"from verify import api; assert api.diagram({str(NEWELL)!r}).lambda1(numbers[-2], 2) == 0"
    )
    done = subprocess.run([sys.executable, "-c", script], input=pickle.dumps(numbers), cwd=ROOT, stdout=-1)
    assert (done.returncode, done.stdout.decode().split()) == (0, [f"{3 * x:.45f}" for x in numbers])


@pytest.mark.parametrize("kind", ["square root", "exp"])
def test_a_long_record_pickles_in_proportion_to_its_length(kind):
    steps = [KINDS[kind][0]()]
    for k in range(3000):
        steps.append(steps[-1] + Fraction(1, k + 1))
    assert pickle.loads(pickle.dumps(steps[-1])) is steps[-1]
    assert len(pickle.dumps(steps[::-10])) < 100 * len(steps)


def test_a_long_fraction_has_a_short_repr():
    assert repr(Rational(10**5000 + 1, 3 * 10**5000)) == "Fraction(0.33333333333333333…)"
    assert repr(Rational(9, 100)) == "Fraction(9, 100)"


def test_a_comparison_with_a_float_is_exact():
    nearest = math.sqrt(2)
    assert math.nextafter(nearest, 0) < ROOT_2 < nearest < math.inf and nearest != ROOT_2
    assert (min(math.inf, ROOT_2), ROOT_2 * ROOT_2 == 2.0, math.nan >= ROOT_2) == (ROOT_2, True, False)
