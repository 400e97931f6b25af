"""The proofs about `tilted`: what they credit, and that a wrong solver or a wrong constant fails them."""

from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest

from cases.model_file import find_model
from model import tilted as code
from model.errors import InputError, Undecided
from model.shape import Shape
from verify import api
from verify.claims.catalogue import catalogue, for_model
from verify.job import PROFILES, Job
from verify.proof import crediting
from verify.proof.deduction import Step
from verify.proof.smt.prover import Prover, Unproved
from verify.proof.tilted import code_proof, derivation
from verify.proof.tilted.continuity import continuity
from verify.proof.tilted.waves import waves

SQUARE = Shape(2, 2)
NARROW = str(Path(__file__).parents[3] / "examples/scenarios/narrow-arz.model.toml")


def prover_of(model="arz", shape=SQUARE):
    return Prover(Job(find_model(model), shape, PROFILES["quick"], solver="tilted"))


def named(name, shape=SQUARE):
    return next(claim for claim in catalogue(shape) if claim.id == name)


def verdicts(*ids, **options):
    document = api.check(*ids, profile="quick", **options)
    return {result.claim: result.verdict for result in document.results}


def test_the_repaired_theorem_and_continuity_are_proved_on_a_model_that_is_not_transversal(tmp_path):
    ids = "tilted", "node.continuity", "node.no_holding", "node.supply", "solver.consistency", "P2.tv_q"
    found = verdicts(*ids, "node.priority", models="arz", solver="tilted", out=tmp_path)
    assert found.pop("node.priority") == "refuted"
    assert len(found) == 18
    assert set(found.values()) == {"proved"}


def test_a_search_does_not_refute_what_is_proved(tmp_path):
    """The claims go in as a user's own, which no prover of `tilted` takes up."""
    stated = (for_model(c, find_model("arz")) for c in catalogue(SQUARE) if c.id.startswith("tilted.P4"))
    own = [replace(claim, id=f"mine.{claim.id}") for claim in stated]
    assert set(verdicts(*own, models="arz", solver="tilted", out=tmp_path).values()) == {"survived"}


def test_continuity_is_derived_with_three_roads_in():
    shape = Shape(3, 1)
    known = derivation.derive(prover_of(shape=shape), named("node.continuity", shape))
    assert {"mu_t", "nu_t", "Lip"} <= set(known.needs)


def test_aprsom_is_credited_with_continuity_only_on_a_transversal_model():
    claim = named("node.continuity")
    assert crediting.transversal_continuity(prover_of(NARROW), claim, None).proof.constants["kappa"] == "1/2"
    prover = prover_of()
    assert crediting.transversal_continuity(prover, claim, None) is None
    with pytest.raises(Undecided, match="kappa < 1"):
        crediting.credited(prover, derivation.without_tilt(prover, claim)[1], "")


def test_a_claim_about_p_carries_over_from_aprsom_only_in_first_order():
    prover, lwr = prover_of(), prover_of(str(Path(NARROW).parents[1] / "lwr.model.toml"))
    symmetry, priority = (derivation.derive(prover, named(f"node.{x}")) for x in ("symmetry", "priority"))
    assert crediting.credited(prover, symmetry, "").queries
    assert crediting.credited(lwr, priority, "").queries
    with pytest.raises(Undecided, match="wL == wR"):
        crediting.credited(prover, priority, "")


def _no_tilt(numbers, junction, k, pulls):
    return junction.priority[k]


def _half_the_tilt(numbers, junction, k, pulls, raised=code.raised):
    return raised(numbers, junction, k, {i: pull / 2 for i, pull in pulls.items()})


def _by_density(diagram, junction, w):
    return [diagram.demand(x) for x in w]


@pytest.mark.parametrize(
    ("name", "fault"),
    [
        ("raised", _no_tilt),
        ("raised", _half_the_tilt),
        ("KAPPA_0", Fraction(11, 10)),
        ("tilted_priority", _by_density),
    ],
)
def test_a_change_to_the_code_fails_the_proof(monkeypatch, name, fault):
    monkeypatch.setattr(code, name, fault)
    with pytest.raises(Unproved):
        code_proof.prove_tilt(prover_of(), SQUARE)


@pytest.mark.parametrize(
    ("build", "last"),
    [
        (continuity, "stability"),
        (lambda *x: continuity(*x, is_tilted=False), "stability"),
        (waves, "stability"),
    ],
)
def test_the_facts_do_not_contradict_one_another(build, last):
    proof = build(prover_of(), SQUARE)
    proof[last]
    with pytest.raises(Unproved, match="counter-model"):
        proof.check("nothing moves", Step("U + D <= 0", ", ".join(proof._known), linear=True))


def test_a_stronger_estimate_is_not_derived():
    with pytest.raises(Unproved):
        derivation.derive(prover_of(), replace(named("tilted.P4.hbar_falls"), rhs="0"))


def test_its_estimates_are_put_to_no_other_solver(tmp_path):
    for solver in ("aprsom", "soft"):
        with pytest.raises(InputError, match="--solver tilted"):
            api.check("tilted", solver=solver, out=tmp_path)
