import math
from fractions import Fraction as F

import numpy as np
import pytest

from cases.model_file import find_model
from model.tracking.c_star import c_star


def bounds(velocity, w_range=(1, 4)):
    return c_star(find_model({"velocity": velocity, "w_range": list(w_range)}))


@pytest.mark.parametrize(("model", "value"), [("arz", 8), ("greenshields", 2)])
def test_c_star_is_exact_where_it_can_be_worked_out_on_paper(model, value):
    assert c_star(find_model(model)) == (value, value)


def test_the_bounds_for_cgarz_enclose_a_supremum_taken_on_a_fine_grid():
    k, rho, theta = 70 / 133, np.linspace(19, 133, 2001)[:, None], np.linspace(0, 1, 101)
    v_w = k * (133 - rho) * (rho - 19) / rho / (4655 / 2 - 1140)
    v_rho = k * (theta + (1 - theta) * 19 * 133 / rho**2)
    low, high = c_star(find_model("cgarz"))
    assert low <= 2 * v_w.max() * 70 / v_rho.min() <= high < 1.3 * low


def test_a_root_of_the_density_is_enclosed():
    low, high = bounds("w - sqrt(rho)", (1, "6/5"))
    assert low <= 4 * F(6, 5) ** 2 <= high < 1.01 * low


@pytest.mark.parametrize("velocity", ["w - rho**2", "w*(1 - exp(1 - 1/rho))"])
def test_c_star_is_infinite_where_the_speed_is_level_at_the_vacuum(velocity):
    assert bounds(velocity).low == math.inf


def test_c_star_is_zero_for_a_first_order_model():
    assert bounds("1 - rho**2") == (0, 0)
