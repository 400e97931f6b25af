from tests.command_line import verify
from tests.inputs import GALLERY, ROOT

PAGE = (ROOT / "docs" / "gallery.md").read_text(encoding="utf-8")


def test_the_table_in_the_manual_has_a_row_for_each_model_and_none_is_open():
    rows = [line for line in PAGE.splitlines() if line.startswith("| ")]
    for path in GALLERY:
        name = path.name.split(".")[0].replace("_", r"\_")
        (row,) = (row for row in rows if row.startswith(f"| {name} |"))
        assert not any(word in row for word in ("undecided", "open", "not proved"))


def test_the_command_makes_the_rows_of_the_manual(tmp_path):
    for name in ("bilinear", "cgarz-blend", "metanet"):
        (path,) = (path for path in GALLERY if path.name.startswith(f"{name}."))
        (tmp_path / path.name).write_bytes(path.read_bytes())
    lines = verify("gallery", tmp_path).stdout.splitlines()
    assert len(lines) == 5 and set(lines) <= set(PAGE.splitlines())


def test_a_folder_without_models_is_bad_input(tmp_path):
    done = verify("gallery", tmp_path)
    assert done.returncode == 2 and tmp_path.name in done.stderr
