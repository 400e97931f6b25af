"""The proofs are only as sound as the facts about APRSOM, so these are held against the solver itself."""

from fractions import Fraction as F
from functools import cache

import numpy as np
import pytest

from cases.batch.space import Space
from cases.cells import regimes
from cases.enumerator import interactions
from cases.equilibria import Draw
from model.batch.polynomial import array_diagram
from model.expression.evaluate import Arithmetic, compile_formula
from model.expression.syntax import parse
from model.flux.choice import diagram_of
from model.flux.spec import BUILT_IN
from model.junction import Junction
from model.numbers.exact import EXACT
from model.shape import Shape
from verify.appendix.facts import FACTS
from verify.appendix.grounds import breach
from verify.appendix.survey import Survey
from verify.claims.appendix.cells import FLOWING
from verify.subjects.interaction import quantities

SHAPE = Shape(2, 2)


@cache
def survey(model):
    space = Space(SHAPE)
    return Survey(array_diagram(BUILT_IN[model]), space, space.random(np.random.default_rng(1), 60_000))


@pytest.mark.parametrize("model", BUILT_IN)
def test_every_fact_holds_in_all_regimes_ties_included(model):
    assert len(survey(model).meeting(FLOWING.hypotheses).cases) > 5_000
    assert [fact for fact in FACTS if breach(fact, survey(model))] == []


@pytest.mark.parametrize("name", ["A:2<1", "B:1<4", "C:3", "BC:1=3"])
def test_every_fact_holds_in_exact_arithmetic(name):
    diagram, regime = diagram_of(BUILT_IN["arz"], EXACT), next(r for r in regimes(SHAPE) if r.name == name)
    junction = Junction((F(1, 3), F(2, 3)), ((F(1, 4), F(3, 4)), (F(1, 2), F(1, 2))))
    draw = Draw(junction, (F(2, 3), F(1, 3)), (F(1, 2), F(1, 2)), F(3, 4), F(1, 2), F(1, 2), True)
    tables = [
        quantities(diagram, junction, event)
        for cell, event in interactions(diagram, regime, draw)
        if cell.wave.startswith("rho")
    ]
    assert len(tables) >= 4
    for fact in FACTS:
        assert all(map(compile_formula(parse(fact), Arithmetic(EXACT)), tables)), fact


@pytest.mark.parametrize(
    "tempting",
    [
        "road != 3 or sh3 == qt",  # the supply does not depend on w
        "road != 1 or dh1 == qt",  # every wave arrives in free flow
        "road != 1 or dw != 0 or qt > q1 or qh2 >= q2",  # less traffic on road 1 leaves more room for road 2
    ],
)
def test_a_fact_of_first_order_models_is_caught(tempting):
    assert breach(tempting, survey("arz"))
