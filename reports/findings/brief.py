"""What is false, why, and what to use: a few plain lines, each from the verdicts of this run alone."""

from collections.abc import Iterator
from typing import NamedTuple

from reports.blocks import Link, Span, joined
from reports.findings.groups import ABSTRACT, HYPOTHESES, NODE, OWN, PROPERTIES, TILTED, VARIATION
from reports.findings.phrases import links, on, with_verdict
from reports.findings.standing import CITED_BY_EXISTENCE
from reports.findings.survey import FAULTS, Column, Entry, Survey, faults
from reports.text import counted, listed, sentence

JUMP = "APRSOM is discontinuous"
"""How the cause begins that the judge gives to a witness of a jump."""
_MOST_CAUSES = 4
_MOST_CLAIMS = 4

Sentence = tuple[Span, ...]


class Point(NamedTuple):
    label: str
    sentences: list[Sentence]

    @property
    def texts(self) -> list[str]:
        return ["".join(s.text if isinstance(s, Link) else str(s) for s in line) for line in self.sentences]


def brief(survey: Survey) -> list[Point]:
    """A point on which the run shows nothing is left out."""
    points = (
        Point("What is false", [*_in_the_paper(survey), *_elsewhere(survey)]),
        Point("Why", list(_causes(survey))),
        Point("What to use", [*_tilted(survey), *_amendments(survey)]),
    )
    return [point for point in points if point.sentences]


def jumps(survey: Survey) -> list[Entry]:
    """The refutations whose witness was tested to be a jump of APRSOM."""
    refuted = with_verdict("refuted", survey.entries)
    return [entry for entry in refuted if (entry.result.cause or "").startswith(JUMP)]


def _against_paper(survey: Survey) -> list[Entry]:
    return [
        entry
        for entry in with_verdict("refuted", survey.entries)
        if (entry.about_paper or (entry.group == VARIATION and entry.column.in_paper))
        and entry.column.model not in survey.outside
    ]


def _among(entries: list[Entry], *groups: str) -> list[Entry]:
    return [entry for group in groups for entry in entries if entry.group == group]


def _in_the_paper(survey: Survey) -> Iterator[Sentence]:
    refuted = _against_paper(survey)
    if lost := _among(refuted, *PROPERTIES):
        first = {entry.group: entry for entry in sorted(lost, key=lambda entry: entry.is_joint)[::-1]}
        names = joined(first[name].link(f"({name})") for name in sorted(first))
        yield "Thm. 5.3 as stated: APRSOM lacks ", *names, f".{_proviso(survey, lost)}"
    for name in CITED_BY_EXISTENCE:
        for entry in _among(refuted, name)[:1]:
            yield entry.link(name), ", which the proof of Thm. 6.1 uses. That theorem is not refuted."
    for entry in _among(refuted, VARIATION)[:1]:
        yield "The ", entry.link("bound on the variation"), " that Cor. 6.2 needs."
    for entry in _among(refuted, ABSTRACT)[:1]:
        yield "The abstract's ", entry.link("maximal flow"), "."
    named = (*PROPERTIES, *CITED_BY_EXISTENCE, VARIATION, ABSTRACT)
    if rest := faults(entry for entry in refuted if entry.group not in named):
        counts = listed(counted(rest[fault], noun) for fault, noun in FAULTS.items() if rest[fault])
        yield (f"{'Elsewhere in' if _among(refuted, *named) else 'In'} the paper: {counts}.",)


def _proviso(survey: Survey, lost: list[Entry]) -> str:
    shown = with_verdict("proved", survey.groups.get(HYPOTHESES, []))
    is_shown = any(sum(h.column == entry.column for h in shown) == 6 for entry in lost)
    return "" if is_shown else " This takes (H1) to (H6) as given."


def _elsewhere(survey: Survey) -> Iterator[Sentence]:
    """What is refuted and not held against the paper. The report's own variations on it are left out."""
    told, places = set(_against_paper(survey)), dict[str, list[Entry]]()
    for entry in with_verdict("refuted", survey.entries):
        column = entry.column
        if entry.group == HYPOTHESES:
            places.setdefault(f"Of the paper's hypotheses, on {column.model}", []).append(entry)
        elif entry.group == OWN:
            places.setdefault("Of your claims", []).append(entry)
        elif column.solver != "aprsom":
            places.setdefault(f"For the solver {column.solver}", []).append(entry)
        elif not told:
            places.setdefault("For APRSOM, and not held against the paper", []).append(entry)
    for place, entries in places.items():
        if not (told and entries[0].group == HYPOTHESES):
            yield f"{place}: ", *links(entries, _MOST_CLAIMS), "."


