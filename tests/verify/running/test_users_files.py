"""No command changes a file that it did not write, and a failure leaves the earlier output whole."""

import errno
import json
import os
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from model.errors import InputError
from model.flux.spec import BUILT_IN
from model.shape import Shape
from reports.document import load_document
from reports.text import file_name
from reports.writing import PAGE_MARK, held, write_files
from tests.inputs import ROOT
from verify.claims.catalogue import catalogue
from verify.cli.commands.export import export
from verify.running.baseline import BaselineFile
from verify.running.output import publish, republish
from verify.running.request import Request
from verify.running.runner import run

V1 = ROOT / "tests" / "formats" / "v1" / "report"
SMALL = Request(ids=("H1",), models=(BUILT_IN["arz"],))
PAGE, WITNESS, STUDY = "pages/cgarz/H2.html", "witnesses/cgarz/H2.json", "studies/0.json"


def contents(folder):
    return {p.relative_to(folder).as_posix(): p.is_file() and p.read_bytes() for p in folder.rglob("*")}


def put(path, text="mine"):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)


def write_report(out, claim="H2"):
    document = load_document(V1)
    document.results = [result for result in document.results if result.claim == claim]
    files = {path: (V1 / path).read_bytes() for r in document.results if (path := r.witness)}
    publish(document, files | ({STUDY: b"{}"} if claim == "H2" else {}), out)


def as_first_released(out):
    names = [line.split("\t")[0] for line in (out / ".report-files").read_text().splitlines()]
    (out / ".report-files").write_text("\n".join(names))


AGES = [lambda out: None, as_first_released, lambda out: (out / ".report-files").unlink()]


@pytest.mark.parametrize(
    "name", ["summary.md", "junit.xml", "results.json", PAGE, WITNESS, STUDY, "pages", "pages/cgarz",
             "index.html/mine", ".report-files"],
)  # fmt: skip
def test_a_file_of_the_user_at_one_of_our_paths_is_refused(tmp_path, name):
    put(tmp_path / name)
    before = contents(tmp_path)
    with pytest.raises(InputError, match=name.removesuffix("/mine")):
        write_report(tmp_path)
    assert contents(tmp_path) == before


@pytest.mark.parametrize("name", ["summary.md", "pages", "smt", ".journal", "results.json"])
def test_the_refusal_comes_before_the_run(tmp_path, name):
    put(tmp_path / name, '{"results": []}')
    with pytest.raises(InputError, match=name):
        run(replace(SMALL, out=tmp_path), lambda *_: pytest.fail("it ran"))


@pytest.mark.parametrize("name", ["pages", "pages/cgarz", "summary.md", PAGE, ".report-files"])
@pytest.mark.parametrize("target", ["", "file", "missing"])
def test_nothing_is_written_through_a_link_or_over_one(tmp_path, name, target):
    put(tmp_path / "elsewhere" / "file")
    (link := tmp_path / "out" / name).parent.mkdir(parents=True)
    link.symlink_to(tmp_path / "elsewhere" / target)
    before = contents(tmp_path)
    with pytest.raises(InputError, match="is a link"):
        write_report(tmp_path / "out")
    assert link.is_symlink() and contents(tmp_path) == before


def test_nothing_is_removed_through_a_link_and_out_itself_may_be_one(tmp_path):
    (tmp_path / "real").mkdir()
    (out := tmp_path / "out").symlink_to(tmp_path / "real")
    write_report(out)
    (out / "studies").rename(tmp_path / "kept")
    (out / "studies").symlink_to(tmp_path / "kept")
    write_report(out, "P2.tv_w")
    assert contents(tmp_path / "kept") == {"0.json": b"{}"}


@pytest.mark.parametrize("age", AGES)
def test_a_report_of_any_age_is_rendered_again_and_replaced(tmp_path, age):
    write_report(tmp_path)
    mine = [tmp_path / name for name in (".stage-1/a", "pages/cgarz/notes.html", "studies/mine.json")]
    for path in mine:
        put(path)
    before = contents(tmp_path)
    age(tmp_path)
    republish(tmp_path)
    assert contents(tmp_path) | {".report-files": ""} == before | {".report-files": ""}
    age(tmp_path)
    write_report(tmp_path, "P2.tv_w")
    assert not (tmp_path / PAGE).exists() and not (tmp_path / WITNESS).exists()
    assert [path.read_text() for path in mine] == ["mine"] * 3


@pytest.mark.parametrize("age", AGES)
@pytest.mark.parametrize("command", [write_report, republish])
def test_a_file_that_the_user_put_in_the_place_of_ours_stays(tmp_path, age, command):
    write_report(tmp_path)
    age(tmp_path)
    put(tmp_path / "summary.md")
    with pytest.raises(InputError, match=r"summary\.md"):
        command(tmp_path)
    assert (tmp_path / "summary.md").read_text() == "mine"


def test_an_edited_witness_is_not_cleared_away(tmp_path):
    write_report(tmp_path)
    put(tmp_path / WITNESS, edited := (tmp_path / WITNESS).read_text() + " ")
    republish(tmp_path)
    write_report(tmp_path, "P2.tv_w")
    assert (tmp_path / WITNESS).read_text() == edited


def test_a_second_command_is_turned_away_while_a_run_holds_the_folder(tmp_path):
    write_report(tmp_path)
    turned_away = []

    def others(*_):
        for command in (write_report, republish, lambda out: write_files(out, {})):
            with pytest.raises(InputError, match="in use by another command"):
                command(tmp_path)
            turned_away.append(command)

    assert run(replace(SMALL, out=tmp_path), others).passed and turned_away
    with held(tmp_path):
        pass
    assert [path.name for path in tmp_path.glob(".*")] == [".report-files"]


