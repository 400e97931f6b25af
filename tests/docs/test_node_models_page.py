"""The matrix of solvers and requirements has every requirement, and what it calls refuted is."""

import re

from model.shape import Shape
from tests.inputs import EXAMPLES, ROOT
from tests.verify.runs import first_witness
from verify.claims.catalogue import catalogue, select
from verify.solvers.registry import BUILT_IN

PAGE = (ROOT / "docs" / "node-models.md").read_text(encoding="utf-8")


def matrix(order):
    heading, _, *rows = (
        re.search(rf"^\| {order} order, .*?\n\n", PAGE, re.DOTALL | re.MULTILINE)[0].strip().splitlines()
    )
    solvers = re.findall(r"`([\w-]+)`", heading)[1:]
    cells = (re.findall(r"[\w.]+", row) for row in rows)
    return {
        (claim, solver): word for claim, *words in cells for solver, word in zip(solvers, words, strict=True)
    }


def test_both_tables_have_each_requirement_for_built_in_solvers():
    claims = [claim.id for claim in select(catalogue(Shape(2, 2)), ["node", "node.no_holding.zeros"])]
    solvers = {solver for _, solver in matrix("first")}
    assert {"aprsom", "strict", "proportional", "soft", "max-flux"} <= solvers <= set(BUILT_IN)
    for order in ("first", "second"):
        assert set(matrix(order)) == {(claim, solver) for claim in claims for solver in solvers}


def test_each_refutation_in_first_order_is_found():
    refuted = [cell for cell, word in matrix("first").items() if word == "refuted"]
    assert len(refuted) > 5
    assert [cell for cell in refuted if not first_witness(*cell, model=EXAMPLES / "lwr.model.toml")] == []