def _causes(survey: Survey) -> Iterator[Sentence]:
    """Only a cause that was tested on a witness, and those of the main statements before any other."""
    against = _against_paper(survey)
    main = _among(against, *PROPERTIES, *CITED_BY_EXISTENCE, VARIATION)
    others = [entry for entry in with_verdict("refuted", survey.entries) if entry.group != HYPOTHESES]
    by_cause: dict[str, list[Entry]] = {}
    for entry in sorted(main or against or others, key=lambda entry: entry.is_joint):
        if entry.result.cause:
            by_cause.setdefault(entry.result.cause, []).append(entry)
    ordered = sorted(by_cause, key=lambda cause: not cause.startswith(JUMP))
    first = {entry.group: cause for cause in reversed(ordered) for entry in by_cause[cause]}
    chosen = sorted(ordered, key=lambda cause: cause not in first.values())[:_MOST_CAUSES]
    for cause in sorted(chosen, key=ordered.index):  # each statement gets one before any gets a second
        places = {_name(entry): entry for entry in by_cause[cause][::-1]}
        shown = [places[name].link(name) for name in sorted(places)[:_MOST_CLAIMS]]
        yield f"{sentence(cause)} See ", *joined(shown), "."
    if len(ordered) > _MOST_CAUSES:
        yield ("The report lists the other causes.",)


def _name(entry: Entry) -> str:
    if entry.group == VARIATION:
        return "the bound on the variation"
    if entry.about_paper and entry.group in PROPERTIES:
        return f"({entry.group})"
    return entry.group if entry.about_paper and entry.group in CITED_BY_EXISTENCE else entry.result.claim


def _wholly_proved(entries: list[Entry]) -> list[Entry]:
    """One for each column in which all of them are proved; one with a narrower range, if there is such."""
    columns: dict[Column, list[Entry]] = {}
    for entry in entries:
        columns.setdefault(entry.column, []).append(entry)
    whole = (own for own in columns.values() if with_verdict("proved", own) == own)
    return [max(own, key=lambda entry: bool(entry.result.scope)) for own in whole]


def _tilted(survey: Survey) -> Iterator[Sentence]:
    """A solver is advised where this run proved it continuous, and no verdict is taken from elsewhere."""
    asked = [e for e in survey.rows.get("node.continuity", ()) if e.group == NODE]
    proved = with_verdict("proved", asked)
    for solver in dict.fromkeys(entry.column.solver for entry in proved):
        own = [entry for entry in proved if entry.column.solver == solver]
        name = {"aprsom": "APRSOM", "tilted": "--solver tilted"}.get(solver, f"The solver {solver}")
        yield f"{name} is ", own[0].link("proved Lipschitz continuous"), f" on {_models(own)}."
    if estimates := _wholly_proved(survey.groups.get(TILTED, [])):
        checked = estimates[0].link("The estimates checked for tilted")
        yield checked, f", in place of Thm. 5.3, are proved on {_models(estimates)}."
    if jumps(survey) and not any(entry.column.solver == "tilted" for entry in asked):
        yield (
            "To simulate, try --solver tilted, which is built not to jump. This run did not check that. "
            "To do so: python -m verify check node.continuity --solver tilted",
        )


def _models(entries: list[Entry]) -> str:
    return listed(str(entry.column._replace(solver="aprsom")) for entry in entries)


def _amendments(survey: Survey) -> Iterator[Sentence]:
    def main(*prefixes: str) -> list[Entry]:
        entries = (entry for prefix in prefixes for entry in survey.under(prefix))
        return [entry for entry in entries if entry.column.in_paper and not entry.statement.variant]

    theorem = main(*(f"repaired.{name}" for name in PROPERTIES))
    if proved := _wholly_proved(theorem):
        places = listed(f"{entry.column}{entry.result.scope}" for entry in proved)
        yield (
            "In place of Thm. 5.3, ",
            proved[0].link("the repaired estimates"),
            ", for drivers who are alike enough (κ < 1) and, for TV_w, a flux above a floor. "
            f"Those checked are proved on {places}.",
        )
    if proved := with_verdict("proved", main("repaired.returning_outgoing")):
        bound = proved[0].link("a bound by the change in w")
        yield "In place of Prop. 5.13, ", bound, f", proved on {on(proved)}."
