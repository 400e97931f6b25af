"""A run as the terminal shows it: the progress bar and the table of verdicts."""

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from msgspec.structs import replace
from rich.console import Console
from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeElapsedColumn
from rich.table import Table
from rich.text import Text

from reports.document import VERDICTS, Document, Result
from reports.findings.brief import brief
from reports.findings.survey import Survey
from verify.cli.pulse import PULSE
from verify.judge.verdicts import REAL_AND_PURE, STOPPED
from verify.running.baseline import column
from verify.running.news import Announce

_STYLES = {"proved": "green", "refuted": "red", "survived": "blue", "vacuous": "dim", "undecided": "yellow"}
_LONG_GROUP = 40
_LONG_LIST = 25
_MATRIX_WIDTH = 110
"""Folded, the names of claims in a table of solvers could not be read."""


@contextmanager
def progress_bar() -> Iterator[tuple[Callable[[float, str], None], Announce]]:
    """What follows the tasks, and what shows the verdicts as they arrive. A pipe gets lines and no bar."""
    console = Console(stderr=True, highlight=False, markup=False, soft_wrap=True)
    columns = (
        BarColumn(),
        TaskProgressColumn(),
        TimeElapsedColumn(),
        TextColumn("{task.description}", markup=False),
    )
    has_bar = console.is_terminal and not console.is_dumb_terminal
    with Progress(*columns, console=console, transient=True, disable=not has_bar, auto_refresh=False) as bar:
        PULSE.draw = bar.refresh if has_bar else None  # a thread of the bar's own could not pause for a fork
        line = bar.add_task("starting", total=1)

        def advance(share: float, name: str) -> None:
            bar.update(line, completed=share, description=name)
            if not has_bar:
                PULSE.say(f"{share:4.0%} {name}")
            if share >= 1:  # the report is drawn by forks, which are unsafe beside a thread
                PULSE.stop()
                bar.refresh()

        def announce(results: list[Result]) -> None:
            for news in _news(results):
                console.print(news) if has_bar else PULSE.say(news.plain)

        try:
            yield advance, announce
        finally:
            PULSE.stop()


def _news(results: list[Result]) -> Iterator[Text]:
    """A line for each verdict; many of one group, such as the appendix, are counted in one."""
    groups: dict[tuple[str, str], list[Result]] = {}
    for result in results:
        groups.setdefault((result.claim.split(".")[0], column(result)), []).append(result)
    for (group, place), members in groups.items():
        if len(members) > _LONG_LIST:
            yield Text(f"     {group}.* on {place}: ") + Text(", ").join(_counts(members, False).split())
        else:
            yield from (Text(f"     {r.claim} on {place}: ") + _counts([r], False) for r in members)


def _counts(results: list[Result], marked: bool = True) -> Text:
    counts = Counter(result.verdict for result in results)
    parts = [Text(f"{counts[v]} {v}" if len(results) > 1 else v, _STYLES[v]) for v in VERDICTS if counts[v]]
    mark = " (!)" if not all(r.as_expected for r in results) else " (new)" * any(r.new for r in results)
    scope = results[0].scope if len(results) == 1 else ""
    scope = scope.replace(" in ", "\nin ") if marked else scope  # a table must fit 80 columns
    return Text("\n").join(parts) + Text(scope) + Text(mark * marked, "bold")


def _table(results: list[Result], corner: str, heading: Callable[[Result], str]) -> Table:
    """One row for each claim; a long group, such as the appendix, is counted in one row."""
    groups = Counter(claim.split(".")[0] for claim in {result.claim for result in results})
    columns = list(dict.fromkeys(map(heading, results)))
    rows: dict[str, dict[str, list[Result]]] = {}
    for result in results:
        group = result.claim.split(".")[0]
        label = f"{group}.*" if groups[group] > _LONG_GROUP else result.claim
        rows.setdefault(label, {}).setdefault(heading(result), []).append(result)
    table = Table(box=None, pad_edge=False)
    for name in (corner, *columns):
        table.add_column(Text(name), overflow="fold")
    for label, cells in rows.items():
        table.add_row(Text(label), *(_counts(cells.get(name, [])) for name in columns))
    return table


