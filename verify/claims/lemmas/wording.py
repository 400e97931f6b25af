"""A short way to write a claim about a few states of one model."""

from dataclasses import replace
from typing import Any

from verify.claim import Claim


def lemma(name: str, title: str, source: str, statement: str, *hypotheses: str, **fields: Any) -> Claim:
    """`statement` is `lhs | relation | rhs`. One that needs H1 to H6 must have "H" in `rests_on`."""
    lhs, relation, rhs = (part.strip() for part in statement.split("|"))
    fields = {"rests_on": ("H",), "engines": ("pointwise",)} | fields
    return Claim(f"lemma.{name}", title, source, "point", lhs, relation, rhs, hypotheses, **fields)


def corrected(printed: Claim, title: str, **changes: Any) -> Claim:
    mended = replace(printed, id=f"{printed.id}.corrected", title=title, corrects=printed.id)
    return replace(replace(mended, cause="", misprint=False, note=""), **changes)


def iff(left: str, right: str) -> str:
    return f"1 if {left} else 0 | == | 1 if {right} else 0"


def states(*marks: str) -> tuple[str, ...]:
    """That (rho<mark>, w<mark>) is a state of the model, for each mark."""
    return tuple(f"admissible(rho{mark}, w{mark})" for mark in marks)


def chord(left: str, right: str, w: str) -> str:
    """The Rankine-Hugoniot speed between two densities."""
    return f"(Q({right}, {w}) - Q({left}, {w}))/({right} - {left})"
