"""Results as HTML for a notebook's cell. It needs no style sheet, and all text is escaped here."""

from collections.abc import Iterable, Sequence
from typing import Any

from markupsafe import Markup

from model.display import html_of
from model.flux.diagram import Diagram, State
from model.interaction import Interaction
from model.junction import Solution
from model.numbers.rounding import brief, decimal
from model.riemann import Wave
from model.tracking.history import History
from model.tracking.returning import returning_waves
from reports.document import VERDICTS, Document, Result
from reports.figures.scene import Figure
from reports.figures.svg import svg
from reports.model_figures import diagrams
from reports.text import counted, printable
from reports.tracks.figures import space_time
from reports.tracks.pages import strongest

_MOST_ROWS = 60
_MOST_ROADS = 8
_LEFT = Markup(' style="text-align:left"')
_COLOURS = {"proved": "#1a7f37", "refuted": "#d1242f", "undecided": "#9a6700"}
_CHANGES = ("|ΔQ|", "|Δw|", "ΔΓ", "Δh̄", "ΔTV(Q)", "ΔTV(Q), along the profile", "ΔTV(w)")


def _text(value: Any) -> Markup:
    if isinstance(value, str):
        return value if isinstance(value, Markup) else Markup.escape(printable(value))
    text = brief(value)
    return Markup.escape(decimal(value) if len(text) > len("17/20") else text)


def _cell(*parts: Markup) -> str:
    """MathJax would typeset a user's $...$, in the old notebook and in the new."""
    return str(Markup('<div class="tex2jax_ignore mathjax_ignore">{}</div>').format(Markup().join(parts)))


def _line(*spans: Any) -> Markup:
    return Markup("<p>{}</p>").format(Markup().join(map(_text, spans)))


def _table(columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> Markup:
    def row(tag: str, cells: Sequence[Any]) -> Markup:
        inside = (Markup("<{0}{1}>{2}</{0}>").format(tag, _LEFT, _text(cell)) for cell in cells)
        return Markup("<tr>{}</tr>").format(Markup().join(inside))

    body = Markup().join(row("td", cells) for cells in rows)
    return Markup("<table><thead>{}</thead><tbody>{}</tbody></table>").format(row("th", columns), body)


def _pictures(figures: Iterable[Figure]) -> Markup:
    frame = Markup(
        '<figure style="margin:0;max-width:100%;overflow-x:auto">{}<figcaption>{}</figcaption></figure>'
    )
    inside = Markup().join(frame.format(svg(figure), _text(figure.caption)) for figure in figures)
    return Markup('<div style="display:flex;flex-wrap:wrap;gap:1em">{}</div>').format(inside)


def _states(label: str, states: dict[str, State]) -> Markup:
    shown = {name for state in states.values() for name in state._summary()}
    names = [name for name in ("rho", "w", "v", "q", "lanes") if name in shown]
    rows = ([key, *(getattr(state, name) for name in names)] for key, state in states.items())
    return _table([label, *(name.replace("rho", "ρ") for name in names)], rows)


def _junction(solution: Solution) -> Markup:
    roads = {f"{k} {'in' if k <= solution.n else 'out'}": s for k, s in enumerate(solution.states, 1)}
    fault = _line(f"Against Def. 3.2, {solution.fault}.") if solution.fault else Markup()
    return _states("road", roads) + _line("Γ = ", solution.gamma, ", h̄ = ", solution.hbar) + fault


@html_of.register
def _solution(solution: Solution) -> str:
    return _cell(_junction(solution))


@html_of.register
def _interaction(event: Interaction) -> str:
    wave, has_w = event.wave, "w" in event.wave._summary()
    drivers = (" and w = ", wave.w) if has_w else ()
    changes = {name: x for name, x in zip(_CHANGES, event.change, strict=True) if has_w or "w" not in name}
    return _cell(
        _line("The equilibrium:"),
        _junction(event.before),
        _line(f"After a wave on road {event.road + 1}, with ρ = ", wave.rho, *drivers, ":"),
        _junction(event.after),
        _table(list(changes), [list(changes.values())]),
    )


@html_of.register
def _wave(wave: Wave) -> str:
    speeds = (wave.slowest, " to ", wave.fastest) if wave.kind == "rarefaction" else (wave.slowest,)
    return _cell(
        _line(f"A {wave.kind} at speed ", *speeds), _states("", {"left": wave.left, "right": wave.right})
    )


@html_of.register
def _diagram(diagram: Diagram) -> str:
    spec = diagram.model.spec
    formula = f"V = {spec.velocity}" if spec.flux is None else f"Q = {spec.flux}"
    lanes = f"; one of {diagram.lanes} lanes is drawn" * (diagram.lanes != 1)
    warning = _line(f"Warning: {diagram.defect}.") if diagram.defect else Markup()
    return _cell(_line(f"{spec.name}: {formula}{lanes}"), _pictures(diagrams(spec).values()), warning)


@html_of.register
def _history(history: History) -> str:
    returning, roads = returning_waves(history), range(len(history.network.roads))
    busiest = sorted(roads, key=lambda road: -sum(front.road == road for front in history.fronts))
    shown = sorted(busiest[:_MOST_ROADS])
    counts = f"{counted(len(history.fronts), 'front')} and {counted(len(returning), 'returning wave')}"
    return _cell(
        _line(f"{counts}, up to t = ", history.time, "."),
        _line(f"The run {history.stopped.message}.") if history.stopped else Markup(),
        _pictures(space_time(history, road, strongest(returning)) for road in shown),
        _line(f"These are the {len(shown)} busiest of {len(roads)} roads.") * (len(shown) < len(roads)),
    )


def _verdicts(results: Sequence[Result]) -> Markup:
    def verdict(result: Result) -> Markup:
        colour, mark = _COLOURS.get(result.verdict, "inherit"), " (!)" * (not result.as_expected)
        return Markup('<b style="color:{}">{}</b>{}').format(colour, result.verdict, mark)

    def place(result: Result) -> str:
        shown = result._summary().items()
        return " ".join(str(x) for name, x in shown if name not in ("claim", "verdict", "w_range"))

    rows = ([r.claim, place(r), verdict(r), r.summary, r.witness or ""] for r in results)
    return _table(["claim", "on", "verdict", "why", "witness"], rows)


@html_of.register
def _result(result: Result) -> str:
    return _cell(_verdicts([result]))


@html_of.register
def _run(document: Document) -> str:
    results, run = document.results, document.run
    totals = ((sum(result.verdict == verdict for result in results), verdict) for verdict in VERDICTS)
    notes = [", ".join(f"{count} {verdict}" for count, verdict in totals if count) + "."]
    if len(results) > _MOST_ROWS:
        notes.append(f"These are {_MOST_ROWS} of them, the unexpected ones first.")
        results = sorted(results, key=lambda result: result.as_expected)[:_MOST_ROWS]
    notes += ["The run was interrupted."] * (not run.complete)
    notes += [f"Fault: {error.splitlines()[0]}." for error in run.errors]
    return _cell(_verdicts(results), _line(" ".join(notes)))
