from pathlib import Path

import pytest

from tests.inputs import ROOT
from verify import api

MERGE = ROOT / "examples" / "scenarios" / "merge.toml"


def test_digits_and_solver_are_passed_on():
    assert abs(api.solve(MERGE, digits=60, solver="strict").gamma * 50 - 9) < 1e-60


def test_an_error_names_the_file_and_the_field():
    with pytest.raises(api.InputError) as caught:
        api.interact(MERGE)
    assert (Path(caught.value.file), caught.value.field) == (MERGE, "wave")
