import random
from fractions import Fraction as F

import pytest
import sympy

from model.errors import Undecided
from model.numbers.algebraic import EPSILON, EPSILON_MAX
from model.numbers.elimination import require_constant_sign
from model.numbers.exact import EXACT
from model.numbers.isolation import real_roots, square_root
from model.numbers.notation import exact_text, simplified
from model.numbers.reading import read_number
from model.numbers.simplest import simplest_between

ROOT2, ROOT3 = square_root(F(2)), square_root(F(3))


def with_roots(*roots):
    polynomial = [F(1)]
    for root in roots:
        polynomial = [a - root * b for a, b in zip([0, *polynomial], [*polynomial, 0], strict=True)]
    return polynomial


def test_a_nested_root_equals_its_denested_form():
    assert square_root(5 + 2 * square_root(F(6))) == ROOT2 + ROOT3


def test_numbers_that_agree_to_a_thousand_digits_are_told_apart():
    nested, plain = square_root(5 + 2 * square_root(F(6))), ROOT2 + ROOT3
    assert plain - F(1, 10**1000) < nested < plain + F(1, 10**1000)


def test_dividing_by_a_number_with_a_zero_conjugate_is_exact():
    twice = square_root(3 + 2 * ROOT2) + 1 + ROOT2
    assert 1 / twice == (ROOT2 - 1) / 2
    assert simplified(twice / (1 + ROOT2)) == F(2)


def test_dividing_by_a_zero_in_disguise_raises():
    with pytest.raises(ZeroDivisionError):
        1 / (ROOT2 * ROOT3 - square_root(F(6)))


def test_a_small_root_beside_a_large_one_is_found():
    assert float(real_roots([2, -195, 150])[0]) == pytest.approx(0.0103386312534835)


def test_multiple_roots_of_a_polynomial_with_algebraic_coefficients_come_once_and_in_order():
    assert real_roots(with_roots(ROOT3, ROOT2, ROOT2, -ROOT2, F(0))) == [-ROOT2, 0, ROOT2, ROOT3]


def test_roots_agree_with_sympys():
    chance, x = random.Random(5), sympy.Symbol("x")
    for _ in range(30):
        coefficients = [
            chance.randint(-9, 9) * 10 ** chance.randint(0, 4) for _ in range(chance.randint(3, 5))
        ] + [1]
        expected = [float(r) for r in sympy.Poly(coefficients[::-1], x).sqf_part().real_roots()]
        for scale in (F(1), ROOT2):  # the second has irrational coefficients, and takes the other path
            found = real_roots([c * scale for c in coefficients])
            assert [float(root) for root in found] == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize(
    "value", [F(3, 25), -ROOT2, (1 - 2 * ROOT3) / 7, ROOT2 + ROOT3, real_roots([-1, -1, 0, 1])[0] / 3]
)
def test_the_exact_text_is_read_back_by_us_and_by_sympy(value):
    described = EXACT.describe(value)
    assert read_number(described["exact"]) == value
    assert abs(sympy.sympify(described["exact"]).evalf(40) - sympy.Rational(described["decimal"])) < 1e-32


def test_a_number_of_very_high_degree_is_written_with_its_roots_nested():
    value = sum(square_root(F(prime)) for prime in (2, 3, 5, 7, 11, 13, 17))
    assert "CRootOf" not in exact_text(value)
    assert read_number(exact_text(value)) == value


def test_a_sign_with_epsilon_holds_for_all_small_values():
    assert 0 < square_root(1 + EPSILON) - 1 < EPSILON / 2
    assert square_root(EPSILON * EPSILON) == EPSILON
    assert real_roots(with_roots(EPSILON, 2 * EPSILON, ROOT2)) == [EPSILON, 2 * EPSILON, ROOT2]


@pytest.mark.parametrize("root", [square_root(1 + EPSILON), square_root((1 + EPSILON) ** 2) + 1 + EPSILON])
def test_algebra_proves_a_constant_sign_whether_or_not_a_conjugate_is_zero(root):
    require_constant_sign(root, EPSILON_MAX)
    with pytest.raises(Undecided, match="may change"):
        require_constant_sign(root * (EPSILON - EPSILON_MAX / 7), EPSILON_MAX)


@pytest.mark.parametrize("crossing", [EPSILON_MAX / 7, EPSILON_MAX, EPSILON_MAX**5 * ROOT2])
def test_a_sign_that_changes_within_the_family_is_not_given(crossing):
    with pytest.raises(Undecided):
        _ = crossing < EPSILON


def test_the_simplest_fraction_has_the_least_denominator():
    assert simplest_between(F("3.1415"), F("3.1416")) == F(333, 106)


@pytest.mark.parametrize("side", [-1, 1])
def test_a_moving_root_is_told_from_its_limit_without_algebra(side, monkeypatch):
    monkeypatch.setattr("model.numbers.elimination.require_constant_sign", None)
    (root,) = real_roots([-2 - side * EPSILON, 1, 0, 1])  # x³ + x = 2 ± ε, so x is about 1 ± ε/4
    assert (EXACT.compare(root, F(1)), EXACT.compare(F(1), root)) == (side, -side)
    assert EPSILON / 5 < abs(root - 1) < EPSILON / 3
