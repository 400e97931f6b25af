from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from cases.batch.equilibria import equilibria
from cases.batch.space import Space
from cases.batch.waves import interactions
from model.batch.polynomial import array_diagram
from model.errors import InputError
from model.flux.choice import diagram_of
from model.numbers.rounded import with_digits
from model.shape import Shape
from tests.inputs import arz, model
from tests.verify.runs import carried_out, job_on, weighed
from verify.claim import Claim
from verify.claims.catalogue import catalogue
from verify.job import PROFILES
from verify.judge.evidence import Findings
from verify.judge.replay import read_witness
from verify.judge.verdicts import weigh
from verify.running.stages import stages
from verify.search.array_quantities import recipes
from verify.search.hunt import Hunt
from verify.search.sources.interactions import Cells
from verify.search.survey import point_at
from verify.subjects import Quantities, Setting, interaction
from verify.subjects.admission import admitted

SQUARE = Shape(2, 2)
TINY = replace(PROFILES["quick"], effort=0.02, screening=1)


def printed(name):
    return next(claim for claim in catalogue(SQUARE) if claim.id == name)


def own(lhs, relation, rhs, *hypotheses):
    return Claim("own", "", "", "interaction", lhs, relation, rhs, hypotheses, engines=("batch",))


def run(spec, *claims, profile=TINY, seed=0):
    """The screening, and then the climb on what is still open."""
    found = carried_out(stages({job_on(spec, profile, seed=seed): claims}, ["batch"])).values()
    return Findings(
        evidence=[p for f in found for p in f.evidence], studies=[s for f in found for s in f.studies]
    )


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
        ("cgarz", SQUARE, "lanes"),
    ],
)
def test_each_case_that_counts_is_one_that_the_scalar_enumerator_builds(name, shape, variant):
    source, setting = Cells(shape, variant), Setting(model(name), with_digits(30))
    space = source.space
    points, real, found = build(setting.model, space, 70)
    scale = float(diagram_of(setting.model, with_digits(30)).model.w_high)
    assert real.mean() > 0.6
    for k in np.flatnonzero(real):
        (trial,) = source.trials(point_at(points, k), setting, space.name(points.cell[k]))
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
    found = weighed(run(spec, printed("P2.tv_q"), printed("P3.gamma"), seed=7).evidence)
    for name in ("P2.tv_q", "P3.gamma"):
        assert read_witness(found[name].witness).confirm().ratio > 1000


def test_a_climb_finds_the_jump_from_a_sample_that_is_too_small_to_show_it():
    hunt = Hunt(job_on("arz", TINY), [printed("P3.gamma")], "batch")
    screen = hunt.survey(Cells(SQUARE), arrays=True)
    hunt.climb(screen, 200, ascents=0)
    assert hunt.standing
    hunt.climb(screen, 200, ascents=2)
    assert read_witness(hunt.pursuits[0].witness).confirm().ratio > 1000


def test_nothing_is_refuted_on_a_transversal_model_and_no_noise_poses_as_a_ratio():
    findings = run(arz(1, "5/4"), printed("P2.hbar"), printed("P3.gamma"), printed("P3.hbar"))
    assert not any(evidence.witness or evidence.open_lead for evidence in findings.evidence)
    assert findings.evidence[0].search.worst_ratio == 101  # 1/p, at the least priority that is drawn
    search = findings.evidence[2].search
    assert 0 < search.cases == sum(search.cells.values()) < int(findings.studies[0].rows[0][-1])
    assert all(cell.endswith("rho-down") for cell in search.cells)


def test_a_ratio_that_runs_away_is_never_passed_as_survived():
    """Just above the kink, a w-wave of size ε moves h̄ by about ε and the flux by about ε²."""
    kinked, smooth = (
        run(model(name), printed("P4.hbar"), profile=PROFILES["quick"]).evidence
        for name in ("cgarz", "greenshields")
    )
    assert weigh(kinked).witness or "the ratio grows" in weigh(kinked).summary
    assert max(piece.search.worst_ratio or 0 for piece in smooth) > 1000
    assert weigh(smooth).verdict == "survived"


def test_climbing_reaches_a_violation_that_sampling_misses():
    corner = "(p1 - 1/5)**2 + (a31 - 1/5)**2 + (w1 - 2)**2 + (w2 - 3)**2"
    hunt = Hunt(job_on("arz", TINY), [own(corner, ">=", "1/10000")], "batch")
    screen = hunt.survey(Cells(SQUARE), arrays=True)
    hunt.sample(screen, 20_000)
    assert hunt.standing
    hunt.climb(screen, 20_000, 16)
    assert read_witness(hunt.pursuits[0].witness).confirm().violated


def test_a_false_claim_without_a_constant_gets_an_exact_witness():
    (evidence,) = run(model("greenshields"), own("gammah", "<=", "gamma", "qt < q_road", "dw == 0")).evidence
    assert read_witness(evidence.witness).confirm().violated


def test_cases_that_meet_a_hypothesis_only_by_rounding_do_not_count():
    evidence = run(model("arz"), own("0", "<=", "1", "w1 + 1/10**13 == w1")).evidence
    assert {piece.search.cases for piece in evidence} == {0} and weigh(evidence).verdict == "undecided"


def test_a_claim_says_nothing_where_it_divides_by_zero():
    evidence = run(model("arz"), own("dw/dw", "==", "1")).evidence
    assert weigh(evidence).verdict == "survived"
    assert not any("rho" in cell for piece in evidence for cell in piece.search.cells)


def test_a_claim_about_an_unknown_quantity_never_reaches_the_screening():
    for lhs, rhs, unknown in (("mystery(q1)", "q1", "mystery"), ("q1", "q9", "q9")):
        with pytest.raises(InputError, match=unknown):
            admitted(own(lhs, "<=", rhs), SQUARE)


def test_the_seed_alone_decides_the_findings():
    first, again, other = (run(model("arz"), printed("P2.hbar"), seed=seed) for seed in (1, 1, 2))
    assert first == again != other


def test_a_thorough_run_is_ten_tasks_of_the_default_size_and_all_three_models_make_ten_million(monkeypatch):
    def screenings(name, profile):
        """The seed and the size of each."""
        drawn, staged = Counter(), stages({job_on(name, PROFILES[profile]): [printed("P2.hbar")]}, ["batch"])
        monkeypatch.setattr(Hunt, "sample", lambda _, screen, count: drawn.update({screen.seed: count}))
        tasks = [stage.task for stage in staged if stage.task.name.startswith("batch")]
        assert all(task.run().studies for task in tasks) and len({task.name for task in tasks}) == len(drawn)
        return list(drawn.items())

    ((_, size),), thorough = screenings("arz", "default"), screenings("arz", "thorough")
    assert len(set(thorough)) == 10 and {count for _, count in thorough} == {size}
    assert sum(screenings(name, "default")[0][1] for name in ("arz", "greenshields", "cgarz")) >= 10**7
