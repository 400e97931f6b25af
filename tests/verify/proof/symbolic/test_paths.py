"""The paths that are followed cover every input, and the prover does not take the run's word for it."""

import random
from fractions import Fraction

import pytest

from model.errors import Undecided
from model.flux.choice import diagram_of
from model.numbers.exact import EXACT
from model.shape import Shape
from tests.inputs import model
from tests.verify.runs import QUICK, claim_of
from verify.job import Job
from verify.proof.smt import term as smt
from verify.proof.smt.prover import Prover
from verify.proof.symbolic import exploration, samples
from verify.proof.symbolic.messages import Closing, Report
from verify.proof.symbolic.proving import SymbolicRun
from verify.proof.symbolic.ratios import Ratios
from verify.proof.symbolic.solving import inputs

X, Y = smt.Reals("x y")


def test_two_ways_to_write_a_number_have_one_form():
    ratios = Ratios()
    assert ratios.of((X * X - Y * Y) / (2 * X - 2 * Y)) == ratios.of(Y / 2 + X * Fraction(1, 2))
    assert ratios.of(X / Y) != ratios.of(Y / X)


@pytest.mark.parametrize(("solver", "on"), [("soft", "lwr"), ("proportional", "arz")])
def test_each_sample_takes_just_one_path(solver, on, monkeypatch):
    monkeypatch.setattr("signal.setitimer", lambda *_: None)  # this process is no sandbox
    job = Job(model(on), Shape(2, 1), QUICK, solver=solver)
    run, diagram, chance = exploration.Exploration(job), diagram_of(job.model, EXACT), random.Random(0)
    assert run.follow(claim_of("node.demand", job.shape)).is_closed
    answers = run.solver.answers[inputs(run.domain.junction("adaptive"), run.domain.states)]
    for _ in range(100):
        given = samples.drawn(run.domain, diagram, chance)
        assert len(list(samples.expected(answers, given, run.unknowns, diagram))) == 1


def test_a_path_that_was_left_out_wrongly_is_noticed():
    job = Job(model("lwr"), Shape(2, 1), QUICK, solver="soft")
    right, wrong = (Closing(smt.And(X < Y, other), set()) for other in (Y < X, Y < 1))
    claim, run = claim_of("node.demand", job.shape), SymbolicRun(Prover(job))
    assert run.grounds(claim, Report(closings=[right])).known.queries
    with pytest.raises(Undecided, match="did not confirm"):
        run.grounds(claim, Report(closings=[right, wrong]))
