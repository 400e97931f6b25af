"""(P4) for single fronts needs no term in dw on `narrow-arz`."""

from dataclasses import replace

import pytest

from model.flux.spec import BUILT_IN
from tests.repaired.support import SQUARE, claim_of, verdicts
from tests.repaired.test_facts import NARROW, broken_facts
from verify.engines import junction_lemma
from verify.repair.deduction import Deduction
from verify.repair.routes import route_of
from verify.repair.slopes import default_prover
from verify.repair.steps.step import Step

PROVED = ["P4.single.gamma"]


@pytest.mark.parametrize("name", PROVED)
def test_it_is_proved_only_for_single_fronts_and_a_transversal_model(name):
    claim = claim_of(name)
    assert verdicts(junction_lemma, [claim]) == {name: "proved"}
    assert verdicts(junction_lemma, [claim], BUILT_IN["arz"]) == {name: "undecided"}
    joint = replace(claim, hypotheses=claim.hypotheses[:-1])
    assert verdicts(junction_lemma, [joint]) == {name: "undecided"}


@pytest.mark.parametrize("name", PROVED)
def test_the_facts_that_it_uses_hold_with_its_smaller_shift(name):
    route = route_of(claim_of(name), SQUARE)
    used = Deduction(default_prover(NARROW), SQUARE).closure(Step("", route.uses))
    broken = broken_facts(NARROW, SQUARE, "", 40, W=route.shift)
    assert broken and set(broken).isdisjoint(used)
