"""However small the gap between two sides, what is printed and recorded shows it."""

import json
from decimal import Decimal
from fractions import Fraction

import pytest

from model.flux.spec import BUILT_IN
from model.numbers.exact import EXACT
from model.numbers.intervals import INTERVAL
from model.numbers.rounded import FLOAT, with_digits
from model.shape import Shape
from reports.solutions import apart, sides_json
from verify.cli.commands.replay import replay
from verify.judge.evidence import Evidence
from verify.judge.verdicts import weigh
from verify.judge.witness import Counterexample, certify
from verify.subjects import Setting
from verify.subjects.admission import admitted
from verify.testing import claim


@pytest.mark.parametrize(
    ("a", "b", "texts"),
    [
        (Fraction(1, 3), 0, ("0.333333", "0")),
        (0.1, 0.1, ("0.1", "0.1")),
        (0.10000000149011612, 0.1, ("0.1000000015", "0.1")),
        (Decimal("0.99999999"), Decimal(1), ("0.99999999", "1")),
        (-1000, Fraction(-(10**15) - 1, 10**12), ("-1000", "-1000.000000000001")),
        (Fraction(1, 10**400), 0, ("1e-400", "0")),
    ],
)
def test_six_digits_unless_more_are_needed(a, b, texts):
    assert apart(a, b) == texts


@pytest.mark.parametrize("numbers", [EXACT, INTERVAL, with_digits(30)], ids=lambda numbers: numbers.name)
def test_irrational_numbers_are_told_apart_and_equal_ones_are_not(numbers):
    root = -numbers.power(numbers.number(2), Fraction(1, 2))
    near = root + numbers.number(Fraction(1, 10**60))
    shown = [apart(near, root)]
    if numbers.rigorous:
        shown.append([side["decimal"] for side in sides_json(near, root, numbers)])
        assert apart(root * root, 2) == ("2", "2")
    for first, second in shown:
        assert 0.9e-60 < Decimal(first) - Decimal(second) < 1.1e-60


def test_a_witness_its_summary_and_its_replay_show_a_gap_of_1e_minus_50(tmp_path, capsys):
    shape, road = Shape(1, 1), [{"rho": Fraction(1, 3), "w": Fraction(1)}]
    own = admitted(claim("rho1 + 1e-50 <= rho1", subject="junction"), shape)
    case = {"incoming": road, "outgoing": road, "junction": {"priority": ["1"], "distribution": [["1"]]}}
    witness = certify(own, Counterexample(case), Setting(BUILT_IN["arz"], FLOAT), shape)
    left = "0." + "3" * 49 + "43"
    assert witness["sides"]["lhs"]["decimal"].startswith(left)
    assert f"left side {left}," in weigh([Evidence(claim=own.id, engine="", witness=witness)]).summary
    (tmp_path / "w.json").write_text(json.dumps(witness))
    replay(tmp_path / "w.json")
    assert f"left side:  {left}\n" in capsys.readouterr().out