def failing(patch, method, count, error):
    """The call of this number fails. Returns the calls so far."""
    real, calls = getattr(Path, method), []

    def call(*arguments, **options):
        calls.append(arguments)
        if len(calls) == count:
            raise error
        return real(*arguments, **options)

    patch.setattr(Path, method, call)
    return calls


@pytest.mark.parametrize("method", ["write_bytes", "replace"])
def test_a_full_disk_at_any_step_leaves_the_earlier_report_whole(tmp_path, monkeypatch, method):
    write_report(tmp_path / "out")
    before = contents(shutil.copytree(tmp_path / "out", tmp_path / "trial"))
    with monkeypatch.context() as patch:
        calls = failing(patch, method, 0, None)
        write_report(tmp_path / "trial", "P2.tv_w")
    assert len(calls) > 2
    for count in range(1, len(calls) + (method != "replace")):  # the last move only tidies the list
        with monkeypatch.context() as patch, pytest.raises(InputError, match="No space"):
            failing(patch, method, count, OSError(errno.ENOSPC, "No space left on device"))
            write_report(tmp_path / "out", "P2.tv_w")
        assert contents(tmp_path / "out") == before


def test_a_full_disk_under_the_journal_is_one_line(tmp_path, monkeypatch):
    failing(monkeypatch, "write_bytes", 1, OSError(errno.ENOSPC, "No space left on device"))
    with pytest.raises(InputError, match="--out: cannot be written to: No space"):
        run(replace(SMALL, out=tmp_path))


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
@pytest.mark.parametrize("count", [2, 5, 10, 13])
def test_the_next_command_clears_up_after_one_that_was_killed_half_way(tmp_path, count):
    write_report(tmp_path)
    if not (child := os.fork()):
        real, moves = Path.replace, iter(range(1, 99))
        Path.replace = lambda *paths: os._exit(0) if next(moves) == count else real(*paths)
        try:
            write_report(tmp_path, "P2.tv_w")
        finally:
            os._exit(1)
    assert os.waitpid(child, 0)[1] == 0
    write_report(tmp_path)
    assert [path.name for path in tmp_path.glob(".*")] == [".report-files"]
    assert [path.name for path in tmp_path.glob("pages/*/*")] == ["H2.html"]


def test_model_and_track_replace_their_own_files_only(tmp_path):
    for files in ({"a.svg": "1", "b.csv": "1"}, {"c.svg": "1"}, {"a.svg": "2", "b.csv": "2"}):
        write_files(tmp_path, files)
    put(tmp_path / "b.csv")
    put(tmp_path / "d.csv")
    for name in ("b.csv", "d.csv"):
        with pytest.raises(InputError, match=name):
            write_files(tmp_path, {"a.svg": "3", name: "3"})
    assert [path.read_text() for path in sorted(tmp_path.glob("?.*"))] == ["2", "mine", "1", "mine"]


def test_their_folders_from_before_the_lists_are_known_by_their_page(tmp_path):
    put(tmp_path / "model.html", PAGE_MARK.decode())
    put(tmp_path / "flux.svg", "earlier")
    write_files(tmp_path, {"model.html": "new", "flux.svg": "new"})
    assert (tmp_path / "flux.svg").read_text() == "new"


@pytest.mark.parametrize("name", ["paper.tex", "page.html", "check.py"])
def test_an_export_replaces_an_export_until_it_is_edited(tmp_path, name):
    export(V1, tmp_path / name, ["H2"])
    first = (tmp_path / name).read_text(encoding="utf-8")
    export(V1, tmp_path / name, ["P1_own_w"])
    assert list(contents(tmp_path)) == [name] and contents(tmp_path)[name] != first.encode()
    for text in ("mine", "", "mine" + first, first + "mine"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        with pytest.raises(InputError, match=name):
            export(V1, tmp_path / name, ["H2"])
        assert (tmp_path / name).read_text(encoding="utf-8") == text


def test_a_baseline_keeps_its_link_its_neighbours_and_entries_added_meanwhile(tmp_path):
    put(tmp_path / ".link.json.draft")
    (tmp_path / "link.json").symlink_to("real.json")
    recorder = BaselineFile(tmp_path / "link.json")
    put(tmp_path / "real.json", '{"format": 1, "expected": {"other": {"H1": "proved"}}}')
    recorder.record(load_document(V1))
    assert set(json.loads((tmp_path / "real.json").read_text())["expected"]) == {"other", "cgarz"}
    assert set(contents(tmp_path)) == {".link.json.draft", "link.json", "real.json"}


def test_file_names_differ_on_every_system_and_name_no_device():
    names = ["mine", "Mine", "MINE", "P1", "p1", "x.a1", "x.A1", "a b", "a_b", file_name("a b"), "x.", "x"]
    names += ["x-worst", "aux", "AUX", "_aux", "nul.x", "com1.a.b", "Con", "lpt9"]
    files = [file_name(name).lower() + ending for name in names for ending in ("", "-worst")]
    assert len(set(files)) == len(files)
    assert not {name.split(".")[0] for name in files} & {"aux", "nul", "com1", "con", "lpt9"}


def test_the_built_in_names_are_their_own_file_names():
    names = [*BUILT_IN, "3x2", "strict", *(claim.id for claim in catalogue(Shape(2, 2)))]
    assert [name for name in names if file_name(name) != name] == []
