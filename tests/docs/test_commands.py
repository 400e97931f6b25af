"""Each page of the manual can be followed, as it is today and as release 0.1 had it."""

import pytest

from tests.doc_commands import follow

RELEASED = "tests/formats/release_0_1"


def follow_both(page, folder):
    """A step that the release shares with today's page is taken once."""
    return follow(page, folder, earlier_edition=f"{RELEASED}/{page}")


@pytest.mark.parametrize("page", ["docs/solvers.md", f"{RELEASED}/docs/solvers.md"])
def test_a_new_user_gets_from_a_solver_to_a_replayed_counterexample(page, tmp_path):
    outputs = follow(page, tmp_path)
    assert any("confirmed in exact arithmetic" in output for output in outputs.values())
    assert len((tmp_path / "mine.py").read_text().splitlines()) <= 20


def test_the_page_on_claims_and_baselines_can_be_followed(tmp_path):
    follow_both("docs/extending.md", tmp_path)
    assert (tmp_path / "baseline.json").exists()


def test_a_user_gets_from_a_flux_formula_to_a_report(tmp_path):
    follow_both("docs/models.md", tmp_path)
    assert "<svg" in (tmp_path / "summary/model.html").read_text(encoding="utf-8")
    assert "P2.tv_w" in (tmp_path / "report/index.html").read_text(encoding="utf-8")


def test_the_samples_of_the_formats_are_read(tmp_path):
    assert len(follow_both("docs/formats.md", tmp_path)) == 1


def test_the_readme_shows_real_output(tmp_path):
    assert follow("README.md", tmp_path)


def test_the_page_on_first_order_models_and_lanes_can_be_followed(tmp_path):
    assert follow("docs/roads.md", tmp_path)


def test_the_page_on_the_tilted_solver_can_be_followed(tmp_path):
    assert any("Certified" in output for output in follow("docs/tilted.md", tmp_path).values())


def test_the_example_of_the_api_runs(tmp_path):
    assert any("0.68423" in output for output in follow_both("docs/api.md", tmp_path).values())


def test_the_examples_over_arrays_run(tmp_path):
    assert follow_both("docs/batch.md", tmp_path)


def test_the_commands_for_tracking_work(tmp_path):
    follow_both("docs/tracking.md", tmp_path)
    assert (tmp_path / "roundabout" / "track.html").exists()


def test_the_commands_on_the_page_about_the_report_work(tmp_path):
    follow_both("docs/report.md", tmp_path)
    assert "<svg" in (tmp_path / "counterexamples.html").read_text(encoding="utf-8")


def test_the_page_on_node_models_shows_tamperes_fluxes(tmp_path):
    assert len(follow("docs/node-models.md", tmp_path)) == 1
