"""(P4) for single fronts needs no term in dw on `narrow-arz`."""

from dataclasses import replace

import pytest

from model.flux.spec import BUILT_IN
from tests.verify.proof.real import WIDER, broken_facts
from tests.verify.proof.support import SQUARE, claim_of, shared_prover, verdicts
from verify.proof.deduction import Step
from verify.proof.junction.derivation import junction_lemma
from verify.proof.junction.routes import route_of

PROVED = ["P4.single.flux", "P4.single.gamma"]


@pytest.mark.parametrize("name", PROVED)
def test_it_is_proved_only_for_single_fronts_and_a_transversal_model(name):
    claim = claim_of(name)
    assert verdicts("junction_lemma", [claim]) == {name: "proved"}
    assert verdicts("junction_lemma", [claim], BUILT_IN["arz"]) == {name: "undecided"}
    joint = replace(claim, hypotheses=claim.hypotheses[:-1])
    assert verdicts("junction_lemma", [joint]) == {name: "undecided"}


def reached(proof, step):
    earlier = (entry for entry in map(proof.entries.get, step.names) if isinstance(entry, Step))
    return set(step.names).union(*(reached(proof, entry) for entry in earlier))


@pytest.mark.parametrize("name", PROVED)
def test_the_facts_that_it_uses_hold_with_its_smaller_shift(name):
    route = route_of(claim_of(name), SQUARE)
    used = reached(shared_prover().once(junction_lemma, SQUARE, ""), Step("", route.uses))
    broken = broken_facts(WIDER, SQUARE, "", 40, W=route.shift)
    assert "load 3 cannot rise" in used
    assert broken and set(broken).isdisjoint(used)
