import math
from fractions import Fraction as F
from random import Random

import pytest

from cases.steepest import narrowed, steepest
from model.numbers.reading import read_number
from model.numbers.recognition import recognised

WIDTH = F(1, 2**22)


def test_a_small_jump_is_found_beside_a_curve_and_a_kink():
    random, found = Random(0), 0
    for _ in range(40):
        place, near = random.random(), F(random.randrange(1000), 1000)

        def function(x, place=place):
            return [min(math.sin(2 * x), 0.7) + 1e-3 * (x > place)]

        span = steepest(function, near, WIDTH, 1e-9)
        found += span.width <= 2 * WIDTH and span.low <= place < span.high
    assert found >= 24  # it is lost where the grid puts it into one span with the kink


def test_a_lipschitz_function_with_a_hole_gives_no_narrow_span():
    span = steepest(lambda x: None if x < F(1, 5) else [abs(x - F(1, 2)) ** 2], F(1, 2), WIDTH, 1e-9)
    assert span.width > 1000 * WIDTH


@pytest.mark.parametrize("text", ["3/7", "sqrt(2) - 1", "CRootOf(9001*x**4 - 77*x - 1234, 1)"])
def test_the_place_of_a_jump_is_recognised_from_its_digits(text):
    place = read_number(text)

    def function(x):
        return [x + (x > place)]

    span = narrowed(function, steepest(function, F(0), WIDTH, 1e-9), F(1, 10**48))
    assert recognised(*span) == place


def test_digits_that_hide_no_simple_number_are_not_recognised():
    low = F(Random(0).getrandbits(160), 2**160)
    assert recognised(low, low + F(1, 2**150)) is None
