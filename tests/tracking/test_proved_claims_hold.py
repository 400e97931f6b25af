"""The pen-and-paper steps of the proofs, against networks with loops, ties, jams and vacuum."""

import random
from collections import Counter

import pytest

from model.flux.spec import BUILT_IN
from model.numbers.rounded import FLOAT
from model.shape import Shape
from tests.tracking.building import random_network, run
from verify.catalogue import for_model
from verify.claims.returning import claims
from verify.judge import judge_of
from verify.subjects.returning import sightings

PROVED = [c for c in claims(Shape(2, 2)) if c.subject == "returning" and "returning.outgoing" not in c.id]


@pytest.mark.parametrize("model", ["arz", "greenshields"])
def test_no_returning_wave_on_a_random_network_violates_a_proved_claim(model, seeds=40):
    judges, seen = [judge_of(for_model(claim, BUILT_IN[model]), FLOAT) for claim in PROVED], Counter()
    for seed in range(seeds):
        data = random_network(random.Random(seed), model, until=8)
        data["track"]["max_events"] = 200
        for _, _, quantities in sightings(run(data, FLOAT)):
            for judge in judges:
                if outcome := judge(quantities):
                    seen[judge.claim.id] += 1
                    assert not outcome.violated or abs(outcome.lhs - outcome.rhs) < 1e-9, (
                        seed,
                        judge.claim.id,
                    )
    assert seen["returning.general"] > seeds / 2
