"""Any function of the solver protocol, run on symbols along every path."""

import math
from fractions import Fraction
from types import SimpleNamespace

import pytest

from model.errors import Undecided
from model.junction import Solution
from tests.verify.proof.support import new_prover
from verify.proof.deduction import Terms, unknown_function
from verify.proof.smt import term as smt
from verify.proof.smt.prover import Unproved
from verify.proof.solver.symbols import RAISES, FluxDiagram, Symbols

X, Y = smt.Reals("x y")


def run(function):
    numbers = Symbols()
    return numbers.merged(lambda: {"result": function(numbers.number(X), numbers.number(Y))})


def returns(found, expected, *given):
    goal = smt.And(smt.Not(found[RAISES]), found["result"] == expected)
    return [query.answer for query in new_prover().prove("paths", given, goal, tactic="smt")] == [
        "sat",
        "unsat",
    ]


def test_a_symbolic_run_takes_every_path():
    def order(x, y):
        sign = x.numbers.compare(x, y)
        return -1 if sign < 0 else 1 if sign else 0

    assert returns(run(order), smt.If(X < Y, -1, smt.If(X == Y, 0, 1)))


def test_pythons_own_min_max_abs_and_powers_work():
    found = run(lambda x, y: max(x, y) - min(x, y) + abs(x) ** 2 - sorted([x, y])[0] * Fraction(0))
    assert returns(found, abs(X - Y) + X * X)


def test_a_division_raises_just_where_numbers_would():
    found = run(lambda x, y: x / y)
    assert returns(found, X / Y, Y > 0)
    with pytest.raises(Unproved, match="counter-model"):
        returns(found, X / Y)


def whole_part(x, _):
    count = 0
    while x >= 1:
        x, count = x - 1, count + 1
    return count


def test_a_loop_that_symbols_cannot_end_is_refused():
    with pytest.raises(Undecided, match="comparisons on one path"):
        run(whole_part)


@pytest.mark.parametrize(
    "use",
    [float, round, int, math.floor, math.sqrt, hash, lambda x: x // 1, lambda x: x**0.5, lambda x: x < 1e-9],
)
def test_what_symbols_cannot_follow_is_refused_even_if_the_code_catches_it(use):
    def forgiving(x, _):
        try:
            use(x)
        except Exception:
            return 0
        return 1

    with pytest.raises(Undecided, match="the code"):
        run(forgiving)


def test_a_cheap_test_of_equality_may_answer_differently_for_equal_values():
    def twice(x, y):
        return int(x.numbers.plainly_equal(x, y)) - int(x.numbers.plainly_equal(x, y))

    with pytest.raises(Unproved, match="counter-model"):
        returns(run(twice), 0)


def test_code_that_changes_between_runs_is_refused():
    calls = []

    def fickle(x, y):
        calls.append(x)
        return int(len(calls) == 1 and x < y)

    with pytest.raises(Undecided, match="same path twice"):
        run(fickle)


def pro_rata(diagram, junction, states):
    """A user's merge: both roads are cut by one factor."""
    demands = [diagram.demand(state) for state in states[:2]]
    supply = diagram.supply(states[2].w, states[2].v)
    factor = 1 if sum(demands) <= supply else supply / sum(demands)
    if min(demands) < 0:
        raise ValueError("a negative demand")
    incoming = [diagram.congested_state(factor * d, s.w) for d, s in zip(demands, states, strict=False)]
    return Solution((*incoming, diagram.free_state(sum(s.q for s in incoming), states[2].w)), 2, diagram.zero)


def test_a_users_solver_is_proved_from_its_code():
    terms = Terms()
    d1, d2, s = (terms[x] for x in ("demand(rho1, w1)", "demand(rho2, w2)", "supply(w3, V(rho3, w3))"))
    given = [d1 >= 0, d2 >= 0, s >= 0, terms["Q(0, w3) == 0"]]

    diagram = FluxDiagram(unknown_function)
    states = [diagram.state(*map(diagram.numbers.number, smt.Reals(f"rho{r} w{r}"))) for r in (1, 2, 3)]
    found = diagram.numbers.merged(
        lambda: {"result": pro_rata(diagram, SimpleNamespace(), states).states[2].q}
    )
    answers = [*given, smt.Not(found[RAISES])]  # it divides by a density, of which nothing is known here
    assert returns(found, smt.If(d1 + d2 <= s, d1 + d2, s), *answers)
    with pytest.raises(Unproved, match="counter-model"):
        returns(found, s, *answers)
