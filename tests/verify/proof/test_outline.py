import pytest

from model.flux.spec import BUILT_IN
from model.shape import Shape
from reports.document import Proof, ProofStep
from reports.explain.argument import argument_blocks, method_blocks
from reports.html.blocks import Html
from verify.job import Job, profile_named
from verify.proof.deduction import Deduction, Lemma, Step
from verify.proof.outline import outline
from verify.proof.smt.prover import Prover

SQUARE = Lemma("a square is never negative", "", "a*a >= 0")


@pytest.fixture(scope="module")
def steps():
    entries = {
        "room": "room == (x*x + 1)",
        "there is room": Step("room >= 1", "room", [SQUARE.at(a="x")]),
        "unused": Step("x <= abs(x)"),
    }
    proof = Deduction(Prover(Job(BUILT_IN["arz"], Shape(2, 2), profile_named("quick"))), entries)
    proof["unused"]
    return outline(proof.check("the claim: room > 0", Step("room > 0", "there is room")).steps)


def test_the_outline_is_what_the_prover_derived_in_the_order_of_use(steps):
    lemma, step, claim = steps
    assert lemma == ProofStep(name=SQUARE.title, file=lemma.file)
    assert (step.statement, step.uses, step.where) == ("room >= 1", (lemma.file,), ("room == (x*x + 1)",))
    assert (claim.statement, claim.uses, claim.where) == ("room > 0", (step.file,), ())


def test_a_long_chain_keeps_its_end_and_cites_no_step_that_is_left_out():
    chain = [
        ProofStep(name="link", file=str(k), statement=f"x > {-k}", uses=(str(k - 1),)) for k in range(40)
    ]
    shown = outline(chain)
    assert shown == [ProofStep(name="link", file="26", statement="x > -26"), *chain[27:]]


def test_the_page_typesets_the_bound_and_the_steps_and_keeps_a_name_as_text(steps):
    last = ProofStep(name="<script>", file="smt/z.smt2", statement="d_hbar <= 0", uses=(steps[-1].file,))
    proof = Proof(engine="z3", method="z3, for all A and p: d_hbar <= H*(dq)", steps=[*steps, last])
    page = Html("").blocks([*method_blocks(proof), *argument_blocks(proof)])
    assert "Δ" in page and "by (3)" in page and "There is room" in page
    assert not any(text in page for text in ("d_hbar", "&lt;=", "&gt; 0</a>", "<script>"))
