"""The part of the paper that a claim belongs to."""

import re

from reports.document import Statement

HYPOTHESES, SOLVER, TRANSVERSAL, REPAIRED, OWN = "H1–H6", "Def. 3.2", "Transversal", "Repairs", "Your claims"
NEEDED, NODE, VARIATION, TILTED = "Half repairs", "Node models", "TV bound", "Tilted solver"
ABSTRACT = "Abstract"
PROPERTIES = ("P1", "P2", "P3", "P4")

_BY_STEM = {"solver": SOLVER, "transversal": TRANSVERSAL, "repaired": REPAIRED, "needed": NEEDED}
_SECTIONS = {"2": "Lemmas of §2", "3": "Lemmas of §3", "4": "Lemmas of §4", "A": "Prop. A.1"}
_ORDER = (
    OWN,
    "P1",
    "P2",
    "P3",
    "P4",
    "Prop. 5",
    "Lemma 5",
    "Remark",
    VARIATION,
    ABSTRACT,
    REPAIRED,
    TRANSVERSAL,
    NEEDED,
    TILTED,
    NODE,
    HYPOTHESES,
)


def rank(group: str) -> tuple[int, str]:
    """What a reader looks for first comes first, and the appendix last."""
    later = len(_ORDER) + 1 if group.startswith(("Appendix", "Case")) else len(_ORDER)
    return next((k for k, start in enumerate(_ORDER) if group.startswith(start)), later), group


def under(claim: str, prefix: str) -> bool:
    """`P2.tv_q` is under `P2`, and `H1` under `H`."""
    return claim.startswith(prefix) and (
        claim[len(prefix) :][:1] in ("", ".") or (prefix.isalpha() and claim[len(prefix)].isdigit())
    )


def group_of(statement: Statement) -> str:
    """A node of the graph. The matrix has a section for each."""
    stem, _, rest = statement.id.partition(".")
    if stem == "appendix":
        return f"Case {rest[0]}" if re.match(r"[ABC]\d", rest) else "Appendix set-up"
    if re.fullmatch(r"H\d", stem):
        return HYPOTHESES
    if re.fullmatch(r"P\d\w*", stem):
        return stem[:2]
    if statement.id.startswith("lemma.junction."):
        return REPAIRED
    if stem == "lemma":
        section = re.search(r"§(\d)|([\dA])\.\d", statement.source)
        return _SECTIONS.get(section[section.lastindex or 0] if section else "", "Other lemmas")
    if stem == "node" and statement.source == "a requirement of node models":
        return NODE
    if stem == "existence" and statement.subject == "ripple":
        return VARIATION
    if stem == "tilted" and statement.source.endswith("for the tilted solver"):
        return TILTED
    if stem == "abstract" and statement.source == ABSTRACT:
        return ABSTRACT
    if stem == "returning":
        return re.sub(r"(\d\.\d+).*", r"\1", statement.source)
    return _BY_STEM.get(stem, OWN)


def is_printed(statement: Statement, group: str) -> bool:
    """Whether the paper says this: it is no hypothesis on the model, no correction and no variant."""
    other_reading = re.match(r"P\d_", statement.id)
    ours = statement.corrects or statement.variant or other_reading or statement.source.endswith("sharpened")
    unprinted = (HYPOTHESES, TRANSVERSAL, REPAIRED, NEEDED, NODE, VARIATION, TILTED, OWN)
    return not ours and group not in unprinted
