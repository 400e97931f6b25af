import pytest

from tests.doc_commands import follow

PAGE = """
```python
# hello.py
print("one  two three")
raise SystemExit(3)
```

```console
$ python hello.py  # exit status {status}
{shown}
```
"""


def page(folder, status=3, shown="one two ..."):
    path = folder / "page.md"
    path.write_text(PAGE.format(status=status, shown=shown))
    return path


def test_a_page_writes_its_files_and_runs_its_commands(tmp_path):
    assert list(follow(page(tmp_path), tmp_path).values()) == ["one  two three\n"]


def test_a_page_that_states_the_wrong_exit_status_fails(tmp_path):
    with pytest.raises(AssertionError, match="exits with 3, not 1"):
        follow(page(tmp_path, status=1), tmp_path)


def test_a_page_that_shows_other_output_fails(tmp_path):
    with pytest.raises(AssertionError, match="does not print 'one'"):
        follow(page(tmp_path, shown="three ... one"), tmp_path)


def test_a_step_that_only_an_earlier_edition_has_is_taken_too(tmp_path):
    earlier = page(tmp_path, shown="four").rename(tmp_path / "earlier.md")
    with pytest.raises(AssertionError, match="does not print 'four'"):
        follow(page(tmp_path), tmp_path, earlier_edition=earlier)
