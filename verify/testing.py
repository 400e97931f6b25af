"""Check claims from your own test suite. docs/extending.md has an example."""

import json
import shlex
import shutil
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from model.errors import InputError
from model.flux.spec import ModelSpec
from reports.document import Document, Result
from verify.api import check
from verify.claim import Claim
from verify.claims.own.claim_file import read_claim
from verify.running.baseline import column
from verify.solvers.registry import APRSOM, BUILT_IN

__all__ = ["assert_holds", "claim"]

_SHOWN = ("incoming", "outgoing", "junction", "wave")


def claim(statement: str, **fields: Any) -> Claim:
    """A claim from the keys of a claim file, as in `claim("d_hbar <= 0", hypotheses=["qt < q_road"])`."""
    return read_claim({"statement": statement, **fields}, "claim")


def assert_holds(
    *claims: Claim | str | Path,
    model: ModelSpec | str | Path = "arz",
    solver: str | Path | Callable[..., Any] = APRSOM,
    shape: str = "2x2",
    profile: str = "quick",
    seed: int = 0,
    out: str | Path | None = None,
) -> list[Result]:
    """Fail if one of these claims, claim files or ids is refuted or undecided, whatever a baseline expects.

    A claim of your own must not be vacuous either.
    The report goes to `out`. Without one, it goes to a temporary directory that is kept only on failure.
    """
    __tracebackhide__ = True
    if not claims:
        raise InputError("name at least one claim")
    folder, message = Path(out or tempfile.mkdtemp(prefix="verify-report-")), ""
    try:
        document = check(
            *claims, models=[model], solver=solver, shape=shape, profile=profile, seed=seed, out=folder
        )
        if not document.run.complete:
            raise KeyboardInterrupt
        message = "\n".join(_complaints(document, folder))
    finally:
        if out is None and not message:
            shutil.rmtree(folder)
    if message:
        raise AssertionError(f"{message}\nreport: {folder / 'index.html'}")
    return document.results


def _complaints(document: Document, folder: Path) -> Iterator[str]:
    titles = {statement.id: statement.title for statement in document.claims}
    for result in document.results:
        if result.verdict not in ("refuted", "undecided") and not result.says_nothing:
            continue
        yield f"{result.claim} is {result.verdict} on {column(result)}: {result.summary}"
        yield f"  claim: {titles[result.claim]}"
        if result.witness:
            path = folder / result.witness
            witness = json.loads(path.read_bytes())
            yield from (f"  {key}: {json.dumps(witness[key])}" for key in _SHOWN if key in witness)
            solver = [] if result.solver in BUILT_IN else ["--solver", result.solver]
            yield f"  replay: {shlex.join(['python', '-m', 'verify', 'replay', str(path), *solver])}"
    yield from (f"fault: {error}" for error in document.run.errors)
