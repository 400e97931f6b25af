"""What the run takes from elsewhere: its lemmas, and the states that it reads into fluxes."""

import random
from fractions import Fraction

import pytest

from model.flux.choice import diagram_of
from model.junction import Junction
from model.numbers.exact import EXACT
from tests.inputs import model
from tests.verify.proof.support import new_prover
from verify.proof.deduction import cited
from verify.proof.solver.roads import on_one_road
from verify.proof.symbolic.facts import LEMMAS
from verify.solvers.problem import Problem


@pytest.mark.parametrize("title", LEMMAS)
def test_each_lemma_is_proved(title):
    assert cited(new_prover(), [LEMMAS[title].at()]).queries


@pytest.mark.parametrize("name", ["arz", "triangular"])
def test_sent_and_received_are_the_densities_that_the_reader_gives(name):
    diagram, chance = diagram_of(model(name), EXACT), random.Random(0)
    functions, junction = on_one_road(diagram), Junction((Fraction(1),), ((Fraction(1),),))

    def state():
        w = chance.choice((diagram.w_low, diagram.w_high))
        return diagram.state(Fraction(chance.randint(0, 4), 4) * diagram.rho_max(w), w)

    for _ in range(60):
        problem = Problem(diagram, junction, (left := state(), right := state()))
        q = Fraction(chance.randint(0, 2), 2) * min(problem.demands[0], problem.supply(0, left.w))
        sent, received = problem.states([q])
        assert sent.rho == functions["sent"](left.rho, left.w, q)
        assert received.rho == functions["received"](right.rho, right.w, q, received.w)
