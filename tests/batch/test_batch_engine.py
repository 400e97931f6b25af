from dataclasses import replace

import numpy as np
import pytest

from cases.batch.equilibria import equilibria
from cases.batch.space import Space
from cases.batch.waves import interactions
from model.batch.polynomial import array_diagram
from model.flux.choice import diagram_of
from model.numbers.rounded import with_digits
from model.shape import Shape
from tests.batch.support import arz, model
from verify.catalogue import catalogue
from verify.claim import Claim
from verify.engines import batch
from verify.engines.interactions import RegimeSource
from verify.job import Job
from verify.profiles import PROFILES
from verify.replay import read_witness
from verify.screening.leads import Pursuit
from verify.screening.quantities import recipes
from verify.screening.screen import Screen
from verify.subjects import Quantities, Setting, interaction

SQUARE = Shape(2, 2)
TINY = replace(PROFILES["quick"], effort=0.02)


def printed(name):
    return next(claim for claim in catalogue(SQUARE) if claim.id == name)


def own(lhs, relation, rhs, *hypotheses):
    return Claim("own", "", "", "interaction", lhs, relation, rhs, hypotheses)


def run(spec, *claims, profile=TINY, seed=0):
    (task,) = batch.plan(Job(spec, SQUARE, profile, seed), claims)
    return task.run()


@np.errstate(all="ignore")
def build(spec, space, count):
    points = space.random(np.random.default_rng(0), count)
    before = equilibria(array_diagram(spec), space.regimes(points), space.draws(points))
    events, real = interactions(before, space.wave_draws(points))
    found = Quantities(recipes(space.shape), events)
    return points, real, {name: np.broadcast_to(found[name], count) for name in recipes(space.shape)}


def test_every_quantity_of_an_interaction_exists_over_arrays():
    assert set(recipes(Shape(3, 2))) == set(interaction.recipes(Shape(3, 2)))


@pytest.mark.parametrize(
    ("name", "shape", "variant"),
    [
        ("arz", SQUARE, ""),
        ("cgarz", SQUARE, ""),
        ("greenshields", Shape(3, 2), "strict"),
        ("arz", Shape(2, 3), "zeros"),
    ],
)
def test_each_case_that_counts_is_one_that_the_scalar_enumerator_builds(name, shape, variant):
    space, setting = Space(shape, variant), Setting(model(name), with_digits(30))
    points, real, found = build(setting.model, space, 70)
    scale = float(diagram_of(setting.model, with_digits(30)).model.w_high)
    assert real.mean() > 0.6
    for k in np.flatnonzero(real):
        cell = points.cell[k]
        source = RegimeSource(space.cells[cell].regime, shape, variant)
        (trial,) = source.trials(space.exact(cell, tuple(points.rungs[:, k])), setting, space.name(cell))
        for quantity, values in found.items():
            wanted = pytest.approx(float(trial.quantities[quantity]), rel=1e-6, abs=1e-9 * scale)
            assert float(values[k]) == wanted, (quantity, trial.cell)


def test_every_cell_that_a_wave_can_reach_is_met():
    space = Space(SQUARE)
    points, real, _ = build(model("arz"), space, 40_000)
    missed = {space.name(k) for k in set(range(len(space.cells))) - set(points.cell[real])}
    # No slower drivers can keep the speed of an empty road.
    assert all(name.startswith("empty") and name.endswith("w-down") for name in missed)


@pytest.mark.parametrize("spec", [model("cgarz"), arz(1, 2)], ids=["cgarz", "arz on [1, 2]"])
def test_the_narrow_jump_is_found_without_hints(spec):
    for evidence in run(spec, printed("P2.tv_q"), printed("P3.gamma"), seed=7).evidence:
        assert read_witness(evidence.witness).confirm().ratio > 1000


def test_hypothesis_finds_the_jump_around_a_lead():
    job, space = Job(model("arz"), SQUARE, TINY), Space(SQUARE)
    screen = Screen(array_diagram(job.model), space, [printed("P3.gamma")], 0)
    screen.sample(20_000)
    assert read_witness(Pursuit(job, space, screen.watches[0])._hunt()).confirm().ratio > 1000


def test_nothing_is_refuted_on_a_transversal_model_and_no_noise_poses_as_a_ratio():
    findings = run(arz(1, "5/4"), printed("P2.hbar"), printed("P3.gamma"), printed("P3.hbar"))
    assert not any(evidence.witness or evidence.open_lead for evidence in findings.evidence)
    assert findings.evidence[0].search.worst_ratio == 101  # 1/p, at the least priority that is drawn
    search = findings.evidence[2].search
    assert 0 < search.cases == sum(search.cells.values()) < int(findings.studies[0].rows[0][-1])
    assert all(cell.endswith("rho-down") for cell in search.cells)


def test_a_ratio_that_runs_away_is_never_passed_as_survived():
    """Just above the kink, a w-wave of size ε moves h̄ by about ε and the flux by about ε²."""
    (kinked,), (smooth,) = (
        run(model(name), printed("P4.hbar"), profile=PROFILES["quick"]).evidence
        for name in ("cgarz", "greenshields")
    )
    assert kinked.witness or "the ratio grows" in kinked.open_lead
    assert smooth.search.worst_ratio > 1000
    assert not smooth.witness and not smooth.open_lead


def test_climbing_reaches_a_violation_that_sampling_misses():
    corner = "(p1 - 1/5)**2 + (a31 - 1/5)**2 + (w1 - 2)**2 + (w2 - 3)**2"
    screen = Screen(array_diagram(model("arz")), Space(SQUARE), [own(corner, ">=", "1/10000")], 0)
    screen.sample(20_000)
    assert not screen.watches[0].violations.leads(1)
    screen.climb(16, 2048)
    assert screen.watches[0].violations.leads(1)


def test_a_false_claim_without_a_constant_gets_an_exact_witness():
    (evidence,) = run(model("greenshields"), own("gammah", "<=", "gamma", "qt < q_road", "dw == 0")).evidence
    assert read_witness(evidence.witness).confirm().violated


def test_cases_that_meet_a_hypothesis_only_by_rounding_do_not_count():
    (evidence,) = run(model("arz"), own("0", "<=", "1", "w1 + 1/10**13 == w1")).evidence
    assert evidence.search.cases == 0


def test_a_claim_says_nothing_where_it_divides_by_zero():
    (evidence,) = run(model("arz"), own("dw/dw", "==", "1")).evidence
    assert evidence.search.cases > 0
    assert not evidence.witness and not any("rho" in cell for cell in evidence.search.cells)


def test_a_claim_about_an_unknown_quantity_is_skipped_with_a_note():
    (evidence,) = run(model("arz"), own("mystery(q1)", "<=", "q9")).evidence
    assert evidence.search is None
    assert "mystery, q9" in evidence.note


def test_the_seed_alone_decides_the_findings():
    first, again, other = (run(model("arz"), printed("P2.hbar"), seed=seed) for seed in (1, 1, 2))
    assert first == again != other


def test_a_thorough_run_is_ten_tasks_of_the_default_size():
    default, thorough = (
        batch.plan(Job(model("arz"), SQUARE, PROFILES[name]), [printed("P2.hbar")])
        for name in ("default", "thorough")
    )
    assert len({task.name for task in thorough}) == len({task.arguments for task in thorough}) == 10
    assert thorough[0].arguments == default[0].arguments
