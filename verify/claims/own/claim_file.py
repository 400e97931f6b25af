"""Claim files. A witness against a user's claim holds the same table, under `definition`."""

import re
from pathlib import Path
from typing import Any

from cases.fields import check_format, each, optional, required, table, text, word
from cases.formulas import read_definitions
from model.errors import InputError
from model.expression.syntax import COMPARISONS, Node, parse
from verify.claim import Claim

FORMAT = 1
KEYS = (
    "format",
    "id",
    "title",
    "statement",
    "hypotheses",
    "definitions",
    "subject",
    "variant",
    "source",
    "note",
)

_RELATION = re.compile(r"<=|>=|==|!=|[<>≤≥≠]")
_CONSTANT = Node("name", name="C")


def is_file_name(given: str) -> bool:
    """Whether a word that stands among claim ids names a file."""
    return given.lower().endswith((".toml", ".json")) or Path(given).name != given


def read_claim(data: object, default_id: str) -> Claim:
    """Not yet admitted. A file names no engine and no function, so it runs no code."""
    fields = table(data, KEYS)
    check_format(fields, FORMAT)
    lhs, relation, rhs, constant = required(fields, "statement", _statement)
    if isinstance(fields.get("hypotheses"), str):
        fields = fields | {"hypotheses": [fields["hypotheses"]]}
    variant = (optional(fields, "variant", word) or "").lower()
    return Claim(
        id=optional(fields, "id", word) or default_id,
        title=optional(fields, "title", text) or text(fields["statement"]),
        source=optional(fields, "source", text) or "a user's claim",
        subject=(optional(fields, "subject", word) or "interaction").lower(),
        lhs=lhs,
        relation=relation,
        rhs=rhs,
        constant=constant,
        hypotheses=each(fields, "hypotheses", text) if "hypotheses" in fields else (),
        definitions=optional(fields, "definitions", read_definitions) or (),
        variant="" if variant == "main" else variant,
        note=optional(fields, "note", text) or "",
    )


def claim_data(claim: Claim) -> dict[str, Any]:
    """What `read_claim` reads back."""
    lhs, rhs = (
        f"({_unbracketed(side)})" if parse(side).op == "if" else side for side in (claim.lhs, claim.rhs)
    )
    return {
        "title": claim.title,
        "subject": claim.subject,
        "variant": claim.variant or "main",
        "statement": f"{lhs} {claim.relation} " + (f"C * ({claim.rhs})" if claim.constant else rhs),
        "hypotheses": list(claim.hypotheses),
        "definitions": dict(claim.definitions),
    }


def _statement(value: object) -> tuple[str, str, str, bool]:
    statement = text(value)
    if re.search(r"(?<![<>=!])=(?!=)", statement):
        raise InputError("write == for an equation, and <= or >= for an inequality")
    tree = parse(statement)
    if tree.op not in COMPARISONS:
        raise InputError("expected one comparison, such as `d_gamma <= 2*dq`; conditions go under hypotheses")
    statement = _unbracketed(statement)
    sign = next(found for found in _RELATION.finditer(statement) if _depth(statement[: found.start()]) == 0)
    lhs, rhs, factor = statement[: sign.start()].strip(), statement[sign.end() :].strip(), tree.args[1]
    while factor.op in ("*", "/"):
        factor = factor.args[0]
    if factor != _CONSTANT or not (rest := re.fullmatch(r"C\s*(?:([*×·⋅])(.*)|(/.*))?", rhs, re.DOTALL)):
        return lhs, tree.op, rhs, False
    return lhs, tree.op, _unbracketed(rest[2].strip()) if rest[1] else f"1{rest[3] or ''}", True


def _depth(start: str) -> int:
    return start.count("(") - start.count(")")


def _unbracketed(formula: str) -> str:
    enclosed = formula.startswith("(") and all(
        _depth(formula[: found.end()]) for found in re.finditer(r"\)", formula[:-1])
    )
    return _unbracketed(formula[1:-1].strip()) if enclosed else formula
