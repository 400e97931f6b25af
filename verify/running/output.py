"""Put a report in place. It is built aside first, so an earlier one is never left half overwritten."""

from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from pathlib import Path

from model.errors import InputError
from reports.document import Document, encode_document, load_document
from reports.findings.survey import Survey
from reports.forks import fill_together
from reports.html.environment import STYLE, STYLE_MARK
from reports.render import batches, page_names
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

_LIST = ".report-files"
_MARKS = {
    "index.html": PAGE_MARK,
    "summary.md": b"# aprsom-verify: ",
    "junit.xml": b'name="aprsom-verify"',
    STYLE: STYLE_MARK.encode(),
}
_FOLDERS = ("pages/", "witnesses/", "smt/", "studies/", "shared/")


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
        witnesses = {path: files[path] for path in _witnesses(document) if path in files}
        rest = {path: content for path, content in files.items() if path not in witnesses}
        digests = fill(stage, witnesses)
        work = [*batches(document, stage), lambda: rest, lambda: {"results.json": encode_document(document)}]
        digests |= fill_together(stage, work, jobs)
        folder.put(digests, _LIST, _earlier(folder.path), outdated=lambda name: True)


def republish(out: Path) -> None:
    """Render again from the stored results, witnesses and SMT-LIB files, and leave those as they are."""
    load_document(out)  # or `held` would make the directory
    with held(out) as folder, folder.staged() as stage:
        document = load_document(out)
        for path in sorted(_cited(document)):
            if not is_inside(path) or not (out / path).is_file():
                cause = f"points to {path!r}, which is not in the report"
                raise InputError(cause, "results", str(out / "results.json"))
        digests = fill_together(stage, batches(document, out))
        folder.put(
            digests, _LIST, _earlier(out), outdated=lambda name: name.startswith(("pages/", "shared/"))
        )


def _witnesses(document: Document) -> set[str]:
    return {path for r in document.results for path in (r.witness, r.worst_witness) if path}


def _cited(document: Document) -> set[str]:
    return _witnesses(document) | {query.file for query in document.queries}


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
            names |= {"results.json", *page_names(Survey(document))}
    marks = _MARKS | {name: PAGE_MARK for name in names if name.endswith(".html")}
    return {
        (name, "")
        for name in {*names, *marks}
        if is_inside(name) and (name not in marks or has_mark(out / name, marks[name]))
    }
