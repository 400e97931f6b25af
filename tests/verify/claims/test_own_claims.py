import json
from dataclasses import replace

import pytest

from model.errors import InputError
from model.shape import Shape
from reports.document import Document, Result, Run
from tests.inputs import EXAMPLES
from tests.verify.runs import FAULTY, first_witness, planned, replayed, verdicts
from verify.claim import Claim
from verify.claims.own.claim_file import claim_data, read_claim
from verify.judge.witness import NotConfirmed
from verify.running.baseline import BaselineFile, load_baseline
from verify.subjects.admission import admitted, load_claim
from verify.testing import assert_holds, claim

SHAPE = Shape(2, 2)


@pytest.fixture(scope="module")
def witness():
    return first_witness("through_flow", own_claims=(load_claim(EXAMPLES / "through-flow.claim.toml"),))


@pytest.mark.parametrize(
    ("statement", "parts"),
    [
        ("d_gamma ≤ 2·dq", ("d_gamma", "<=", "2·dq", False)),
        ("(1 if dq > 0 else 0) >= (dq) - (dw)", ("(1 if dq > 0 else 0)", ">=", "(dq) - (dw)", False)),
        ("(d_gamma <= C * (dq + dw))", ("d_gamma", "<=", "dq + dw", True)),
        ("d_gamma <= C*(dq)*(dw)/p1", ("d_gamma", "<=", "(dq)*(dw)/p1", True)),
        ("d_gamma <= C/p1", ("d_gamma", "<=", "1/p1", True)),
        ("d_gamma <= C", ("d_gamma", "<=", "1", True)),
    ],
)
def test_a_statement_is_split_into_its_sides_and_survives_being_written_out(statement, parts):
    for read in (first := claim(statement), read_claim(claim_data(admitted(first, SHAPE)), "claim")):
        assert (read.lhs, read.relation, read.rhs, read.constant) == parts


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ('statement = "d_gama <= dq"', "statement: there is no quantity `d_gama`; did you mean `d_gamma`"),
        ('statement = "q5 <= dq"', "no quantity `q5`"),
        ('statement = "incoming <= dq"', "`incoming` is a condition, and stands where a number belongs"),
        ('statement = "dq >= 0"\nhypotheses = ["dw == 0", "dq"]', r"hypotheses\[2\]: `dq` is a number"),
        ('statement = "d_gamma <= C * d_hbar"', "what C multiplies may be negative"),
        ('statement = "d_gamma <= C * (qt - q1)"', "what C multiplies may be negative"),
        ('statement = "d_gamma <= C * dq + dw"', "the constant C may stand only"),
        ('statement = "d_gamma >= C * dq"', "needs the relation <="),
        ('statement = "sqrt(d_gamma) <= 1"', "the argument of sqrt may be negative"),
        ('statement = "dq^dw <= 1"', "an exponent must be a number"),
        ('statement = "dq^1000 <= 1"', "exponent"),
        ('statement = "exp(dq) <= 1"', "no function `exp`"),
        ('statement = "0 <= dq <= 1"', "expected one comparison"),
        ('statement = "dq = 1"', "write =="),
        ('statement = "dq >= 0"\nid = "P2.mine"', "id: 'P2.mine' clashes"),
        ('statement = "dq >= 0"\nid = "../up"', "id: must be"),
        ('statement = "dq >= 0"\nengines = ["appendix"]', "engines: unknown key"),
        ('statement = "dq >= 0"\nderive = "os:system"', "derive: unknown key"),
        ('statement = "dq >= 0"\nsubject = "os"', "subject: expected one of interaction, junction"),
        ('statement = "dq >= 0"\n[definitions]\ndq = 1', "definitions.dq: has a meaning already"),
        ('statement = "x >= 0"\n[definitions]\nx = "x + 1"', "definitions.x: there is no quantity `x`"),
        (
            'statement = "x40 >= 0"\n[definitions]\nx0 = 1\n'
            + "".join(f'x{k + 1} = "x{k} + x{k}"\n' for k in range(40)),
            "more than 5000 terms",
        ),
    ],
)
def test_a_bad_claim_file_gets_a_message_that_names_the_place(tmp_path, lines, message):
    (tmp_path / "mine.toml").write_text(lines)
    with pytest.raises(InputError, match=f"mine.toml: .*{message}"):
        load_claim(tmp_path / "mine.toml")


