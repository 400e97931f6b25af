from tests.doc_commands import follow


def test_a_user_gets_from_a_flux_formula_to_a_report(tmp_path):
    follow("docs/models.md", tmp_path)
    assert "<svg" in (tmp_path / "summary/model.html").read_text(encoding="utf-8")
    assert "P2.tv_w" in (tmp_path / "report/index.html").read_text(encoding="utf-8")


def test_the_samples_of_the_formats_are_read(tmp_path):
    assert len(follow("docs/formats.md", tmp_path)) == 1
