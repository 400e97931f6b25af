"""The manual's lists are complete."""

import re

from model.shape import Shape
from reports.readings import READINGS
from tests.inputs import ROOT
from verify import api
from verify.subjects import interaction, junction


def test_the_manual_names_all_that_is_public():
    page = (ROOT / "docs" / "api.md").read_text(encoding="utf-8")
    assert [name for name in api.__all__ if f"`{name}" not in page] == []


def test_the_manual_and_the_report_give_the_same_readings():
    page = " ".join((ROOT / "docs" / "readings.md").read_text(encoding="utf-8").split())
    assert [
        k for k, reading in READINGS.items() if f"{k}. **{reading.title}.** {reading.text}" not in page
    ] == []


def test_the_docs_list_every_quantity():
    listed = set(re.findall(r"`(\w+)`", (ROOT / "docs/extending.md").read_text(encoding="utf-8")))
    names = {*interaction.recipes(Shape(2, 2)), *junction.recipes(Shape(2, 2))}
    assert {name.rstrip("1234") for name in names} <= {name.rstrip("1234") for name in listed}
