"""Put a report in place. It is built aside first, so an earlier one is never left half overwritten."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, nullcontext, suppress
from pathlib import Path

from model.errors import InputError
from reports.document import Document, encode, load_document
from reports.findings.survey import Survey
from reports.render import render, render_part
from reports.writing import (
    PAGE_MARK,
    Folder,
    Listing,
    fill,
    has_mark,
    held,
    is_inside,
    read_listing,
    writing_to,
)
from verify.running import journal
from verify.sandbox import Sandbox

_LIST = ".report-files"
_MARKS = {"index.html": PAGE_MARK, "summary.md": b"# aprsom-verify: ", "junit.xml": b'name="aprsom-verify"'}
_FOLDERS = ("pages/", "witnesses/", "smt/", "studies/")
_PAGES_A_PROCESS = 500
_RENDER_SECONDS = 3600


@contextmanager
def reserved(out: Path) -> Iterator[Folder]:
    """Fail before the run, not after it, if the report cannot go there or would replace what is not ours."""
    with held(out) as folder:
        with writing_to(out):
            folder.admit([*_MARKS, "results.json", *_FOLDERS[:3], f"{journal.FOLDER}/"], _earlier(out))
        yield folder


def publish(document: Document, files: dict[str, bytes], out: Path | Folder, jobs: int = 1) -> None:
    """Only files that an earlier report wrote are replaced or removed; the user's own stay."""
    with held(out) if isinstance(out, Path) else nullcontext(out) as folder, folder.staged() as stage:
        fill(stage, files | {"results.json": encode(document)})
        _render(document, stage, max(1, min(jobs, len(document.results) // _PAGES_A_PROCESS)))
        folder.put(_LIST, _earlier(folder.path), outdated=lambda name: True)


def republish(out: Path) -> None:
    """Render again from the stored results, witnesses and SMT-LIB files, and leave those as they are."""
    load_document(out)  # or `held` would make the directory
    with held(out) as folder, folder.staged() as stage:
        document = load_document(out)
        cited = sorted(_cited(document))
        for path in cited:
            if not is_inside(path) or not (out / path).is_file():
                cause = f"points to {path!r}, which is not in the report"
                raise InputError(cause, "results", str(out / "results.json"))
        fill(stage, {path: (out / path).read_bytes() for path in cited})
        render(document, stage)
        for path in cited:
            (stage / path).unlink(missing_ok=True)
        folder.put(_LIST, _earlier(out), outdated=lambda name: name.startswith("pages/"))


def _render(document: Document, stage: Path, parts: int) -> None:
    helpers = [Sandbox() for _ in range(parts - 1)]
    with ThreadPoolExecutor(parts) as threads:
        try:
            shares = [
                threads.submit(helper.call, _RENDER_SECONDS, render_part, stage, part, parts)
                for part, helper in enumerate(helpers, 1)
            ]
            render(document, stage, parts)
            for share in shares:
                share.result()
        finally:
            for helper in helpers:
                helper.close()


def _cited(document: Document) -> set[str]:
    paths = {path for r in document.results for path in (r.witness, r.worst_witness) if path}
    return paths | {query.file for r in document.results if r.proof for query in r.proof.queries}


def _earlier(out: Path) -> Listing:
    """The files of the report in `out`.

    An older report's list has no digests, and a copy may have lost its hidden files. Then the list or the
    results give the names, and a rendering must bear our mark.
    """
    listing = read_listing(out, _LIST)
    if any(digest for _, digest in listing):
        return listing
    if listing and ("results.json", "") not in listing:
        raise InputError(f"{_LIST} is not from a report; move it away, or write elsewhere", "--out", str(out))
    names = {name for name, _ in listing if name.startswith(_FOLDERS)}
    with suppress(InputError):
        document = load_document(out)
        if document.run.versions or document.claims:  # any JSON with an empty `results` would load
            cells = (cell for study in document.studies for row in study.rows for cell in row)
            names |= {name for name in (*_cited(document), *cells) if name.startswith(_FOLDERS)}
            names |= {"results.json", *(entry.page for entry in Survey(document).entries)}
    marks = _MARKS | {name: PAGE_MARK for name in names if name.endswith(".html")}
    return {
        (name, "")
        for name in {*names, *marks}
        if is_inside(name) and (name not in marks or has_mark(out / name, marks[name]))
    }
