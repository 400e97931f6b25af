"""Each page of the manual can be followed, as it is today and as release 0.1 had it."""

import pytest

from tests.doc_commands import follow, steps

RELEASED = "tests/formats/release_0_1"


def editions(name):
    """A page whose steps are still those of the release is followed once."""
    page = f"docs/{name}.md"
    pages = [page] if steps(page) == steps(f"{RELEASED}/{page}") else [page, f"{RELEASED}/{page}"]
    return pytest.mark.parametrize("page", pages)


@editions("solvers")
def test_a_new_user_gets_from_a_solver_to_a_replayed_counterexample(page, tmp_path):
    outputs = follow(page, tmp_path)
    assert any("confirmed in exact arithmetic" in output for output in outputs.values())
    assert len((tmp_path / "mine.py").read_text().splitlines()) <= 20


@editions("extending")
def test_the_page_on_claims_and_baselines_can_be_followed(page, tmp_path):
    follow(page, tmp_path)
    assert (tmp_path / "baseline.json").exists()


@editions("models")
def test_a_user_gets_from_a_flux_formula_to_a_report(page, tmp_path):
    follow(page, tmp_path)
    assert "<svg" in (tmp_path / "summary/model.html").read_text(encoding="utf-8")
    assert "P2.tv_w" in (tmp_path / "report/index.html").read_text(encoding="utf-8")


@editions("formats")
def test_the_samples_of_the_formats_are_read(page, tmp_path):
    assert len(follow(page, tmp_path)) == 1


def test_the_readme_shows_real_output(tmp_path):
    assert follow("README.md", tmp_path)


def test_the_page_on_first_order_models_and_lanes_can_be_followed(tmp_path):
    assert follow("docs/roads.md", tmp_path)


def test_the_page_on_the_tilted_solver_can_be_followed(tmp_path):
    assert any("Certified" in output for output in follow("docs/tilted.md", tmp_path).values())


@editions("api")
def test_the_example_of_the_api_runs(page, tmp_path):
    assert any("0.68423" in output for output in follow(page, tmp_path).values())


@editions("batch")
def test_the_examples_over_arrays_run(page, tmp_path):
    assert follow(page, tmp_path)


@editions("tracking")
def test_the_commands_for_tracking_work(page, tmp_path):
    follow(page, tmp_path)
    assert (tmp_path / "roundabout" / "track.html").exists()


@editions("report")
def test_the_commands_on_the_page_about_the_report_work(page, tmp_path):
    follow(page, tmp_path)
    assert "<svg" in (tmp_path / "counterexamples.html").read_text(encoding="utf-8")


def test_the_page_on_node_models_shows_tamperes_fluxes(tmp_path):
    assert len(follow("docs/node-models.md", tmp_path)) == 1
