"""The first screen: what this run's verdicts mean for the paper's two theorems, in plain words."""

from collections.abc import Iterator

from reports.blocks import Span, joined
from reports.findings.groups import HYPOTHESES, NODE, OWN, PROPERTIES, VARIATION
from reports.findings.phrases import Standing, links, outcome, with_verdict
from reports.findings.repair import repair
from reports.findings.survey import FAULTS, Entry, Survey, faults, tally, tally_text, weakest
from reports.text import counted, listed

CITED_BY_EXISTENCE = ("Prop. 5.10", "Prop. 5.12", "Prop. 5.13")


def standings(survey: Survey) -> list[Standing]:
    """A run says nothing of what it did not check."""
    parts = (_properties, _existence, _variation, repair, _rest, _models, _node, _beyond, _own)
    return [standing for part in parts for standing in part(survey)]


def _theorem_entries(survey: Survey) -> list[Entry]:
    return [entry for name in PROPERTIES for entry in survey.under(name) if entry.about_paper]


def _within_hypotheses(survey: Survey, entries: list[Entry]) -> list[Entry]:
    return [entry for entry in entries if entry.column.model not in survey.outside]


def _properties(survey: Survey) -> Iterator[Standing]:
    entries = _theorem_entries(survey)
    if not entries:
        return
    refuted = with_verdict("refuted", entries)
    spans: list[Span] = ["It says that APRSOM has the properties (P1) to (P4) at a 2 × 2 junction."]
    for name in PROPERTIES:
        own = [entry for entry in entries if entry.group == name]
        if own:
            spans += _property(name, own, len({entry.column for entry in entries}))
        else:
            spans.append(f" ({name}) was not checked.")
    if other := with_verdict("refuted", [e for e in survey.under("P1_own_w") if e.column.in_paper]):
        spans += [" (P1) fails under ", other[0].link("another reading"), "."]
    if not refuted:
        yield Standing("Thm. 5.3 is not refuted by this run", tuple(spans))
    elif not _within_hypotheses(survey, refuted):
        spans.append(" That does not contradict the paper, which assumes (H1) to (H6).")
        yield Standing("Thm. 5.3 does not carry over to a model that breaks its hypotheses", tuple(spans))
    else:
        shown = with_verdict("proved", survey.groups.get(HYPOTHESES, []))
        if not any(sum(h.column == entry.column for h in shown) == 6 for entry in refuted):
            spans.append(" This takes (H1) to (H6) as given; the run has not proved them.")
        yield Standing("Thm. 5.3 is false as stated", tuple(spans), "refuted")


def _property(name: str, entries: list[Entry], columns: int) -> Iterator[Span]:
    """(P4) is judged first on single fronts, which are all that wave-front tracking needs."""
    first = [entry for entry in entries if not entry.is_joint] or entries
    scope = ", for single fronts" * (name == "P4" and not first[0].is_joint)
    yield from (" ", weakest(first).link(f"({name})"), f" {outcome(first, columns)}{scope}.")
    lost = {entry.column for entry in with_verdict("refuted", first)}
    if joint := [entry for entry in with_verdict("refuted", entries) if entry.column not in lost]:
        yield from (
            " If a ρ-wave and a w-wave may arrive as one jump, ",
            joint[0].link("it"),
            f" {outcome(joint, columns)}.",
        )


def _existence(survey: Survey) -> Iterator[Standing]:
    cited = [
        entry for name in CITED_BY_EXISTENCE for entry in survey.groups.get(name, ()) if entry.about_paper
    ]
    properties = _theorem_entries(survey)
    if not cited and not properties:
        return
    spans: list[Span] = ["It says that a solver with (P1) to (P4) gives a solution of the Cauchy problem."]
    gaps = {entry.group: entry for entry in _within_hypotheses(survey, with_verdict("refuted", cited))[::-1]}
    if gaps:
        names = joined((entry.link(name) for name, entry in gaps.items()), " and ")
        spans += [" Its proof uses ", *names, f", which {'is' if len(gaps) == 1 else 'are'} false."]
    elif cited:
        spans.append(f" Of the claims on returning waves that its proof cites: {tally_text(cited)}.")
    else:
        spans.append(" The propositions on returning waves that its proof cites were not checked.")
    lost = _within_hypotheses(survey, with_verdict("refuted", properties))
    if lost:
        spans.append(
            " (P2) to (P4) are its hypotheses. That APRSOM does not meet them all is no fault of this "
            "theorem, but it leaves Cor. 6.2, existence for APRSOM, without a proof."
        )
    spans.append(" The theorem may still be true." if gaps else " No run decides the theorem itself.")
    but = ", but its proof has a gap" if gaps else ", but does not apply to APRSOM" if lost else ""
    yield Standing(f"Thm. 6.1 is not refuted{but}", tuple(spans))


