import importlib
import importlib.util
from dataclasses import replace

import pytest
from hypothesis import given, settings

from cases.cells import regimes
from cases.classification import OTHER, regime_of
from cases.enumerator import interactions
from cases.equilibria import equilibrium
from cases.strategies import draws
from model.errors import InputError
from model.flux.choice import diagram_of
from model.flux.spec import BUILT_IN
from model.numbers.rounded import FLOAT
from model.shape import Shape
from tests.extending.support import FAULTY, planned
from verify.catalogue import catalogue
from verify.own.admission import is_ours
from verify.running.planning import EVERY
from verify.solvers.registry import load_solver
from verify.testing import claim

DIAGRAM = diagram_of(BUILT_IN["arz"], FLOAT)
SEEDED = settings(max_examples=6, derandomize=True, database=None, deadline=None)


def ids(plan):
    return {each.id for claims in plan.claims.values() for each in claims}


@pytest.mark.parametrize("solver", ["strict", "proportional"])
def test_no_engine_that_assumes_aprsom_is_put_to_another_solver(solver):
    tasks = planned([], solver).tasks
    assert tasks and not any(importlib.import_module(t.function.__module__).APRSOM_ONLY for t in tasks)
    assert any(importlib.import_module(t.function.__module__).APRSOM_ONLY for t in planned(["P3"]).tasks)


def test_claims_about_aprsom_alone_are_left_out_for_another_solver():
    groups = {claim.split(".")[0] for claim in ids(planned([], "proportional"))}
    assert {"solver", "P1", "P2", "P3", "P4"} <= groups
    assert not groups & {"appendix", "repaired", "lemma", "transversal", "needed", "H1"}
    assert "returning.general" not in ids(planned(["returning"], "proportional"))
    with pytest.raises(InputError, match="only with APRSOM"):
        planned(["appendix"], "proportional")


def test_the_comparison_with_aprsom_comes_only_on_request():
    assert "solver.agrees" not in ids(planned(["solver"], "strict"))
    assert ids(planned(["solver.agrees"], "strict")) == {"solver.agrees"}
    with pytest.raises(InputError, match="--solver"):
        planned(["solver.agrees"])


def test_a_users_solver_is_always_asked_whether_it_answers():
    assert ids(planned(["P3.hbar"], f"{FAULTY}:faithful")) == {"P3.hbar", "solver.answers"}


def test_own_claims_stand_alone_or_beside_all_the_others():
    own = (claim("dq >= 0"),)
    assert ids(planned([], "strict", own_claims=own)) == {"claim"}
    assert {"claim", "P1"} <= ids(planned([EVERY], "strict", own_claims=own))


def test_a_misspelt_engine_is_refused():
    with pytest.raises(InputError, match="did you mean interactions"):
        planned(["P3"], engines=("interaction",))


def test_a_cross_check_without_cvc5_is_refused_before_the_run(monkeypatch):
    monkeypatch.setattr(importlib.util, "find_spec", lambda name: None)
    with pytest.raises(InputError, match="needs cvc5"):
        planned(["P3"], cross_check=True)


@pytest.mark.parametrize("shape", [Shape(2, 2), Shape(1, 1), Shape(2, 1), Shape(3, 2)])
def test_no_id_of_the_catalogue_is_open_to_users(shape):
    assert all(is_ours(claim.id) for claim in catalogue(shape))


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
