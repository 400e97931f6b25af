"""A step is proved only if it follows, from premises that can be met."""

from fractions import Fraction
from random import Random

import pytest

from model.errors import Undecided
from model.expression.evaluate import RELATIONS
from model.shape import Shape
from reports.document import Query
from tests.verify.proof.support import NARROW, QUICK, claim_of, new_prover
from verify.job import Job
from verify.judge.evidence import Known
from verify.proof.deduction import Deduction, Lemma, Step, Terms, renamed, theorem
from verify.proof.model.calculus import facts_from_signs
from verify.proof.smt import prover, query
from verify.proof.smt import term as smt
from verify.proof.smt.linear import Linearised
from verify.proof.smt.prover import Prover, Unproved
from verify.proof.solver import definition_3_2
from verify.sandbox import Stopped, TimedOut


def prove(statement, given="True", **options):
    return Deduction(new_prover(), {"given": given}).check("step", Step(statement, "given", **options))


@pytest.mark.parametrize("linear", [False, True])
@pytest.mark.parametrize(
    ("statement", "given"),
    [
        ("x*y >= 0", "x >= 0"),
        ("x/y*y == x", "True"),
        ("x/x == 1", "x >= 0"),
        ("0/x == 0", "x == 0"),
        ("x/0 == 0", "True"),
        ("(x + y)/z == x/z + y/z", "z == 0"),
        ("supply(w, v) >= 0", "True"),
    ],
)
def test_a_false_step_is_not_proved(statement, given, linear):
    with pytest.raises(Unproved):
        prove(statement, given, linear=linear)


def test_a_step_has_only_the_premises_that_it_names():
    proof = Deduction(
        new_prover(), {"sign": "x > 0", "cited": Step("x >= 0", "sign"), "alone": Step("x >= 0")}
    )
    assert [query.answer for query in proof["cited"].queries] == ["unsat"]
    with pytest.raises(Unproved, match="counter-model"):
        proof["alone"]


def test_a_cited_lemma_is_proved_first():
    with pytest.raises(Unproved, match="wishful"):
        prove("y > 0", cites=[Lemma("wishful", "", "x > 0").at(x="y")])


def test_a_theorem_applies_only_where_its_hypothesis_is_shown_and_is_then_listed():
    root = theorem("A root exists.", "x >= 0", "root(x)*root(x) == x", "a need").at(x="y")
    known = prove("root(y)*root(y) == y", "y > 1", cites=[root])
    assert (known.theorems, known.needs) == (("A root exists.",), ("a need",))
    with pytest.raises(Unproved, match="counter-model"):
        prove("root(y)*root(y) == y", cites=[root])


def test_names_are_replaced_at_once_and_functions_stay():
    assert renamed("x*w1 - w(x, wL)", {"x": "w1 + 1", "w": "wh#"}) == "(w1 + 1)*wh1 - w((w1 + 1), wL)"


def value(term, at):
    """With multiplication and division for the unknown functions."""
    args = [value(arg, at) for arg in term.args]
    op = {"Times": "*", "Over": "/"}.get(term.value, term.op)
    if not args:
        return at.get(term.value, term.value)
    if op == "ite":
        return args[1] if args[0] else args[2]
    a, b = args if len(args) == 2 else (0, args[0])
    return (
        RELATIONS[op](a, b)
        if op in RELATIONS
        else {"+": a + b, "-": a - b, "*": a * b, "/": a / b if b else 7}[op]
    )


def test_linearising_keeps_the_value_of_a_term():
    random = Random(0)

    def text(depth):
        if not depth:
            return random.choice(["x", "y", "z", "0", "3", "(1/2)"])
        form = random.choice(
            ["({} + {})", "({} - {})", "({}*{})", "({}*{})", "({}/{})", "(-{})", "min({}, {})"]
        )
        return form.format(text(depth - 1), text(random.randrange(depth)))

    linearised, terms = Linearised(), Terms()
    for _ in range(300):
        term, at = terms[f"x + {text(4)}"], {name: Fraction(random.randint(-2, 2)) for name in "xyz"}
        assert value(linearised(term), at) == value(term, at)


@pytest.mark.parametrize("error", [TimedOut, Stopped])
def test_a_query_that_is_ended_proves_nothing(monkeypatch, error):
    def ended(*_):
        raise error("ended")

    query.answered.cache_clear()
    monkeypatch.setattr(prover, "decide", query.decide)
    monkeypatch.setattr(query._SANDBOX, "call", ended)
    monkeypatch.setattr(query, "time_outs", [])
    with pytest.raises(Unproved, match="out of budget"):
        prove("x*x >= 0")
    with pytest.raises(Unproved, match="out of budget"):
        new_prover().possible("anything", [smt.Real("x") > 0])


def test_a_lemma_that_cvc5_disputes_is_not_shared():
    disputed = Query(name="step", answer="unsat", file="smt/step.smt2", cross_check="disagrees")
    with pytest.raises(Undecided, match="disagree"):
        new_prover().shared("a lemma", Known(queries=(disputed,)))


class Doubting(Prover):
    """It also asks whether the premises can be met: all formulas but the negated goal."""

    def impossible(self, name, formulas, **options):
        goal = max(place for place, formula in enumerate(formulas) if formula.op == "not")
        self.possible(name, [*formulas[:goal], *formulas[goal + 1 :]], **options)
        return super().impossible(name, formulas, **options)


def test_contradictory_premises_are_noticed_here():
    with pytest.raises(Unproved, match="nothing meets"):
        Deduction(Doubting(Job(NARROW, Shape(1, 1), QUICK)), {"both": "0 < x < 0"}).check(
            "", Step("x > 1", "both")
        )


def test_the_premises_of_each_step_from_the_code_to_definition_3_2_can_be_met():
    shape = Shape(2, 1)
    doubting = Doubting(Job(NARROW, shape, QUICK))
    for name in ("solver.conservation_y", "solver.waves_outgoing", "solver.consistency", "P1", "P1.strict"):
        assert definition_3_2.derive(doubting, claim_of(name, shape)).queries


def test_the_premises_that_signs_give_can_be_met():
    assert facts_from_signs(Doubting(Job(NARROW, Shape(1, 1), QUICK)), strict=True).lemmas
