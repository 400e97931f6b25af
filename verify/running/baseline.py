"""Expected verdicts. They are compared with the results, and never feed them."""

import os
import shutil
import tempfile
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from cases.fields import check_format, optional, required, table, whole_number
from cases.files import read_data
from model.errors import InputError, located
from model.flux.spec import BUILT_IN, ModelSpec
from model.spelling import found
from reports.document import VERDICTS, Document, Result, Verdict, encode
from reports.writing import scratch, writing_to
from verify.claims.catalogue import is_ours
from verify.claims.editions import EDITION, edition_of

FORMAT = 1
BUILT_IN_BASELINE = Path(__file__).parent.parent / "baseline.json"


@dataclass(frozen=True)
class Baseline:
    expected: dict[str, dict[str, Verdict]] = field(default_factory=dict)
    edition: int = EDITION
    """Of the claims, when it was last written."""
    first_edition: int = EDITION

    def compare(self, result: Result) -> None:
        """New are claims that it cannot know, and decisions of what an older edition left open."""
        expected = self.expected.get(column(result), {}).get(result.claim)
        result.says_nothing = result.verdict == "vacuous" and not is_ours(result.claim)
        better = ("proved", "vacuous", *(("refuted", "survived") if expected == "undecided" else ()))
        was_open = self.edition < EDITION and expected in ("survived", "undecided")
        is_narrowed = expected == "vacuous" and result.w_range  # on the whole range it still is vacuous
        if is_narrowed or (was_open and result.verdict in better):
            result.new = True
        else:
            result.expected, result.new = (
                expected,
                not expected and edition_of(result.claim) > self.first_edition,
            )


def column_parts(result: Result) -> list[str]:
    """The model's name, followed by the shape and the solver where they are not the usual ones."""
    return [result.model, *(word for word in (result.shape, result.solver) if word not in ("2x2", "aprsom"))]


def column(result: Result) -> str:
    return " ".join(column_parts(result))


def load_baseline(path: Path | None, models: Iterable[ModelSpec]) -> Baseline:
    """The built-in baseline, used for no `path`, skips a model that only borrows a built-in name."""
    with located(file=str(path or BUILT_IN_BASELINE)):
        data = table(read_data(path or BUILT_IN_BASELINE), ("format", "edition", "first_edition", "expected"))
        check_format(data, FORMAT, needed=True)
        columns = required(data, "expected", lambda columns: _each_value(columns, _verdicts))
        edition = optional(data, "edition", whole_number) or 1
        first = optional(data, "first_edition", whole_number) or edition
    own = {model.name for model in models if BUILT_IN.get(model.name) != model and path is None}
    expected = {
        name: {claim: verdict for claim, verdict in entries.items() if edition_of(claim) <= edition}
        for name, entries in columns.items()
        if name.split()[0] not in own
    }
    return Baseline(expected, edition, first)


def _each_value(data: Any, read: Any) -> dict[str, Any]:
    return {key: required(data, key, read) for key in table(data, data)}


def _verdicts(entries: Any) -> dict[str, Verdict]:
    return _each_value(entries, _verdict)


def _verdict(word: object) -> Verdict:
    if word not in VERDICTS:
        raise InputError(f"expected one of {', '.join(VERDICTS)}, found {found(word)}")
    return word


def baseline_text(results: Iterable[Result], earlier: Baseline) -> bytes:
    """The earlier entries, with these results in place of theirs."""
    expected = {name: dict(entries) for name, entries in earlier.expected.items()}
    for result in results:
        expected.setdefault(column(result), {})[result.claim] = result.verdict
    return encode(
        {"format": FORMAT, "edition": EDITION, "first_edition": earlier.first_edition, "expected": expected}
    )


def is_sound(document: Document) -> bool:
    """Whether a run is fit to be a baseline."""
    return document.run.complete and not document.run.errors


class BaselineFile:
    """A baseline that a run is to write. Whatever would prevent that is reported before the run."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._file = Path(os.path.realpath(path))  # a link stays a link
        with writing_to(path, "--baseline"):
            self._earlier()
            tempfile.TemporaryFile(dir=self._file.parent).close()

    def _earlier(self) -> Baseline:
        return load_baseline(self.path, ()) if self.path.exists() else Baseline()

    def record(self, document: Document) -> str:
        """Entries about other claims, models and solvers stay. Returns what to tell the user."""
        if not is_sound(document):
            return f"{self.path} was not written, since the run was interrupted or had faults."
        with writing_to(self.path, "--baseline"), scratch(self._file.parent) as folder:
            draft = folder / self._file.name
            draft.write_bytes(baseline_text(document.results, self._earlier()))  # it may have changed since
            if self._file.exists():
                shutil.copymode(self._file, draft)
            draft.replace(self._file)
        counts = Counter(result.verdict for result in document.results)
        summary = ", ".join(f"{counts[verdict]} {verdict}" for verdict in VERDICTS if counts[verdict])
        return f"Wrote {self.path}: {summary}. With --baseline {self.path}, these are the verdicts that pass."
