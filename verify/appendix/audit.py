"""Decide lines of the appendix on one model: search, then prove what stands, then climb on what is left."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property, partial

import numpy as np

from cases.batch.space import Space
from model.batch.arrays import places
from model.batch.polynomial import array_diagram
from reports.document import Proof, Query
from verify.appendix import facts
from verify.appendix.climb import climb, reach
from verify.appendix.grounds import Grounds, grounds
from verify.appendix.proofs import shared_proofs
from verify.appendix.survey import CLEAR, ENGINE, Survey, random_points
from verify.appendix.terms import cell_of
from verify.appendix.witnesses import Witnesses
from verify.claim import Claim
from verify.evidence import Evidence, Findings
from verify.job import Job
from verify.lemmas.standing import EXISTENCE
from verify.search.hunt import Trial
from verify.smt.prover import Prover
from verify.subjects import Case

_POINTS = 60_000
"""In a default run. No profile takes fewer than half: a climb for each missed violation would cost more."""
_MOST_POINTS = 300_000
_ASCENTS = 16
"""In any profile, since a climb ends at its first success. Each climb that fails halves it."""
_LEADS = 4
_ROBUST = 0.05


class Audit:
    def __init__(self, job: Job, claims: Sequence[Claim]) -> None:
        self.job, self.claims = job, claims
        diagram, space = array_diagram(job.model), Space(job.shape)
        dearness = max(1, round(diagram.cost / 4))  # 1 for a model with closed forms
        count = min(max(job.profile.scaled(_POINTS), _POINTS // 2), _MOST_POINTS) // dearness
        self._ascents = _ASCENTS // dearness
        self.survey = Survey(diagram, space, random_points(space, self._rng("survey"), count))
        self.witnesses, self.prover, self.proofs = Witnesses(job, claims), Prover(job), shared_proofs(job)
        self._focused: dict[tuple[str, ...], Survey] = {}

    def findings(self) -> Findings:
        self._follow_leads()
        evidence = [self._decide(claim) for claim in self.claims]
        own, shared = self.prover.findings(evidence), self.proofs.prover.findings(evidence)
        faults = [f"{self.job.model.name}: {self._grounds.lacking}"] * self._grounds.is_fault
        errors = [*faults, *own.errors, *shared.errors]
        return Findings(evidence=evidence, files=own.files | shared.files, errors=errors)

    def _rng(self, purpose: str) -> np.random.Generator:
        return np.random.default_rng(self.job.seed_for(ENGINE, purpose))

    @cached_property
    def _grounds(self) -> Grounds:
        return grounds(self.prover, self.survey)

    def _follow_leads(self) -> None:
        """The rarest violation goes first, and of its leads, the one that violates most other claims."""
        leads, robustness = {}, {}
        for claim in self.claims:
            excess = self.survey.excess(claim)
            if (excess > CLEAR).any():
                leads[claim] = excess > CLEAR
                robustness[claim] = np.minimum(excess[leads[claim]] / _ROBUST, 1)
        for claim in sorted(leads, key=lambda claim: len(robustness[claim])):
            if claim.id not in self.witnesses.found:
                cases = places(leads[claim])
                suspects = [c for c in leads if c.id not in self.witnesses.found and not c.constant]
                shared = 0 if claim.constant else sum(leads[c][cases].astype(int) for c in suspects)
                merit = shared + robustness[claim] - self.survey.oddity(cases)
                best = cases[np.argsort(-merit, kind="stable")[:_LEADS]]
                self.witnesses.refute(claim, self.survey.trials(best), suspects)

    def _survey_of(self, claim: Claim) -> Survey:
        """The common survey, unless that all but misses a cell which the facts allow."""
        cell, allowed = cell_of(claim), self.proofs.allowed(claim)
        if cell not in self._focused and (allowed is None or allowed.answer == "sat"):
            self._focused[cell] = reach(cell, self.survey, self._rng(" and ".join(cell)))
        return self._focused.get(cell, self.survey)

    def _decide(self, claim: Claim) -> Evidence:
        found = claim.id in self.witnesses.found
        survey = self.survey if found else self._survey_of(claim)
        evidence = Evidence(claim=claim.id, engine=ENGINE, search=survey.search(claim))
        if not found and survey is not self.survey:
            excess = survey.excess(claim)
            self.witnesses.refute(claim, survey.trials(places(excess > CLEAR)[:_LEADS]))
        if claim.id not in self.witnesses.found:
            if derivation := self._derivation(claim):
                return self._credit(claim, evidence, *derivation)
            self._pursue(claim)
        evidence.witness = self.witnesses.found.get(claim.id)
        if not evidence.witness:
            evidence.open_lead = self.witnesses.open_leads.get(claim.id, "")
            evidence.note = self._grounds.lacking or "z3 did not derive it from the facts about APRSOM"
        return evidence

    def _derivation(self, claim: Claim) -> tuple[Query, tuple[Query, ...], str] | None:
        """Whether the facts allow the hypotheses, the proof, and the capacity if it needs that."""
        allowed = self.proofs.allowed(claim)
        if allowed is None:
            return None
        if allowed.answer == "unsat":
            return allowed, (), ""
        for capacity in dict.fromkeys(("", self._grounds.capacity)):
            if queries := self.proofs.prove(claim, capacity):
                return allowed, queries, capacity
        return None

    def _credit(
        self, claim: Claim, evidence: Evidence, allowed: Query, queries: tuple[Query, ...], capacity: str
    ) -> Evidence:
        """A derivation counts if the model has the grounds for it, and a case meets the hypotheses."""
        vacuous = allowed.answer == "unsat"
        if self._grounds.lacking:
            evidence.note = self._grounds.lacking
        elif vacuous or (example := self.witnesses.example(claim, partial(self._plainest, claim))):
            evidence.vacuous, evidence.note = vacuous, "" if vacuous else _in_words(example or {})
            evidence.proof = Proof(
                engine=ENGINE,
                method="z3: no such wave reaches the junction" if vacuous else "z3, from facts about APRSOM",
                hypotheses=[facts.SETTING, *[f"No flux is above Qmax(wR) ≤ {capacity}."] * bool(capacity)],
                constants={"C": "1"} if claim.constant else {},
                pen_and_paper=[EXISTENCE, facts.DEFINED, *facts.SOLVER],
                queries=[allowed, *queries, *self._grounds.queries],
            )
        else:
            evidence.note = "it follows from the facts, but no exact case was found that meets its hypotheses"
        return evidence

    def _plainest(self, claim: Claim) -> Iterator[Trial]:
        """Equal w comes first, since it keeps the exact numbers small."""
        survey = self._survey_of(claim)
        met = survey.meeting(cell_of(claim))
        merit = (met["w1"] == met["w2"]) - survey.oddity(met.cases)
        return survey.trials(met.cases[np.argsort(-merit, kind="stable")[:_LEADS]])

    def _pursue(self, claim: Claim) -> None:
        witnesses = self.witnesses
        if claim.constant:
            witnesses.refute_at_a_tangency(claim)
        if claim.id not in witnesses.found and not witnesses.open_leads.get(claim.id):
            witnesses.refute(claim, climb(claim, self._survey_of(claim), self._ascents, self._rng(claim.id)))
            if claim.id not in witnesses.found:
                self._ascents = max(1, self._ascents // 2)


def _in_words(case: Case) -> str:
    def state(road: dict[str, Fraction]) -> str:
        return ", ".join(f"{name} = {road[key]}" for key, name in (("rho", "ρ"), ("w", "w")) if key in road)

    roads, wave = "; ".join(map(state, case["incoming"] + case["outgoing"])), case["wave"]
    (p1, _), ((a31, _), (a32, _)) = case["junction"]["priority"], case["junction"]["distribution"]
    return (
        f"Its hypotheses hold exactly for p1 = {p1}, a31 = {a31}, a32 = {a32}, the equilibrium to which"
        f" ({roads}) relaxes, and the wave {state(wave)} on road {wave['road']}."
    )
