from dataclasses import replace

from hypothesis import given, settings

from cases.cells import regimes
from cases.classification import OTHER, regime_of
from cases.enumerator import interactions
from cases.equilibria import equilibrium
from model.flux.choice import diagram_of
from model.flux.spec import BUILT_IN
from model.numbers.rounded import FLOAT
from model.shape import Shape
from tests.strategies import draws
from verify.solvers.registry import load_solver

DIAGRAM = diagram_of(BUILT_IN["arz"], FLOAT)
SEEDED = settings(max_examples=6, derandomize=True, database=None, deadline=None)


@SEEDED
@given(draws(Shape(2, 2)))
def test_the_regime_that_is_read_off_an_equilibrium_is_the_one_it_was_built_for(draw):
    for regime in regimes(Shape(2, 2)):
        assert regime_of(DIAGRAM, draw.junction, equilibrium(DIAGRAM, regime, draw).states) == regime


@SEEDED
@given(draws(Shape(2, 1)))
def test_another_solver_starts_from_its_own_fixed_points_under_their_own_names(draw):
    solver = load_solver("strict")
    regime = next(regime for regime in regimes(Shape(2, 1)) if regime.name == "B:1<3")
    found = list(interactions(DIAGRAM, regime, draw, solver))
    assert found[0][0].regime.name == f"{OTHER}:1"  # road 2 queues although road 3 has room
    for _, event in found:
        again = solver(DIAGRAM, draw.junction, event.before.states)
        assert all(map(DIAGRAM.same, again.states, event.before.states))


def test_fixed_points_with_a_queue_below_the_priority_line_are_reached():
    def inverted(diagram, junction, states):
        return load_solver("aprsom")(diagram, replace(junction, priority=junction.priority[::-1]), states)

    regime, names = next(r for r in regimes(Shape(2, 1)) if r.name == "B:1<3"), set()

    @settings(SEEDED, max_examples=40)
    @given(draws(Shape(2, 1)))
    def collect(draw):
        names.update(cell.regime.name for cell, _ in interactions(DIAGRAM, regime, draw, inverted))

    collect()
    assert {"B:1<3", f"{OTHER}:1=3"} <= names
