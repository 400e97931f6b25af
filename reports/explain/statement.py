"""A claim in the paper's notation, with the model and the readings that it rests on."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from cases.model_file import find_model
from model.errors import InputError
from model.expression.syntax import parse
from model.flux.spec import BUILT_IN, ModelSpec
from reports.blocks import Block, Folded, Formula, Items, Line, Link, Span, joined
from reports.document import Statement
from reports.findings.survey import MEANINGS, Entry
from reports.readings import READINGS
from reports.text import counted, listed, sentence

_SCOPES = {
    "interaction": "For each equilibrium, and each wave that reaches the junction",
    "junction": "For all data at the junction",
    "answer": "For all data at the junction",
    "returning": "For each returning wave",
    "encounter": "For each meeting on a road of just two fronts, of which the one ahead is a ρ-wave, that "
    "leaves a ρ-wave",
    "ripple": "For each ripple of density on one incoming road, with constant data on the others",
    "emission": "For each w-wave that leaves the junction",
}
_JUNCTIONS = {
    "": "All priorities and all entries of A are positive, and the priorities adapt.",
    "strict": "All priorities and all entries of A are positive, and the priorities are strict.",
    "zeros": "All priorities are positive and adapt, and A may have zeros.",
    "lanes": "All priorities and all entries of A are positive, and the priorities adapt.",
}
_WAVES = "A wave counts only if all of it moves toward the junction, so on an outgoing road it keeps w."
_NOTATION = {
    "interaction": "Plain letters are values at the equilibrium, a tilde marks the state behind the wave, "
    "and a hat the solution after it has arrived. Δq and Δw are the jumps across the wave; any other Δ is "
    "after minus before.",
    "junction": "Plain letters are the data, and a hat marks the solution. The distance between two "
    "solutions is the sum of |Δρ| + |Δw| over the roads. f is a flux as the solver gives it: on a road, "
    "or with two indices, as for α, on a turn.",
    "returning": "The signs − and + mark the left and the right state of the wave. δQ is the change that it "
    "brings to the flux next to the junction: δ₋Q on an incoming road, δ₊Q on an outgoing one.",
}


def inequality(statement: Statement) -> Formula:
    factor = "C*" if statement.constant else ""
    return Formula(f"({statement.lhs}) {statement.relation} {factor}({statement.rhs})")


def claim_blocks(entry: Entry, notation: bool = True) -> Iterator[Block]:
    """Without `notation`, what all claims on its subject share is left to `notation_items`."""
    statement = entry.statement
    scope = _SCOPES.get(statement.subject, "For all values")
    opening = (
        f"There is a constant C such that, {scope[0].lower()}{scope[1:]}" if statement.constant else scope
    )
    hypotheses = joined(map(Formula, statement.hypotheses), ";\u2003")
    yield (opening, ", given ", *hypotheses, ":") if hypotheses else f"{opening}:"
    yield inequality(statement)
    if definitions := needed_definitions(entry):
        equations = (Formula(f"{name} == ({formula})") for name, formula in definitions)
        yield "where ", *joined(equations, ";\u2003"), "."
    if junction := junction_text(statement):
        yield junction + f" {_WAVES}" * (notation and statement.subject == "interaction")
    if statement.variant == "lanes":
        yield "Each road may have any number k of lanes. Its flux is then k·Q(ρ/k, w), with ρ over all lanes."
    if remarks := " ".join(filter(None, (_NOTATION.get(statement.subject, "") * notation, statement.note))):
        yield remarks


def junction_text(statement: Statement) -> str:
    """What the claim assumes of A and p."""
    if statement.subject == "interaction":
        return _JUNCTIONS.get(statement.variant, _JUNCTIONS[""])
    return _JUNCTIONS[""] if statement.subject == "ripple" else ""


def notation_items() -> Items:
    return Items(
        [
            f"In a claim on an interaction. {_NOTATION['interaction']} {_WAVES}",
            f"In a claim on data at the junction. {_NOTATION['junction']}",
            f"In a claim on a returning wave. {_NOTATION['returning']}",
        ]
    )


def references(entry: Entry) -> Line:
    """In place of the readings, the notation and the model, which the index gives one after the other."""
    used = entry.statement.readings
    parts = ["the notation"] * (entry.statement.subject in _NOTATION)
    parts += [f"the model {entry.result.model}"] * (not entry.result.witness)
    readings = f"reading{'s' * (len(used) > 1)} {listed(map(str, used))}" * bool(used)
    start = "readings" if used else "notation" if entry.statement.subject in _NOTATION else "run"
    text = "; ".join(filter(None, (readings, listed(parts))))
    return ("See ", Link(text, f"index.html#{start}"), ".") if text else ()


def needed_definitions(entry: Entry) -> list[tuple[str, str]]:
    """Those that the claim uses, directly or through another."""
    statement, needed = entry.statement, list[tuple[str, str]]()
    definitions = [*entry.result.derived, *statement.definitions]
    # These are the texts that the page sets, so each is parsed once.
    used = set().union(
        *map(names_in, (inequality(statement).text, *statement.hypotheses) if definitions else ())
    )
    for name, formula in reversed(definitions):
        if name in used:
            needed.insert(0, (name, formula))
            used |= names_in(f"{name} == ({formula})")
    return needed


@lru_cache(maxsize=4096)
def names_in(formula: str) -> frozenset[str]:
    return parse(formula).names()


def model_spec(reference: Any) -> ModelSpec:
    """A report holds its models in full, and never opens a file that its data name."""
    if not isinstance(reference, dict) and reference not in BUILT_IN:
        raise InputError(f"{reference!r} is no built-in model", "model")
    return find_model(reference)


def model_line(reference: Any) -> Line:
    spec = model_spec(reference)
    low, high = spec.w_range
    state = "rho" if spec.first_order else "rho, w"
    formulas = [
        f"V({state}) == ({spec.velocity})" if spec.velocity else f"Q({state}) == ({spec.flux})",
        *([] if spec.first_order else [f"{low} <= w <= {high}"]),
        *([f"rho_max == ({spec.rho_max})"] if spec.rho_max else []),
        *(f"{name} == ({formula})" for name, formula in spec.definitions),
        *(f"{name} == {value}" for name, value in spec.parameters),
    ]
    parts: list[Span] = [Formula(formula, paper=False) for formula in formulas]
    return (
        f"The model is {spec.name}{', of first order' * spec.first_order}: ",
        *joined(parts, ";\u2003"),
        ".",
    )


def reading_blocks(statement: Statement) -> Iterator[Block]:
    if used := statement.readings:
        yield Folded(f"Readings of the paper that this uses: {listed(map(str, used))}", [reading_items(used)])


def reading_items(numbers: list[int]) -> Items:
    return Items([f"Reading {k}. {title}. {text}" for k, (title, text) in READINGS.items() if k in numbers])


def verdict_text(entry: Entry) -> str:
    statement, result = entry.statement, entry.result
    parts = [] if result.verdict == "refuted" else [MEANINGS[result.verdict]]
    if result.w_range:
        parts = ["true on this range of w, where the model is transversal; vacuous on its whole range"]
    if result.verdict in ("survived", "undecided"):
        parts = [result.summary]
    if result.verdict == "refuted":
        label = "usual cause, not checked against this witness" if result.cause is None else "known cause"
        parts += [f"{label}: {entry.cause}" if entry.cause and result.solver == "aprsom" else result.summary]
        parts += ["the paper omits this case; it is not counted as a false statement"] * statement.omitted
        parts += ["this is a misprint: the mend is local, and no conclusion changes"] * statement.misprint
    if result.proof and result.proof.pen_and_paper:
        parts.append(f"the proof includes {counted(len(result.proof.pen_and_paper), 'pen-and-paper step')}")
    if result.tolerance:
        parts.append(f"the solver works in floats, with a tolerance of {result.tolerance:g}")
    if result.expected not in (None, result.verdict):
        parts.append(f"the baseline expects {result.expected}")
    if result.new:
        parts.append("this result is newer than the baseline")
    return " ".join(sentence(part) for part in parts if part)
