from pathlib import Path

import pytest

from reports.readings import READINGS
from tests.doc_commands import ROOT, follow
from verify import api

MERGE = ROOT / "examples" / "scenarios" / "merge.toml"


def test_the_manuals_example_runs(tmp_path):
    assert any("0.68423" in output for output in follow("docs/api.md", tmp_path).values())


def test_the_manual_names_all_that_is_public():
    page = (ROOT / "docs" / "api.md").read_text(encoding="utf-8")
    assert [name for name in api.__all__ if f"`{name}" not in page] == []


def test_digits_and_solver_are_passed_on():
    assert abs(api.solve(MERGE, digits=60, solver="strict").gamma * 50 - 9) < 1e-60


def test_an_error_names_the_file_and_the_field():
    with pytest.raises(api.InputError) as caught:
        api.interact(MERGE)
    assert (Path(caught.value.file), caught.value.field) == (MERGE, "wave")


def test_the_manual_and_the_report_give_the_same_readings():
    page = " ".join((ROOT / "docs" / "readings.md").read_text(encoding="utf-8").split())
    assert [
        k for k, reading in READINGS.items() if f"{k}. **{reading.title}.** {reading.text}" not in page
    ] == []
