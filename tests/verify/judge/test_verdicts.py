import pytest

from reports.document import Proof, Query, Result, Search
from verify.judge.evidence import Evidence
from verify.judge.verdicts import weigh


def piece(**fields):
    return Evidence(claim="c", engine="e", **fields)


def witness(lhs, **more):
    return {"sides": {"lhs": {"decimal": str(lhs)}, "rhs": {"decimal": "0"}}, **more}


def proof(cross_check=None):
    query = Query(name="the goal", answer="unsat", file="smt/a.smt2", cross_check=cross_check)
    return Proof(engine="z3", method="unsat", queries=[query])


PROVED = piece(proof=proof())
VACUOUS = piece(proof=proof(), vacuous=True)
WAITING = piece(proof=proof(), awaits_example=True)
SEARCHED = piece(search=Search(engine="e", cases=7, cells={"x": 7}, worst_ratio=2.5))
EMPTY = piece(search=Search(engine="e", cases=0))
REFUTED = piece(witness=witness(1))


@pytest.mark.parametrize(
    ("evidence", "verdict"),
    [
        ([PROVED, SEARCHED], "proved"),
        ([VACUOUS, EMPTY], "vacuous"),
        ([SEARCHED, REFUTED], "refuted"),
        ([piece(note="out of budget"), SEARCHED], "survived"),
        ([piece(note="out of budget")], "undecided"),
        ([EMPTY], "undecided"),
        ([], "undecided"),
        ([piece(proof=Proof(engine="z3", method="no certificate"))], "undecided"),
        ([piece(proof=proof("disagrees"))], "undecided"),
        ([piece(proof=proof("timeout"))], "proved"),
        ([WAITING, SEARCHED], "survived"),
        ([WAITING, piece(example={"point": {"w": "1"}})], "proved"),
        ([SEARCHED, piece(open_lead="a ratio grows")], "undecided"),
    ],
)
def test_the_verdict_follows_from_the_evidence(evidence, verdict):
    assert weigh(evidence).verdict == verdict


@pytest.mark.parametrize("evidence", [[PROVED, REFUTED], [VACUOUS, SEARCHED]])
def test_engines_that_disagree_decide_nothing_and_fail_the_run(evidence):
    assert (weigh(evidence).verdict, weigh(evidence).conflict) == ("undecided", True)


def test_survival_says_how_much_was_searched():
    assert weigh([SEARCHED]).summary == "not proved; no violation in 7 cases from 1 cells; worst ratio 2.5"


def test_the_simplest_witness_and_the_worst_are_both_kept():
    long = witness(9, wave="many more digits")
    weighing = weigh([piece(witness=long), REFUTED])
    assert (weighing.witness, weighing.worst_witness) == (witness(1), long)


@pytest.mark.parametrize(
    ("verdict", "expected", "passes"),
    [
        ("refuted", "refuted", True),
        ("survived", "proved", False),
        ("proved", "survived", False),
        ("survived", None, True),
        ("refuted", None, False),
        ("undecided", None, False),
    ],
)
def test_a_result_is_held_to_its_baseline_entry_or_else_must_stand(verdict, expected, passes):
    assert (
        Result(claim="c", model="m", verdict=verdict, witness=None, expected=expected).as_expected == passes
    )
