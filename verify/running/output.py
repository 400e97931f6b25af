"""Put a report in place. It is built aside first, so an earlier one is never left half overwritten."""

import gc
import os
import signal
import sys
import threading
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, nullcontext, suppress
from functools import partial
from pathlib import Path

from model.errors import InputError
from reports.document import Document, encode_document, load_document
from reports.findings.survey import Survey
from reports.html.environment import STYLE, STYLE_MARK
from reports.render import page_names, render, render_counterexamples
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
_WORTH_A_FORK = 20
"""Counterexamples on one model."""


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
        fill(stage, files | {"results.json": encode_document(document)})
        _render(document, stage, jobs)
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
        _render(document, stage)
        for path in cited:
            (stage / path).unlink(missing_ok=True)
        folder.put(_LIST, _earlier(out), outdated=lambda name: name.startswith(("pages/", "shared/")))


def _render(document: Document, stage: Path, jobs: int = 1) -> None:
    """Forked copies draw the counterexamples of all models but the first. They have nothing to import."""
    counts = Counter(result.model for result in document.results if result.witness)
    models = [model for model, count in counts.items() if count >= _WORTH_A_FORK][1:]
    forks = min(jobs - 1, len(models)) if sys.platform == "linux" and threading.active_count() == 1 else 0
    shares = [models[k::forks] for k in range(forks)]
    with _rare_collections(), ExitStack() as stack:
        drawings = [partial(render_counterexamples, document, stage, share) for share in shares]
        outcomes = [stack.enter_context(_forked(draw)) for draw in drawings]
        render(document, stage, without=models if shares else ())
        for draw, succeeded in zip(drawings, outcomes, strict=True):
            if not succeeded():
                draw()  # if it fails here too, the user sees why


@contextmanager
def _forked(work: Callable[[], None]) -> Iterator[Callable[[], bool]]:
    """Gives a function that waits for the copy, and says whether it did the work."""
    copies: list[int] = []

    def succeeded() -> bool:
        status = 1
        with suppress(ChildProcessError):  # the host program may ignore SIGCHLD
            status = os.waitpid(copies[0], 0)[1] if copies else 1
        copies.clear()
        return status == 0

    with suppress(OSError):
        copies.append(os.fork())
    if copies == [0]:
        try:
            work()
            os._exit(0)
        finally:
            os._exit(1)
    try:
        yield succeeded
    finally:
        for copy in copies:
            with suppress(ProcessLookupError):
                os.kill(copy, signal.SIGKILL)
        succeeded()


@contextmanager
def _rare_collections() -> Iterator[None]:
    """Most of what a rendering makes is cached, so the collector would search it in vain, again and again."""
    thresholds = gc.get_threshold()
    gc.set_threshold(1_000_000)
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)


def _cited(document: Document) -> set[str]:
    paths = {path for r in document.results for path in (r.witness, r.worst_witness) if path}
    return paths | {query.file for query in document.queries}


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
