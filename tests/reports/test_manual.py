from cases.files import read_data
from reports.explain.plane import planes
from reports.explain.stages import solve
from reports.figures.svg import svg
from tests.doc_commands import ROOT


def test_the_picture_in_the_docs_is_the_one_that_a_report_draws(tmp_path):
    _, after = planes(solve(read_data(ROOT / "examples" / "scenarios" / "jump-arz.toml")))
    fresh = tmp_path / "jump.svg"
    fresh.write_text(f"{svg(after)}\n", encoding="utf-8")
    assert (ROOT / "docs" / "jump.svg").read_text(encoding="utf-8") == fresh.read_text(encoding="utf-8"), (
        fresh
    )