def _variation(survey: Survey) -> Iterator[Standing]:
    bound, floor = (
        [entry for entry in survey.under(claim) if entry.column.in_paper and entry.group == VARIATION]
        for claim in ("existence.tv_bound", "existence.tv_above_floor")
    )
    spans: list[Span] = []
    for entries, opening, name in (
        (bound, "The ", "bound on the variation in terms of that of the data"),
        (floor, "With the flux kept above a floor, ", "the bound"),
    ):
        if entries:
            spans += [opening, weakest(entries).link(name), f" {outcome(entries, len(entries))}. "]
    if _within_hypotheses(survey, with_verdict("refuted", bound + floor)):
        spans.append(
            "N weak ripples leave N times a fixed amount, for every N. Front tracking with APRSOM thus lacks "
            "the bound by which Cor. 6.2 builds its solution. That no solution exists is not shown."
        )
        yield Standing("The bound that Cor. 6.2 needs is false", tuple(spans), "refuted")
    elif spans:
        yield Standing("The bound that Cor. 6.2 needs is not refuted under (H1) to (H6)", tuple(spans))


def _rest(survey: Survey) -> Iterator[Standing]:
    printed = [entry for entry in survey.entries if entry.about_paper]
    if not printed:
        return
    found, places = faults(_within_hypotheses(survey, printed)), {entry.place for entry in printed}
    text = "A numbered statement or a line of the appendix counts once, however many claims it is checked by."
    if apart := faults(printed).total() - found.total():
        text += f" Left out, since refuted only on a model that breaks a hypothesis: {apart}."
    if claims := [entry for entry in printed if entry.fault != "omitted"]:
        text += (
            f" The claims as printed, each with its weakest verdict over the models: {tally_text(claims)}."
        )
    groups = {name: [e for e in group if e.about_paper] for name, group in survey.groups.items()}
    whole = [name for name, group in groups.items() if set(tally(group)) - {"vacuous"} == {"proved"}]
    if whole:
        text += f" Nothing is left open in {listed(whole)}."
    mends = [mend for entry in with_verdict("refuted", printed) for mend in survey.corrections(entry)]
    if mends:
        text += f" Amendments of the refuted ones: {tally_text(mends)}."
    counts = ", ".join(counted(found[fault], noun) for fault, noun in FAULTS.items())
    yield Standing(f"Of {counted(len(places), 'statement')} checked: {counts}", text)


def _models(survey: Survey) -> Iterator[Standing]:
    broken: dict[str, list[Entry]] = {}
    for entry in with_verdict("refuted", survey.groups.get(HYPOTHESES, [])):
        broken.setdefault(entry.column.model, []).append(entry)
    for model, entries in broken.items():
        line = (
            *links(entries),
            " fails. So a counterexample on this model alone is not held against the paper.",
        )
        yield Standing(f"{model} breaks a hypothesis of the paper", line)


def _node(survey: Survey) -> Iterator[Standing]:
    plain = [e for e in survey.groups.get(NODE, ()) if e.column.in_paper and not e.statement.variant]
    if plain:
        yield _plain("APRSOM and the requirements of node models", plain)


def _beyond(survey: Survey) -> Iterator[Standing]:
    """Other solvers, other shapes and variants. The paper makes no claim about them."""
    settings: dict[str, list[Entry]] = {}
    for entry in survey.entries:
        (_, shape, solver), variant = entry.column, entry.statement.variant
        if (variant or not entry.column.in_paper) and entry.group not in (HYPOTHESES, OWN):
            name = "APRSOM" if solver == "aprsom" else f"The solver {solver}"
            name += f" at {shape.replace('x', ' × ')}" * (shape != "2x2")
            name += {"": "", "zeros": ", zeros in A", "lanes": ", unequal roads"}.get(
                variant, f", {variant} mode"
            )
            settings.setdefault(name, []).append(entry)
    for name, entries in settings.items():
        yield _plain(name, entries)


def _own(survey: Survey) -> Iterator[Standing]:
    if OWN in survey.groups:
        yield _plain(OWN, survey.groups[OWN])


def _plain(name: str, entries: list[Entry]) -> Standing:
    refuted = with_verdict("refuted", entries)
    line = ("Refuted: ", *links(refuted), ".") if refuted else "None is refuted."
    return Standing(f"{name}: {tally_text(entries)}", line, "refuted" if refuted else None)
