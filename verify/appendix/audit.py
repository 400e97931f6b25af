"""Decide lines of the appendix on one model: search, then prove what stands, then climb on what is left."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from itertools import islice

from model.errors import Undecided
from model.flux.choice import diagram_of, rigorous_numbers
from model.numbers.simplest import simplest_near
from reports.document import Proof, Query
from verify.appendix import facts
from verify.appendix.proofs import shared_proofs
from verify.appendix.survey import ENGINE, Survey
from verify.appendix.tangency import tangent_families
from verify.appendix.witnesses import Witnesses
from verify.claim import Claim
from verify.claims.appendix.cells import FLOWING
from verify.evidence import Evidence, Findings
from verify.job import Job
from verify.lemmas.standing import standing
from verify.smt.prover import Prover, Unproved
from verify.subjects import Case

_LEADS = 3
_FAMILIES = 4


class Audit:
    def __init__(self, job: Job, claims: Sequence[Claim]) -> None:
        self.job, self.claims = job, claims
        self.survey, self.witnesses = Survey(job), Witnesses(job, claims)
        self.prover, self.proofs = Prover(job), shared_proofs(job)
        self.errors: list[str] = []

    def findings(self) -> Findings:
        for claim in self.claims:
            allowed = self.proofs.allowed(claim)
            self.survey.inside(claim, seek=not allowed or allowed.answer == "sat")
        self._follow_leads()
        evidence = [self._decide(claim) for claim in self.claims]
        own, shared = self.prover.findings(evidence), self.proofs.prover.findings(evidence)
        errors = [*self.errors, *own.errors, *shared.errors]
        return Findings(evidence=evidence, files=own.files | shared.files, errors=errors)

    def _follow_leads(self) -> None:
        """Of a claim's leads, the one that violates most other claims goes first."""
        leads = {claim: found for claim in self.claims if (found := self.survey.leads(claim))}
        suspects = [claim for claim in leads if not claim.constant]
        for claim in sorted(leads, key=lambda claim: len(leads[claim])):
            if claim.id not in self.witnesses.found:
                unrefuted = [c for c in suspects if c.id not in self.witnesses.found]
                ranked = sorted(leads[claim], key=lambda s: -sum(s in leads[c] for c in unrefuted))
                self.witnesses.refute(claim, ranked[:_LEADS], unrefuted)

    def _decide(self, claim: Claim) -> Evidence:
        evidence, found = Evidence(claim=claim.id, engine=ENGINE), self.witnesses.found
        if claim.id not in found:
            self._prove(claim, evidence)
        if claim.id not in found and not evidence.proof and not evidence.note:
            evidence.note = "the facts about APRSOM do not imply it, or z3 ran out of budget"
            if not (claim.constant and self._refuted_at_a_tangency(claim)):
                self.witnesses.refute(claim, islice(self.survey.climb(claim), 2 * _LEADS))
        evidence.witness, evidence.search = found.get(claim.id), self.survey.search(claim)
        if evidence.witness:
            evidence.note = ""
        else:
            evidence.open_lead = self.witnesses.open_leads.get(claim.id, "")
        return evidence

    def _refuted_at_a_tangency(self, claim: Claim) -> bool:
        families = islice(tangent_families(self.job.model), _FAMILIES)
        return any(self.witnesses.certify(claim, family) for family in families)

    def _prove(self, claim: Claim, evidence: Evidence) -> None:
        """Leaves a proof, or a note of why one that z3 found does not count, or neither."""
        allowed = self.proofs.allowed(claim)
        if allowed is None:
            return
        vacuous, capacity = allowed.answer == "unsat", ""
        queries = () if vacuous else self.proofs.prove(claim)
        if queries is None:
            capacity = self._capacity
            queries = self.proofs.prove(claim, capacity)
        if queries is None:
            return
        if isinstance(self._standing, str):
            evidence.note = f"it follows under H1-H6, which are not shown for this model: {self._standing}"
        elif not vacuous and not (example := self._example(claim)):
            evidence.note = "it follows from the facts, but no case was found that meets its hypotheses"
        else:
            evidence.proof = _proof([*self._standing, allowed, *queries], vacuous, capacity)
            evidence.vacuous = vacuous
            evidence.note = "" if vacuous else f"Its hypotheses hold exactly at {example}."
            if claim.constant:
                evidence.proof.constants = {"C": "1"}

    def _example(self, claim: Claim) -> str:
        """Equal w comes first, since it keeps the exact numbers small."""
        samples = sorted(self.survey.inside(claim)[:20], key=lambda sample: not sample.meets("w1 == w2"))
        case = self.witnesses.example(claim, samples[:_LEADS])
        return _in_words(case) if case else ""

    @cached_property
    def _capacity(self) -> str:
        """A fraction that is shown to be at least Qmax(wR)."""
        diagram = diagram_of(self.job.model, rigorous_numbers(self.job.model))
        top = diagram.q_max(diagram.w_high)
        bound = top if isinstance(top, Fraction) else simplest_near(1.01 * float(top), 0.005)
        assert diagram.numbers.compare(top, diagram.numbers.number(bound)) <= 0
        return str(bound)

    @cached_property
    def _standing(self) -> list[Query] | str:
        """The proof that the model meets H1-H6, if no sample breaks a fact; or why there is none."""
        try:
            queries = standing(self.prover)
        except (Unproved, Undecided) as error:
            return str(error)
        flowing = [sample for sample in self.survey.samples if all(map(sample.meets, FLOWING.hypotheses))]
        for fact in (*facts.FACTS, *facts.capacity(self._capacity)):
            if broken := next((sample for sample in flowing if not sample.meets(fact)), None):
                reason = f"the fact {fact!r} fails in floats at {_in_words(broken.case())}"
                self.errors.append(f"the appendix's proofs are withheld on {self.job.model.name}: {reason}")
                return reason
        return queries


def _in_words(case: Case) -> str:
    def state(road: dict[str, Fraction]) -> str:
        return ", ".join(f"{name} = {road[key]}" for key, name in (("rho", "ρ"), ("w", "w")) if key in road)

    roads = "; ".join(map(state, case["incoming"] + case["outgoing"]))
    rule, wave = case["junction"], case["wave"]
    shares = (
        f"p1 = {rule['priority'][0]}, a31 = {rule['distribution'][0][0]}, a32 = {rule['distribution'][1][0]}"
    )
    return f"{shares}, the equilibrium of ({roads}), and the wave {state(wave)} on road {wave['road']}"


def _proof(queries: list[Query], vacuous: bool, capacity: str) -> Proof:
    return Proof(
        engine=ENGINE,
        method="z3: no wave reaches the junction in this cell"
        if vacuous
        else "z3, from the facts about APRSOM",
        hypotheses=[f"No flux is above Qmax(wR) ≤ {capacity}."] if capacity else [],
        pen_and_paper=[*facts.SOLVER],
        queries=queries,
    )
