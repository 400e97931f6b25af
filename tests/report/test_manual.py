from cases.files import read_data
from reports.explain.plane import planes
from reports.explain.stages import solve
from reports.figures.svg import svg
from tests.doc_commands import ROOT, follow


def test_the_commands_on_the_page_about_the_report_work(tmp_path):
    follow("docs/report.md", tmp_path)
    assert "<svg" in (tmp_path / "counterexamples.html").read_text(encoding="utf-8")


def test_the_picture_in_the_docs_is_the_one_that_a_report_draws(tmp_path):
    _, after = planes(solve(read_data(ROOT / "examples" / "scenarios" / "jump-arz.toml")))
    fresh = tmp_path / "jump.svg"
    fresh.write_text(f"{svg(after)}\n", encoding="utf-8")
    assert (ROOT / "docs" / "jump.svg").read_text(encoding="utf-8") == fresh.read_text(encoding="utf-8"), (
        fresh
    )
