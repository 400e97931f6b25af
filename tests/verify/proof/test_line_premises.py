"""The facts that the proofs of the appendix use, held against the solver itself."""

from fractions import Fraction as F
from functools import cache

import numpy as np
import pytest

from cases.batch import waves
from cases.batch.equilibria import equilibria
from cases.cells import regimes
from cases.enumerator import interactions
from cases.equilibria import Draw
from model.batch.arrays import places, quietly
from model.batch.polynomial import array_diagram
from model.expression.evaluate import Arithmetic, compile_formula
from model.expression.syntax import parse
from model.flux.choice import diagram_of
from model.flux.spec import BUILT_IN
from model.junction import Junction
from model.numbers.exact import EXACT
from model.numbers.rounded import with_digits
from model.shape import Shape
from verify.claims.appendix.cells import FLOWING
from verify.proof.appendix.line_premises import FACTS
from verify.search.array_formulas import ARRAYS, Selection
from verify.search.array_quantities import recipes
from verify.search.sources.interactions import Cells
from verify.search.survey import point_at
from verify.subjects import Quantities, Setting
from verify.subjects.interaction import quantities

SHAPE = Shape(2, 2)
SOURCE, FLOWS = Cells(SHAPE), " and ".join(FLOWING.hypotheses)


@cache
@quietly
def survey(model):
    """Random points, and the interactions among them whose fluxes are positive."""
    space = SOURCE.space
    points = space.random(np.random.default_rng(1), 60_000)
    before = equilibria(array_diagram(BUILT_IN[model]), space.regimes(points), space.draws(points))
    events, real = waves.interactions(before, space.wave_draws(points))
    return points, meeting(Selection(Quantities(recipes(SHAPE), events), places(real)), FLOWS)


@quietly
def meeting(selection, condition):
    return selection.meeting(compile_formula(parse(condition), ARRAYS))


def breach(fact, model):
    """A cell in which the fact fails. What floats say is tried again with 30 sure digits."""
    (points, flowing), setting = survey(model), Setting(BUILT_IN[model], with_digits(30))
    holds = compile_formula(parse(f"not ({FLOWS}) or ({fact})"), Arithmetic(setting.numbers))
    suspects = (point_at(points, case) for case in meeting(flowing, f"not ({fact})").cases[:5])
    trials = (trial for point in suspects for trial in SOURCE.trials(point, setting, SOURCE.own(point)))
    return next((trial.cell for trial in trials if not holds(trial.quantities)), None)


@pytest.mark.parametrize("model", BUILT_IN)
def test_every_fact_holds_in_all_regimes_ties_included(model):
    assert len(survey(model)[1].cases) > 5_000
    assert [fact for fact in FACTS if breach(fact, model)] == []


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
    assert breach(tempting, "arz")
