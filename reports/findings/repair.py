"""What the run shows of the repairs: a narrower Thm. 5.3, and a weaker Prop. 5.13."""

from collections.abc import Iterator

from reports.blocks import Span
from reports.findings.groups import PROPERTIES
from reports.findings.phrases import Standing, on, outcome, with_verdict
from reports.findings.survey import Entry, Survey, weakest

_AMENDMENTS = (
    "In Thm. 5.3, assume that each outgoing load grows with each incoming flux (κ < 1) and, for TV_w, "
    "that the outgoing fluxes stay above a floor; and add a term in Δw to (P4)."
)


def _main(entries: list[Entry]) -> list[Entry]:
    return [entry for entry in entries if entry.column.in_paper and not entry.statement.variant]


def _worst(entries: list[Entry]) -> Entry:
    """A theorem of which only some parts are proved on a narrower range is not proved there."""
    found = weakest(entries)
    return next(iter(with_verdict("vacuous", entries)), found) if found.result.w_range else found


def repair(survey: Survey) -> Iterator[Standing]:
    theorem = _main([entry for name in PROPERTIES for entry in survey.under(f"repaired.{name}")])
    outgoing = _main(survey.under("repaired.returning_outgoing"))
    columns = dict.fromkeys(entry.column for entry in theorem)
    worst = [_worst([entry for entry in theorem if entry.column == column]) for column in columns]
    spans: list[Span] = [_AMENDMENTS, *_theorem(survey, theorem, worst)] if theorem else []
    if outgoing:
        words = outcome(outgoing, len({entry.column for entry in outgoing}))
        spans += [
            " In place of Prop. 5.13, ",
            weakest(outgoing).link("a bound by the change in w"),
            f" {words}.",
        ]
    if with_verdict("refuted", worst + outgoing):
        yield Standing("A proposed repair fails", tuple(spans), "refuted")
    elif spans:
        yield Standing("The repairs", tuple(spans))


def _theorem(survey: Survey, theorem: list[Entry], worst: list[Entry]) -> Iterator[Span]:
    for verdict in dict.fromkeys(entry.result.verdict for entry in worst):
        alike = with_verdict(verdict, worst)
        if verdict == "vacuous":
            yield from (
                " The amended theorem ",
                alike[0].link("says nothing"),
                f" about {on(alike)}, where its hypotheses fail.",
            )
        elif any(entry.result.w_range for entry in alike):
            places = "; ".join(f"on {entry.column}{entry.result.scope}" for entry in alike)
            yield from (" So amended, ", alike[0].link("the theorem"), f" is proved {places}.")
        else:
            yield from (" So amended, ", alike[0].link("the theorem"), f" {outcome(alike, len(worst))}.")
    if len({entry.result.claim.split(".")[1] for entry in theorem}) < len(PROPERTIES):
        yield " The run checked only part of it."
    for entry in with_verdict("refuted", _main(survey.under("transversal"))):
        is_told = any(other.result.w_range for other in worst if other.column == entry.column)
        for note in [] if is_told else entry.notes[:1]:
            yield f" On {entry.column}, {note.split('; ')[-1]}."
    if general := with_verdict("proved", _main(survey.under("lemma.junction.stability"))):
        yield from (" ", general[0].link("The lemma behind it"), f" is proved on {on(general)}.")
