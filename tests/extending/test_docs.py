import re

from model.shape import Shape
from tests.doc_commands import ROOT, follow
from verify.subjects import interaction, junction


def test_a_new_user_gets_from_a_solver_to_a_replayed_counterexample(tmp_path):
    outputs = follow("docs/solvers.md", tmp_path)
    assert any("confirmed in exact arithmetic" in output for output in outputs.values())
    assert len((tmp_path / "mine.py").read_text().splitlines()) <= 20


def test_the_page_on_claims_and_baselines_can_be_followed(tmp_path):
    follow("docs/extending.md", tmp_path)
    assert (tmp_path / "baseline.json").exists()


def test_the_docs_list_every_quantity():
    listed = set(re.findall(r"`(\w+)`", (ROOT / "docs/extending.md").read_text(encoding="utf-8")))
    names = {*interaction.recipes(Shape(2, 2)), *junction.recipes(Shape(2, 2))}
    assert {name.rstrip("1234") for name in names} <= {name.rstrip("1234") for name in listed}
