"""Put a report in place. It is built aside first, so an earlier one is never left half overwritten."""

import shutil
import signal
import tempfile
import threading
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

from model.errors import InputError
from reports.document import Document, encode, load_document
from reports.render import render, render_part
from verify.sandbox import Sandbox

_MANIFEST = ".report-files"
_PAGES_A_PROCESS = 500
_RENDER_SECONDS = 3600


def prepare(out: Path) -> None:
    """Fail before the run, not after it, if the report cannot go there or would replace what is not ours."""
    try:
        out.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=out).close()
    except OSError as error:
        raise InputError(f"cannot be used as a directory: {error.strerror}", "--out", str(out)) from None
    for leftover in out.glob(".stage-*"):  # of a run that was killed
        shutil.rmtree(leftover, ignore_errors=True)
    taken = [name for name in ("index.html", "results.json", "junit.xml") if (out / name).exists()]
    if taken and not (out / _MANIFEST).exists() and not _holds_results(out):
        raise InputError(
            f"holds a {taken[0]} that is not from a report; choose another directory", "--out", str(out)
        )


def _holds_results(out: Path) -> bool:
    try:
        load_document(out)
    except InputError:
        return False
    return True


@contextmanager
def _uninterrupted() -> Iterator[None]:
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    handler = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)


def publish(document: Document, files: dict[str, bytes], out: Path, jobs: int = 1) -> None:
    """Only files that an earlier report wrote are removed; the user's own stay."""
    stage = Path(tempfile.mkdtemp(prefix=".stage-", dir=out))
    try:
        for path, content in (files | {"results.json": encode(document)}).items():
            (stage / path).parent.mkdir(parents=True, exist_ok=True)
            (stage / path).write_bytes(content)
        _render(document, stage, max(1, min(jobs, len(document.results) // _PAGES_A_PROCESS)))
        with _uninterrupted():
            _swap(stage, out)
    finally:
        shutil.rmtree(stage)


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


def _swap(stage: Path, out: Path) -> None:
    new = sorted(path.relative_to(stage).as_posix() for path in stage.rglob("*") if path.is_file())
    manifest = out / _MANIFEST
    old = manifest.read_text(encoding="utf-8").splitlines() if manifest.exists() else []
    for path in new:
        (out / path).parent.mkdir(parents=True, exist_ok=True)
        (stage / path).replace(out / path)
    for path in set(old) - set(new):
        if (out / path).resolve().is_relative_to(out.resolve()):
            (out / path).unlink(missing_ok=True)
    manifest.write_text("\n".join(new), encoding="utf-8")


def republish(out: Path) -> None:
    """Render again from the stored results, witnesses and SMT-LIB files."""
    document = load_document(out)
    paths = {path for r in document.results for path in (r.witness, r.worst_witness) if path}
    paths |= {query.file for r in document.results if r.proof for query in r.proof.queries}
    files = {}
    for path in sorted(paths):
        if Path(path).is_absolute() or ".." in Path(path).parts or not (out / path).is_file():
            raise InputError(
                f"points to {path!r}, which is not in the report", "results", str(out / "results.json")
            )
        files[path] = (out / path).read_bytes()
    publish(document, files, out)
