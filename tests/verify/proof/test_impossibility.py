"""The merge at which no solver has continuity, no holding and exact priorities together."""

from fractions import Fraction as F

import pytest

from cases.model_file import find_model
from model.flux.choice import diagram_of, judging_numbers
from model.numbers.rounded import FLOAT
from model.shape import Shape
from tests.inputs import ROOT
from verify.proof.tilted.impossibility import Merge, certified_merge, meets_the_hypothesis
from verify.search.tilt_study import merged, shifts
from verify.solvers.registry import BUILT_IN

ARZ = find_model("arz")
NARROW = find_model(str(ROOT / "examples/scenarios/narrow-arz.model.toml"))


@pytest.mark.parametrize("model", ["arz", "greenshields", "cgarz"])
def test_each_of_the_three_solvers_gives_up_one_property_there(model):
    merge, diagram = certified_merge(spec := find_model(model)), diagram_of(spec, FLOAT)
    start, ratio = merge.g(diagram, merge.p2), float(merge.p2 / (1 - merge.p2))

    def fluxes(name, demand):
        return merged(diagram, BUILT_IN[name], merge.p2, merge[:2], merge.v, demand)

    above, below = ({name: fluxes(name, start * x) for name in BUILT_IN} for x in (1 + 1e-7, 1 - 1e-7))
    assert below["aprsom"][1] > 1.5 * above["aprsom"][1]
    assert below["tilted"] == pytest.approx(above["tilted"], rel=1e-4)
    q1, q2 = fluxes("strict", start / 2)
    assert q1 + q2 < 0.6 * merge.supply(diagram, merge.p2)
    q1, q2 = fluxes("tilted", diagram.q_max(float(merge.w1)))
    assert q2 / q1 > 1.5 * ratio


@pytest.mark.parametrize(
    "change",
    [{"beta": F(9, 10)}, {"v": F(2, 5)}, {"p2": F(1, 2)}, {"w2": F(5, 4)}],
    ids=lambda x: next(iter(x)),
)
def test_a_merge_that_misses_a_condition_is_not_certified(change):
    diagram, merge = diagram_of(ARZ, judging_numbers(ARZ)), Merge(F(1), F(4), F(1, 5), F(1, 20), F(7, 20))
    assert meets_the_hypothesis(diagram, merge)
    assert not meets_the_hypothesis(diagram, merge._replace(**change))


def test_a_narrow_range_of_w_has_no_such_merge_and_no_tilt():
    assert certified_merge(NARROW) is None
    assert [shift.changed for shift in shifts(NARROW, Shape(2, 2), cases=2000)] == [0, 0]
    priority, gamma = shifts(ARZ, Shape(2, 2), cases=2000)
    assert 0 < gamma.changed < priority.changed < 1
