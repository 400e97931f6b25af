"""Discharge proof obligations with z3, and keep the record that the report shows."""

import hashlib
from collections.abc import Sequence
from typing import Any, Literal

import z3

from reports.document import Query
from verify.evidence import Evidence, Findings
from verify.job import Job
from verify.smt.query import Answer, decide, second_opinion


class Unproved(Exception):
    """An obligation failed. If `answer` is `sat`, its values are a lead and no more."""

    def __init__(self, name: str, answer: Answer) -> None:
        reasons = {"sat": "z3 has a counter-model", "unsat": "nothing meets the hypotheses"}
        super().__init__(f"{name}: {reasons.get(answer.status, 'z3 ran out of budget')}")
        self.answer = answer


class Prover:
    """One for each task. Options such as `share` and `tactic` are those of `decide`."""

    def __init__(self, job: Job) -> None:
        self.job = job
        self._files: dict[str, str] = {}
        self._errors: list[str] = []

    def prove(self, name: str, hypotheses: Sequence[Any], goal: Any, **options: Any) -> list[Query]:
        """The hypotheses can be met, and imply the goal; else `Unproved`."""
        implied = self.impossible(name, [*hypotheses, z3.Not(goal)], **options)
        return [self.possible(f"{name}: the hypotheses can be met", hypotheses, **options), implied]

    def possible(self, name: str, formulas: Sequence[Any], **options: Any) -> Query:
        return self._expect("sat", name, decide(formulas, self.job.profile, **options))

    def impossible(self, name: str, formulas: Sequence[Any], **options: Any) -> Query:
        return self._expect("unsat", name, decide(formulas, self.job.profile, **options))

    def _expect(self, wanted: Literal["sat", "unsat"], name: str, answer: Answer) -> Query:
        if answer.status != wanted:
            raise Unproved(name, answer)
        path = f"smt/{hashlib.sha256(answer.script.encode()).hexdigest()[:16]}.smt2"
        self._files[path] = f"(set-info :status {wanted})\n{answer.script}"
        query = Query(name=name, answer=wanted, file=path)
        if self.job.cross_check:
            opinion = second_opinion(answer.script)
            query.cross_check = (
                "timeout" if opinion == "unknown" else "agrees" if opinion == wanted else "disagrees"
            )
            if query.cross_check == "disagrees":
                self._errors.append(f"z3 says {wanted} and cvc5 says {opinion} to {path} ({name})")
        return query

    def findings(self, evidence: Sequence[Evidence]) -> Findings:
        """The evidence, with the files that its proofs cite."""
        cited = {query.file for piece in evidence if piece.proof for query in piece.proof.queries}
        files = {path: text for path, text in self._files.items() if path in cited}
        return Findings(evidence=list(evidence), files=files, errors=self._errors)
