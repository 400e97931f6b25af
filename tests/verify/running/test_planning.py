import importlib
import importlib.util

import pytest

from model.errors import InputError
from model.shape import Shape
from tests.verify.runs import FAULTY, planned
from verify.claims.catalogue import catalogue, is_ours
from verify.running.planning import EVERY
from verify.testing import claim


def ids(plan):
    return {each.id for claims in plan.claims.values() for each in claims}


@pytest.mark.parametrize("solver", ["strict", "proportional"])
def test_no_engine_that_assumes_aprsom_is_put_to_another_solver(solver):
    def engines(plan):
        return {name for stage in plan.stages for each in stage.task.claims for name in each.engines}

    assert engines(planned([], solver)) == {
        *("ripples", "variation"),
        "answers",
        "constructions",
        "histories",
        "interactions",
        "jumps",
        "junctions",
        "requirements",
        "symbolic",
    }
    assert {"batch", "junction_lemma"} <= engines(planned(["P3"]))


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
