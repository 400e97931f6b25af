"""From the lines of a passage to claims.

A line is a chain such as `a <= b == c`, and each link is one claim. `given` adds a hypothesis, and `C*` a
constant. Where a member of a printed chain is at fault, the next link starts again from the first member, so
that one slip is not counted twice.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from verify.claim import Claim
from verify.claims.appendix.vocabulary import DEFINITIONS, LABELS

_RELATION = re.compile(r" (<=|>=|==|<|>) ")
_NAME = re.compile(r"\w+")


class Doubt(NamedTuple):
    """A printed line with its correction. The engines decide both, and take no notice of the doubt."""

    printed: str
    corrected: str
    cause: str
    misprint: bool = False
    omitted: bool = False
    extends: str = ""
    """The id of the line that the printed one takes for granted, and the corrected one does without."""


def misprint(printed: str, corrected: str, cause: str) -> Doubt:
    return Doubt(printed, corrected, cause, misprint=True)


def omission(printed: str, corrected: str, cause: str) -> Doubt:
    return Doubt(printed, corrected, cause, omitted=True)


class Premise(NamedTuple):
    """A line from which later ones are derived. They get it as a hypothesis, so that it counts once."""

    id: str
    formula: str

    def gives(self, printed: str, without_it: str) -> Doubt:
        return Doubt(f"{printed} given {self.formula}", without_it, "", extends=f"appendix.{self.id}")


class Cell(NamedTuple):
    """Hypotheses, and the words that a title gives them. `favour` says what is granted to the authors."""

    hypotheses: tuple[str, ...]
    words: str = ""
    favour: str = ""

    def __and__(self, other: "Cell") -> "Cell":
        return Cell(
            tuple(dict.fromkeys(self.hypotheses + other.hypotheses)),
            ", ".join(filter(None, (self.words, other.words))),
            " ".join(filter(None, (self.favour, other.favour))),
        )


@dataclass(frozen=True)
class Passage:
    id: str
    place: str
    cell: Cell
    lines: Mapping[str, str | Doubt]
    cites: str = ""
    """The passage from which its estimates of w are drawn."""
    definitions: tuple[tuple[str, str], ...] = ()

    def claims(self) -> Iterator[Claim]:
        for key, line in self.lines.items():
            doubt = line if isinstance(line, Doubt) else Doubt(line, "", "")
            for claim in self._links(key, doubt.printed):
                yield replace(claim, cause=doubt.cause, misprint=doubt.misprint, omitted=doubt.omitted)
            for claim in self._links(key, doubt.corrected, ".corrected") if doubt.corrected else ():
                yield replace(
                    claim,
                    title=claim.title + (", extended" if doubt.extends else ", corrected"),
                    corrects=doubt.extends or f"appendix.{self.id}.{key}",
                )

    def _definitions_in(self, line: str) -> tuple[tuple[str, str], ...]:
        names = set(_NAME.findall(line))
        own = [pair for pair in self.definitions if pair[0] in names]
        names.update(name for _, formula in own for name in _NAME.findall(formula))
        return (*(pair for pair in DEFINITIONS if pair[0] in names), *own)

    def _links(self, key: str, line: str, suffix: str = "") -> Iterator[Claim]:
        chain, *given = line.split(" given ")
        parts, stem = _RELATION.split(chain), key.partition(".")[0]
        label, printed = LABELS.get(stem) or f"(A.{stem[1:]})", f"appendix.{self.id}.{key}"
        hypotheses = (*self.cell.hypotheses, *given)
        definitions = self._definitions_in(line)
        for k in range(0, len(parts) - 1, 2):
            lhs, relation, rhs = parts[k : k + 3]
            link = f".{k // 2 + 1}" if len(parts) > 3 else ""
            yield Claim(
                id=printed + suffix + link,
                title=f"{self.cell.words}: {label}",
                source=f"Appendix, {self.place}, {label}" + (f", link {link[1:]}" if link else ""),
                subject="interaction",
                lhs=lhs,
                relation=relation,
                rhs=rhs.removeprefix("C*"),
                constant=rhs.startswith("C*"),
                hypotheses=hypotheses,
                definitions=definitions,
                engines=("appendix",),
                readings=(1, 2, 3, 4, 5, 6) + (7,) * rhs.startswith("C*") + (8,) * stem.startswith("tv_q"),
                rests_on=(f"appendix.{self.cites}",) if self.cites and stem.startswith(("w", "tv_w")) else (),
                note=self.cell.favour,
            )
