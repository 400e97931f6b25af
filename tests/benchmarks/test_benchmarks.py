import sys

import pytest

from benchmarks import __main__ as command
from benchmarks import exact
from benchmarks.harness import Row


@pytest.mark.parametrize(("ratio", "at_most", "status"), [(25, False, 0), (15, False, 1), (25, True, 1)])
def test_the_command_fails_exactly_when_a_target_is_missed(monkeypatch, capsys, ratio, at_most, status):
    monkeypatch.setattr(exact, "measure", lambda: [Row("this", "that", ratio, 20, at_most)])
    monkeypatch.setattr(sys, "argv", ["benchmarks", "exact"])
    assert command.main() == status
    assert ("NO" in capsys.readouterr().out) == bool(status)


def test_the_back_end_of_sympy_numbers_gives_our_values():
    scenario = exact.load_scenario(exact.SCENARIOS / "case-c2.toml")
    assert exact.interact(scenario, exact.SympyNumbers())[1] == exact.interact(scenario, exact.EXACT)[1]


def test_with_w_constant_aprsom_is_the_node_model_of_unsim():
    pytest.importorskip("unsim")
    from benchmarks.solves import agreement

    assert agreement().holds
