"""Discharge proof obligations with z3, and keep the record that the report shows."""

import hashlib
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import replace
from typing import Any, Literal, TypeVar

from model.errors import Undecided
from model.flux.spec import ModelSpec
from reports.document import Proof, Query
from verify.job import Job
from verify.judge.evidence import Evidence, Findings, Known
from verify.proof.smt import term as smt
from verify.proof.smt.query import Answer, decide, second_opinion
from verify.proof.smt.term import Term, term

T = TypeVar("T")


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
        self._lemmas: dict[str, Proof] = {}
        self._done: dict[Hashable, Any] = {}

    def about(self, model: ModelSpec) -> "Prover":
        """For another model. Its files, lemmas and faults go into this one's findings."""
        other = Prover(replace(self.job, model=model))
        other._files, other._errors, other._lemmas = self._files, self._errors, self._lemmas
        return other

    def once(self, lemma: Callable[..., T], *arguments: Hashable) -> T:
        """`lemma(self, *arguments)`. It is worked out, or fails, once in a task."""
        if (lemma, arguments) not in self._done:
            try:
                self._done[lemma, arguments] = lemma(self, *arguments)
            except (Unproved, Undecided) as error:
                self._done[lemma, arguments] = error
        if isinstance(found := self._done[lemma, arguments], Exception):
            raise found.with_traceback(None)
        return found  # type: ignore[no-any-return]

    def shared(self, title: str, known: Known) -> Known:
        """Many proofs rest on this one, so they cite it by its title, and the report shows it once."""
        if any(query.cross_check == "disagrees" for query in known.queries):  # the judge sees only the title
            raise Undecided(f"z3 and cvc5 disagree on a step of the lemma: {title}")
        steps = {
            "pen_and_paper": list(known.theorems),
            "queries": list(known.queries),
            "lemmas": list(known.lemmas),
        }
        self._lemmas[title] = Proof(engine="z3", method=title, **steps)  # type: ignore[arg-type]
        return known._replace(queries=(), steps=(), lemmas=(*known.lemmas, title))

    def prove(self, name: str, hypotheses: Sequence[Any], goal: Any, **options: Any) -> list[Query]:
        """The hypotheses can be met, and imply the goal; else `Unproved`."""
        implied = self.impossible(name, [*hypotheses, smt.Not(goal)], **options)
        return [self.possible(f"{name}: the hypotheses can be met", hypotheses, **options), implied]

    def possible(self, name: str, formulas: Sequence[Any], **options: Any) -> Query:
        return self._expect("sat", name, self._decide(formulas, **options))

    def impossible(self, name: str, formulas: Sequence[Any], **options: Any) -> Query:
        return self._expect("unsat", name, self._decide(formulas, **options))

    def _decide(self, formulas: Sequence[Any], **options: Any) -> Answer:
        return self.once(_asked, tuple(map(term, formulas)), tuple(options.items()))

    def _expect(self, wanted: Literal["sat", "unsat"], name: str, answer: Answer) -> Query:
        if answer.status != wanted:
            raise Unproved(name, answer)
        path = f"smt/{hashlib.sha256(answer.script.encode()).hexdigest()[:16]}.smt2"
        self._files[path] = f"(set-info :status {wanted})\n{answer.script}"
        checked: Literal["agrees", "disagrees", "timeout"] | None = None
        if self.job.cross_check:
            opinion = second_opinion(answer.script)
            checked = "timeout" if opinion == "unknown" else "agrees" if opinion == wanted else "disagrees"
            if checked == "disagrees":
                self._errors.append(f"z3 says {wanted} and cvc5 says {opinion} to {path} ({name})")
        return Query(name=name, answer=wanted, file=path, cross_check=checked)

    def findings(self, evidence: Sequence[Evidence], derivations: Mapping[str, Known | str] = {}) -> Findings:
        """The evidence, with the files and the lemmas that it may cite."""
        found = Findings(evidence=list(evidence), derivations=dict(derivations), errors=self._errors)
        found.files, found.lemmas = self._files, self._lemmas
        return found


def _asked(prover: Prover, formulas: tuple[Term, ...], options: tuple[tuple[str, Any], ...]) -> Answer:
    return decide(formulas, prover.job.profile, **dict(options))
