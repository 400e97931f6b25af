"""What z3 is asked means what the terms mean, or less. Random formulas are also built in z3's own API."""

from fractions import Fraction
from random import Random

import pytest
import z3

from tests.smtlib import parse_strictly
from tests.verify.proof.support import QUICK, new_prover
from verify.proof.model.general_diagram import FACTORS, AnyModel
from verify.proof.model.point_terms import Scope
from verify.proof.smt import query
from verify.proof.smt import term as smt
from verify.proof.smt.by_signs import by_signs
from verify.proof.smt.prover import Unproved
from verify.proof.smt.script import script_of

NAMES = ("x", "y", "ρ (1)")
"""The first two are also the names of parameters, in the definitions here and in `by_signs`."""
NUMBERS = (
    lambda m, a, b: a + b,
    lambda m, a, b: a - b,
    lambda m, a, b: a * b,
    lambda m, a, b: a * b * a,
    lambda m, a, b: a / b,
    lambda m, a, b: -a,
    lambda m, a, b: m.If(a <= b, a, b),
)
COMPARISONS = (lambda a, b: a < b, lambda a, b: a >= b, lambda a, b: a == b)


def z3_defined(name, parameters, body):
    return lambda *arguments: z3.substitute(body, *zip(parameters, arguments, strict=True))


def formula(maker, seed):
    """One seed gives the same formula for both makers. Parts are drawn again, so that many recur."""
    random = Random(seed)
    number, defined = (smt.term, smt.Defined) if maker is smt else (z3.RealVal, z3_defined)
    variables = list(map(maker.Real, NAMES))
    parts = [*variables, *variables, number(0), number(Fraction(-3, 2))]
    for _ in range(8):
        parts.append(random.choice(NUMBERS)(maker, random.choice(parts[-6:]), random.choice(parts)))

    def atom():
        return random.choice(COMPARISONS)(random.choice(parts[-8:]), random.choice(parts))

    condition = defined("condition", variables[:2], maker.Or(atom(), maker.And(atom(), atom())))
    applied = [condition(random.choice(parts), random.choice(parts)) for _ in range(2)]
    return maker.Or(maker.And(applied[0], atom()), maker.Not(maker.Implies(atom(), applied[1])))


def read(formulas):
    """z3's reading of the script, with real products and quotients for the unknown ones."""
    parse_strictly(script := script_of(formulas))
    a, b = z3.Var(0, z3.RealSort()), z3.Var(1, z3.RealSort())
    times, over = (z3.Function(name, *[z3.RealSort()] * 3) for name in ("Times", "Over"))
    return z3.substitute_funs(z3.And(z3.parse_smt2_string(script)), (times, a * b), (over, a / b))


@pytest.mark.parametrize("rewrite", [list, by_signs])
def test_a_script_has_the_truth_value_of_its_formula(rewrite):
    random, truths = Random(0), []
    for seed in range(60):
        expected, found = formula(z3, seed), read(rewrite([formula(smt, seed)]))
        for _ in range(8):
            point = z3.Model()  # it takes x/0 to be 0
            for name in NAMES:
                point.update_value(z3.Real(name), z3.RealVal(random.randint(-2, 2)))
            truths.append(bool(point.eval(expected, model_completion=True)))
            assert bool(point.eval(found, model_completion=True)) == truths[-1], seed
    assert 100 < sum(truths) < 380


def test_the_signs_that_are_stated_hold_whatever_x_over_0_may_be():
    x, y = smt.Reals("x y")
    _, *signs = by_signs([x * y == x / y])
    solver = z3.Solver()
    solver.add(z3.Not(read(signs)))
    assert (len(signs), solver.check()) == (2, z3.unsat)


def test_the_rule_on_factors_holds_for_any_function():
    scope = Scope(AnyModel(()))
    assert new_prover().prove(
        "", [scope.term(FACTORS.hypotheses)], scope.term(FACTORS.conclusion), tactic="smt"
    )


def test_what_signs_cannot_show_is_asked_again_in_full():
    (x,), model = smt.Reals("x"), AnyModel()
    assert query.decide(by_signs([x > 1, x * x < x]), QUICK, tactic="smt").status == "sat"
    assert model.rules_out(new_prover(), "true", [x > 1, x * x < x]).answer == "unsat"
    with pytest.raises(Unproved, match="counter-model"):
        model.rules_out(new_prover(), "false", [x > 0, x * x < x])
