"""The pen-and-paper steps of the proofs, against networks with loops, ties, jams and vacuum."""

import random
from collections import Counter
from dataclasses import replace

import pytest

from cases.network import read_problem
from model.flux.choice import diagram_of
from model.flux.spec import BUILT_IN
from model.numbers.rounded import FLOAT
from model.shape import Shape
from tests.model.tracking.building import random_network
from tests.verify.proof.support import claim_of, new_prover, verdicts
from verify.claims.catalogue import for_model
from verify.claims.returning import claims
from verify.judge.outcome import judge_of
from verify.proof.fronts import curve_facts, meetings
from verify.proof.smt import term as smt
from verify.subjects.returning import sightings

PROVED = [c for c in claims(Shape(2, 2)) if c.subject == "returning" and "returning.outgoing" not in c.id]
TRACK = {"until": 8, "step": "1/2", "max_events": 200}


@pytest.mark.parametrize("model", ["arz", "greenshields"])
def test_no_returning_wave_on_a_random_network_violates_a_proved_claim(model, seeds=40):
    judges, seen = [judge_of(for_model(claim, BUILT_IN[model]), FLOAT) for claim in PROVED], Counter()
    for seed in range(seeds):
        problem = read_problem(random_network(random.Random(seed), model) | {"track": TRACK})
        for _, _, quantities in sightings(problem.track(diagram_of(problem.model, FLOAT))):
            for judge in judges:
                if outcome := judge(quantities):
                    seen[judge.claim.id] += 1
                    assert not outcome.violated or abs(outcome.lhs - outcome.rhs) < 1e-9, (
                        seed,
                        judge.claim.id,
                    )
    assert seen["returning.general"] > seeds / 2


@pytest.mark.parametrize("half", [None, smt.term(2)], ids=["speeds", "jumps"])
def test_an_induction_has_a_case_and_needs_the_facts_about_the_model(half):
    step, goal = meetings.induction(half)
    given, prover = [*step.given, *curve_facts.facts(step.points, half)], new_prover()
    prover.prove("induction", [*given, step.quantities["crossing"]], goal, tactic="")
    prover.possible("without the facts", [*step.given, smt.Not(goal)], tactic="")


def test_a_bound_that_is_too_small_is_not_proved():
    sharp = claim_of("returning.general_sharp")
    found = verdicts("fronts", [sharp, replace(sharp, id="small", rhs="C_star/4*tv_tree")], BUILT_IN["arz"])
    assert found == {sharp.id: "proved", "small": "undecided"}