def _tables(results: list[Result]) -> Iterator[Table | str]:
    """Several solvers stand side by side, in a table for each model and shape."""
    if len({result.solver for result in results}) < 2:
        yield _table(results, "claim", column)
        return
    places: dict[str, list[Result]] = {}
    for result in results:
        places.setdefault(column(replace(result, solver="aprsom")), []).append(result)
    for count, (place, there) in enumerate(places.items()):
        yield from [""] * bool(count)
        yield _table(there, f"claim on {place}", lambda result: result.solver)


def _obstacles(results: list[Result]) -> Iterator[str]:
    """Each reason once, with the claims whose proofs it stopped."""
    stopped: dict[str, dict[str, None]] = {}
    for result in (result for result in results if result.verdict == "survived"):
        if reason := result.summary.partition(STOPPED)[2].partition(" (the solver works in floats")[0]:
            stopped.setdefault(reason, {})[result.claim] = None
    for reason, (first, *others) in stopped.items():
        yield f"no proof of {first}{f' and {len(others)} more' * bool(others)}: {reason}"


def _in_brief(document: Document) -> Iterator[str]:
    points = brief(Survey(document))
    for point in points:
        yield f"{point.label}:"
        yield from (f"  {text}" for text in point.texts)
    yield from [""] * bool(points)


def show_verdicts(document: Document, out: Path) -> None:
    console = Console(highlight=False, markup=False, soft_wrap=False)
    if len({result.solver for result in document.results}) > 1:
        console.width = max(console.width, _MATRIX_WIDTH)
    for table in _tables(document.results):
        console.print(table)
    for solver, tolerance in {r.solver: r.tolerance for r in document.results if r.tolerance}.items():
        console.print(
            f"{solver} works in floats: its verdicts hold up to a tolerance of {tolerance:g}", soft_wrap=True
        )
    for solver in dict.fromkeys(r.solver for r in document.results if REAL_AND_PURE in r.summary):
        console.print(f"{solver}: its proofs hold {REAL_AND_PURE}", soft_wrap=True)
    for model, scope in dict.fromkeys((r.model, r.scope) for r in document.results if r.scope):
        console.print(f"{model} is not transversal: the repaired theorem's proofs are{scope}", soft_wrap=True)
    for line in _obstacles(document.results):
        console.print(line, soft_wrap=True)
    console.print()
    surprises = [result for result in document.results if not result.as_expected]
    shown = sorted(surprises, key=lambda result: result.verdict != "undecided")  # those have a next step
    for result in shown[:_LONG_LIST] if len(shown) > _LONG_LIST else surprises:
        expected = f", expected {result.expected}" if result.expected else ""
        witness = f" [{out / result.witness}]" if result.witness else ""
        console.print(
            f"(!) {result.claim} on {column(result)}: {result.verdict}{expected}: {result.summary}{witness}",
            soft_wrap=True,
        )
    if surprises:
        console.print()
    for line in _in_brief(document):
        console.print(line, soft_wrap=True)
    for error in document.run.errors:
        headline, _, details = error.partition("\n")
        more = f"; {out / 'results.json'} has the details" * bool(details)
        console.print(f"fault: {headline}{more}", style="red", soft_wrap=True)
    if not document.run.complete:
        console.print("Interrupted. The finished verdicts are kept; add --resume to go on.")
    totals = _counts(document.results).plain.replace("\n", ", ").partition(" (")[0]
    if new := sum(result.new for result in document.results):
        totals += f"; {new} newer than the baseline"
    console.print(
        f"{totals}; {len(surprises) or 'none'} unexpected. Report: {out / 'index.html'}", soft_wrap=True
    )
