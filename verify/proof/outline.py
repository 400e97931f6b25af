"""The steps of a derivation that a reader is shown: its conclusion, and those nearest to it."""

import re
from collections.abc import Mapping, Sequence
from functools import cache

from msgspec.structs import replace

from model.expression.syntax import parse
from reports.document import CONCLUSION, ProofStep

_MOST_STEPS = 14
_LONGEST = 200
"""A longer formula is no help to a reader, who has the step's name and its file."""
_BOOKKEEPING = re.compile(r"given( \w+)?|wave|size of the wave|signs|the sign of a \w+|equal factors .*")
_THE_PAPERS = ("hbar", "hbarh")


def outline(steps: Sequence[ProofStep], written_out: Mapping[str, str] = {}) -> list[ProofStep]:
    """Each step comes after those that it uses. A proof in one step has no outline.

    `written_out` has the abbreviations that the queries replace by their meanings.
    """
    if not steps:
        return []
    last = next((step for step in reversed(steps) if step.name.startswith(CONCLUSION)), steps[-1])
    telling = {step.file: step for step in steps if _is_telling(step)} | {last.file: last}
    nearest = [last.file]
    for file in nearest:  # it grows as it is read, breadth first
        nearest += [used for used in telling[file].uses if used in telling and used not in nearest]
    waiting, ordered = set(nearest[:_MOST_STEPS]), dict[str, ProofStep]()

    def place(file: str) -> None:
        if file in waiting:
            waiting.remove(file)
            for used in telling[file].uses:
                place(used)
            ordered[file] = telling[file]

    place(last.file)
    if len(ordered) < 2:
        return []
    meanings = {name: f"{name} == ({text})" for name, text in written_out.items()} | _meanings(steps)
    defined = set(_THE_PAPERS)
    return [
        replace(
            step,
            statement=step.statement if _is_readable(step.statement) else "",
            uses=tuple(file for file in step.uses if file in ordered),
            where=_first_used(step, meanings, defined),
        )
        for step in ordered.values()
    ]


@cache
def _is_readable(formula: str) -> bool:
    return 0 < len(formula) <= _LONGEST and not any(x.startswith("is_") for x in parse(formula).names())


def _is_telling(step: ProofStep) -> bool:
    """By its formula, or by a name that is a phrase."""
    return not _BOOKKEEPING.fullmatch(step.name) and (
        _is_readable(step.statement) or step.name.count(" ") > 2
    )


def _meanings(steps: Sequence[ProofStep]) -> dict[str, str]:
    """The abbreviations that mean one thing throughout."""
    found: dict[str, set[str]] = {}
    for text in {text for step in steps for text in step.where}:
        found.setdefault(text.partition(" == ")[0], set()).add(text)
    return {name: min(texts) for name, texts in found.items() if len(texts) == 1}


def _first_used(step: ProofStep, meanings: dict[str, str], defined: set[str]) -> tuple[str, ...]:
    """The definitions that no earlier step has needed. Their names are added to `defined`."""
    names, where = sorted(parse(step.statement).names()) if _is_readable(step.statement) else [], []
    for name in names:
        if name in meanings and name not in defined:
            defined.add(name)
            where.append(meanings[name])
            names += sorted(parse(meanings[name]).names())
    return tuple(where)
