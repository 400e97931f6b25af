import time
from contextlib import suppress
from fractions import Fraction

import pytest

from model.budget import OutOfTime, within
from model.errors import InputError, Undecided, in_words
from model.flux import screen, symbolic
from model.flux.spec import ModelSpec


def spin():
    while True:
        with suppress(Exception):
            sum(range(1000))


def test_a_step_that_catches_every_error_is_ended_all_the_same():
    with pytest.raises(OutOfTime, match=r"0\.05 s"):
        within(0.05, spin)
    assert within(0.05, pow, 2, 3) == 8


def test_waiting_costs_nothing():
    assert within(0.05, lambda: time.sleep(0.2) or "done") == "done"


def test_a_spent_budget_ends_its_own_step_and_no_other():
    def carries_on(seconds):
        with suppress(OutOfTime):
            within(seconds, spin)
        return "went on"

    assert within(30, carries_on, 0.05) == "went on"
    with pytest.raises(OutOfTime):
        within(0.05, carries_on, 30)


@pytest.mark.parametrize(
    ("step", "words"),
    [
        (lambda: Fraction(1, 0), "divides by zero"),
        (lambda: 10.0**400, "too large"),
        (lambda: {}["key"], "aprsom-verify itself"),
    ],
)
def test_an_error_of_python_is_put_in_words(step, words):
    with pytest.raises(Exception) as caught:
        step()
    assert words in in_words(caught.value)
    assert in_words(Undecided("ours")) == "ours"


def test_loading_a_model_ends(monkeypatch):
    spec = ModelSpec("endless", (1, 2), velocity="w - rho")
    with monkeypatch.context() as patch:
        patch.setattr(symbolic, "SECONDS", 0.05)
        patch.setattr(symbolic, "_pieces", lambda *_: spin())
        with pytest.raises(InputError, match="velocity: sympy needs more than"):
            symbolic.symbolic_model(spec)
    monkeypatch.setattr(screen, "SECONDS", 0.05)
    monkeypatch.setattr(screen, "_defect_at", lambda *_: spin())
    assert "screening needs more than" in screen.defect(symbolic.symbolic_model(spec))
