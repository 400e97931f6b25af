"""Expected verdicts. They are compared with the results, and never feed them."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from cases.fields import required, table, whole_number
from cases.files import read_data
from model.errors import InputError, located
from model.flux.spec import BUILT_IN, ModelSpec
from reports.document import VERDICTS, Result, Verdict, encode

FORMAT = 1
BUILT_IN_BASELINE = Path(__file__).parent.parent / "baseline.json"

Baseline = dict[str, dict[str, Verdict]]


def column(result: Result) -> str:
    """The model's name, followed by the shape and the solver where they are not the usual ones."""
    extras = [word for word in (result.shape, result.solver) if word not in ("2x2", "aprsom")]
    return " ".join([result.model, *extras])


def load_baseline(path: Path | None, models: Iterable[ModelSpec]) -> Baseline:
    """The built-in baseline, used for no `path`, skips a model that only borrows a built-in name."""
    with located(file=str(path or BUILT_IN_BASELINE)):
        data = table(read_data(path or BUILT_IN_BASELINE), ("format", "expected"))
        if (version := required(data, "format", whole_number)) != FORMAT:
            raise InputError(f"this release reads format {FORMAT}, not {version}", "format")
        baseline = required(data, "expected", lambda columns: _each_value(columns, _verdicts))
    own = {model.name for model in models if BUILT_IN.get(model.name) != model and path is None}
    return {name: entries for name, entries in baseline.items() if name.split()[0] not in own}


def _each_value(data: Any, read: Any) -> dict[str, Any]:
    return {key: required(data, key, read) for key in table(data, data)}


def _verdicts(entries: Any) -> dict[str, Verdict]:
    return _each_value(entries, _verdict)


def _verdict(word: object) -> Verdict:
    if word not in VERDICTS:
        raise InputError(f"expected one of {', '.join(VERDICTS)}, found {word!r}")
    return word


def baseline_text(results: Iterable[Result], earlier: Baseline) -> bytes:
    """The earlier entries, with these results in place of theirs."""
    expected = {name: dict(entries) for name, entries in earlier.items()}
    for result in results:
        expected.setdefault(column(result), {})[result.claim] = result.verdict
    return encode({"format": FORMAT, "expected": expected})