def test_a_claim_from_python_is_checked_and_chooses_neither_engines_nor_code():
    mine = Claim("mine", "Mine", "me", "interaction", "dq", ">=", "0", engines=("appendix",))
    assert "appendix" not in admitted(mine, SHAPE).engines
    for bad, message in (
        (replace(mine, derive="os:getcwd"), "mine.derive"),
        (replace(mine, lhs="qd"), "`qd`"),
    ):
        with pytest.raises(InputError, match=message):
            planned([], own_claims=(bad,))
    with pytest.raises(InputError, match="two claims are named"):
        planned([], own_claims=(mine, replace(mine, rhs="1")))


def test_a_witness_carries_its_claim_and_is_judged_by_it(witness):
    assert replayed(witness).lhs > 0
    weaker = witness | {"definition": witness["definition"] | {"statement": "d_gamma <= 100"}}
    with pytest.raises(NotConfirmed, match="holds here"):
        replayed(weaker)


def test_a_witness_cannot_redefine_a_claim_of_the_paper(witness):
    with pytest.raises(InputError, match="clashes"):
        replayed(witness | {"claim": "P3.hbar"})


def test_a_users_constant_is_refuted_exactly_but_never_on_floats():
    mine = claim("abs(d_gamma) <= C * dq", id="lipschitz")
    assert replayed(first_witness("lipschitz", shape="1x1", own_claims=(mine,))).ratio > 1000
    solver = f"{FAULTY}:faithful_in_floats"
    found = verdicts([], solver, shape="1x1", own_claims=(mine,), engines=("interactions",))["lipschitz"]
    assert found.verdict == "undecided" and "floats cannot rule out every C" in found.summary


def test_the_pytest_helper_fails_with_the_data_and_the_command_to_replay(tmp_path):
    mine = claim("qh1 == d1", subject="junction", title="Nobody waits")
    with pytest.raises(AssertionError) as failure:
        assert_holds(mine, shape="1x1", out=tmp_path)
    for part in ("claim is refuted on arz", "Nobody waits", 'incoming: [{"rho"', f"verify replay {tmp_path}"):
        assert part in str(failure.value)


def test_the_pytest_helper_does_not_pass_a_claim_that_no_case_speaks_of(tmp_path):
    with pytest.raises(AssertionError, match="vacuous"):
        assert_holds(claim("qh1 >= 0", subject="junction", hypotheses="q1 < 0"), shape="1x1", out=tmp_path)
    assert 'failures="1"' in (tmp_path / "junit.xml").read_text(encoding="utf-8")  # as the run does


def document(verdict, model="mine", **run):
    return Document(run=Run(**run), results=[Result(claim="P1", model=model, verdict=verdict, witness=None)])


def test_a_baseline_keeps_other_entries_and_ignores_a_faulty_run(tmp_path):
    path = tmp_path / "baseline.json"
    for run in (document("refuted"), document("proved", "other"), document("undecided", errors=["crash"])):
        BaselineFile(path).record(run)
    assert load_baseline(path, ()).expected == {"mine": {"P1": "refuted"}, "other": {"P1": "proved"}}


def test_a_baseline_is_not_written_over_another_file(tmp_path):
    (tmp_path / "data.json").write_text(json.dumps({"mine": 1}))
    for path in (tmp_path / "data.json", tmp_path / "absent/baseline.json"):
        with pytest.raises(InputError):
            BaselineFile(path)
