"""A solver may return the matrix of turn flows."""

from fractions import Fraction as F

import pytest

from model.flux.choice import diagram_of
from model.flux.spec import BUILT_IN
from model.junction import Junction
from model.numbers.exact import EXACT
from verify.solvers.answers import NoAnswer
from verify.solvers.registry import load_solver, tolerance_of

ARZ = diagram_of(BUILT_IN["arz"], EXACT)
HALVES = (F(1, 2), F(1, 2))
DATA = [ARZ.state(F(w, 2), F(w)) for w in (1, 3)] + [ARZ.state(F(0), F(4))] * 3


def solver(folder, body):
    (path := folder / "mine.py").write_text(
        f"from fractions import Fraction as F\ndef solve(p):\n    {body}\n"
    )
    return str(path)


def solved(reference, m=2):
    return load_solver(reference)(ARZ, Junction(HALVES, ((F(1, m),) * m,) * 2), DATA[: 2 + m]).states


@pytest.mark.parametrize("m", [1, 2, 3])
def test_turn_flows_that_keep_the_shares_give_the_states_of_their_fluxes(tmp_path, m):
    body = "return [[a * d / 4 for a in row] for row, d in zip(p.distribution, p.demands)]"
    turns = solved(solver(tmp_path, body), m)
    (tmp_path / "other").mkdir()
    assert all(
        map(ARZ.same, turns, solved(solver(tmp_path / "other", "return [d / 4 for d in p.demands]"), m))
    )


def test_each_outgoing_road_gets_the_flux_and_the_drivers_of_its_column(tmp_path):
    states = solved(solver(tmp_path, "return [[F(1, 8), F(1, 16)], [0, F(1, 16)]]"))
    assert [(state.q, state.w) for state in states] == [
        (F(3, 16), 1),
        (F(1, 16), 3),
        (F(1, 8), 1),
        (F(1, 8), 2),
    ]


def test_a_matrix_in_single_precision_is_recognised(tmp_path):
    body = (
        "import numpy; return (numpy.array(p.distribution, float).T * numpy.array(p.demands, float) / 99).T"
    )
    assert tolerance_of(solver(tmp_path, f"{body}.astype('f')")) == 5e-7


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("return [[0, 0], [0]]", "2 × 2 matrix of turn flows"),
        ("return [[0, 0, 0], [0, 0, 0]]", "2 × 2 matrix of turn flows"),
        ("return [[F(1, 8), F(-1, 16)], [0, 0]]", "q41 = -0.0625"),
    ],
)
def test_a_matrix_of_another_form_or_with_a_negative_entry_has_no_states(tmp_path, body, message):
    with pytest.raises(NoAnswer, match=message):
        solved(solver(tmp_path, body))
