"""Weigh the evidence about one claim. The baseline has no say here."""

import json
from collections.abc import Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from msgspec.structs import replace

from reports.document import Proof, Search, Verdict
from reports.solutions import apart, fault_in
from verify.judge.evidence import Evidence, Narrowing

REAL_AND_PURE = "in real arithmetic, with the function assumed pure"
STOPPED = ". The proof stopped: "


class Weighing(NamedTuple):
    verdict: Verdict
    summary: str
    witness: dict[str, Any] | None = None
    worst_witness: dict[str, Any] | None = None
    proof: Proof | None = None
    conflict: bool = False
    narrowing: Narrowing | None = None

    @property
    def is_open(self) -> bool:
        return not (self.witness or self.proof)


def _complexity(witness: dict[str, Any]) -> tuple[bool, int]:
    """One exact point is easier to check than a family, and short numbers than long ones."""
    return "family" in witness, len(json.dumps({key: x for key, x in witness.items() if key != "sides"}))


def _excess(witness: dict[str, Any]) -> float:
    sides = witness["sides"]
    return abs(float(sides["lhs"]["decimal"]) - float(sides["rhs"]["decimal"]))


def accepted(piece: Evidence, evidence: Sequence[Evidence]) -> Evidence | None:
    """The piece, if its proof counts: it has an undisputed certificate, and any example that it awaits."""
    proof = piece.proof
    if proof is None or not (proof.queries or proof.lemmas or proof.constants):
        return None
    if any(query.cross_check == "disagrees" for query in proof.queries):
        return None
    if not piece.awaits_example:
        return piece
    example = next((other.example for other in evidence if other.example), None)
    return (example and replace(piece, proof=replace(proof, example=example))) or None


def weigh(evidence: Sequence[Evidence], finished: bool = True) -> Weighing:
    """Unless its engines have `finished`, a claim that is not decided has not survived them."""
    whole = _on_whole_range([piece for piece in evidence if not piece.narrowing], finished)
    for piece in evidence if whole.verdict == "vacuous" else ():
        if piece.narrowing and (counted := accepted(piece, evidence)) and counted.proof:
            summary = "for w in [{}, {}]: ".format(*piece.narrowing.w_range) + counted.proof.method
            return Weighing("proved", summary, proof=counted.proof, narrowing=piece.narrowing)
    return whole


def _on_whole_range(evidence: Sequence[Evidence], finished: bool) -> Weighing:
    witnesses = [w for piece in evidence for w in (piece.witness, piece.worst_witness) if w]
    proved = next(filter(None, (accepted(piece, evidence) for piece in evidence)), None)
    searches = [piece.search for piece in evidence if piece.search and piece.search.cases]
    if witnesses and proved and not proved.is_idealised:
        reason = f"the engines disagree: {proved.engine} has a proof, and there is a confirmed witness"
        return Weighing("undecided", reason, witnesses[0], proof=proved.proof, conflict=True)
    if witnesses:
        simplest, worst = min(witnesses, key=_complexity), max(witnesses, key=_excess)
        return Weighing("refuted", _refutation(simplest), simplest, None if worst == simplest else worst)
    if proved and proved.proof:
        if proved.vacuous and searches:
            reason = (
                f"the engines disagree: {proved.engine} finds it vacuous, and a search met its hypotheses"
            )
            return Weighing("undecided", reason, proof=proved.proof, conflict=True)
        return Weighing("vacuous" if proved.vacuous else "proved", proved.proof.method, proof=proved.proof)
    if not finished:
        return Weighing("undecided", "the run was interrupted before its engines finished")
    if lead := next((piece.open_lead for piece in evidence if piece.open_lead), None):
        return Weighing("undecided", lead)
    if searches:
        obstacle = next((f"{STOPPED}{piece.obstacle}" for piece in evidence if piece.obstacle), "")
        return Weighing("survived", _survival(searches) + obstacle)
    reasons = dict.fromkeys(piece.note for piece in evidence if piece.note)
    if any(piece.search for piece in evidence):
        reasons["no case was found on which the claim says anything"] = None
    return Weighing("undecided", "; ".join(reasons) or "no engine applies")


def _refutation(witness: dict[str, Any]) -> str:
    if failure := witness.get("answer", {}).get("failure"):
        return str(failure)
    lhs, rhs = apart(*(Decimal(witness["sides"][side]["decimal"]) for side in ("lhs", "rhs")))
    sides = f"left side {lhs}, right side {rhs}{fault_in(witness)}"
    return f"the ratio is unbounded along a family; at one member, {sides}" if "family" in witness else sides


def _survival(searches: Sequence[Search]) -> str:
    cases = sum(search.cases for search in searches)
    cells = len({cell for search in searches for cell in search.cells})
    ratios = [search.worst_ratio for search in searches if search.worst_ratio is not None]
    worst = f"; worst ratio {max(ratios):.4g}" if ratios else ""
    return f"not proved; no violation in {cases:,} cases from {cells} cells{worst}"
