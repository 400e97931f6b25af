"""Prove estimates in two layers: a junction lemma for every model, and this model's numbers."""

from collections.abc import Sequence
from fractions import Fraction

from model.errors import Undecided
from reports.document import Proof, Query
from verify.claim import Claim, by_variant
from verify.evidence import Evidence, Findings
from verify.job import Job, Task
from verify.lemmas.citing import CitingProver
from verify.lemmas.premises import premises
from verify.repair import link
from verify.repair.junction_lemma import Derivation, derive_all
from verify.repair.likeness import likeness
from verify.repair.routes import explicit, route_of
from verify.repair.slopes import certificate, constant
from verify.repair.vocabulary import TRANSVERSAL
from verify.smt.prover import Unproved

APRSOM_ONLY = True

_ENGINE = "z3"
_JUNCTION = {
    "": "All priorities and all entries of A are positive (reading 7).",
    "zeros": "All priorities are positive, and each outgoing road has a feeder, as §4 assumes.",
}


def plan(job: Job, claims: Sequence[Claim]) -> list[Task]:
    routed = [claim for claim in claims if route_of(claim, job.shape)]
    return [
        Task(
            f"junction lemma {variant}".strip(),
            _prove,
            job,
            group,
            cost=3,
        )
        for variant, group in by_variant(routed).items()
    ]


def _prove(job: Job, claims: Sequence[Claim]) -> Findings:
    prover, evidence, ready = CitingProver(job), [], []
    for claim in claims:
        try:
            _check_model(prover, claim)
            ready.append(claim)
        except Undecided as error:
            if TRANSVERSAL not in claim.hypotheses:  # the engine `transversality` speaks for those
                evidence.append(Evidence(claim=claim.id, engine=_ENGINE, note=str(error)))
    derivations = prover.in_general(derive_all, job.shape, tuple(ready)) if ready else []
    for claim, derivation in zip(ready, derivations, strict=True):
        try:
            if isinstance(derivation, str):
                raise Undecided(derivation)
            evidence.append(Evidence(claim=claim.id, engine=_ENGINE, proof=_proof(prover, claim, derivation)))
        except (Undecided, Unproved) as error:
            evidence.append(Evidence(claim=claim.id, engine=_ENGINE, note=str(error)))
    return prover.findings(evidence)


def _explicit(claim: Claim, job: Job) -> tuple[Claim, str]:
    route = route_of(claim, job.shape)
    assert route is not None
    return explicit(claim, route, job.shape), route.constant if claim.constant else ""


def _check_model(prover: CitingProver, claim: Claim) -> None:
    premises(prover)
    if TRANSVERSAL in _explicit(claim, prover.job)[0].hypotheses and constant(prover.job.model, "kappa") >= 1:
        raise Undecided("the junction lemma gives this claim for a transversal model only")


def _number(prover: CitingProver, name: str) -> tuple[Fraction, list[Query]]:
    if name == "N":
        return prover.about_model(likeness)
    return constant(prover.job.model, name), prover.about_model(certificate, name)


def _proof(prover: CitingProver, claim: Claim, derivation: Derivation) -> Proof:
    known, (stated, factor) = premises(prover), _explicit(claim, prover.job)
    numbers = {name: _number(prover, name) for name in derivation.numbers}
    bounds = [query for _, queries in numbers.values() for query in queries]
    return Proof(
        engine=_ENGINE,
        method=f"z3, for all A and p: {stated.text}",
        hypotheses=[_JUNCTION.get(claim.variant, _JUNCTION[""])],
        constants=({"C": factor} if factor else {})
        | dict(reversed(stated.definitions))
        | {name: str(value) for name, (value, _) in numbers.items()},
        pen_and_paper=[*known.pen_and_paper, *derivation.pen_and_paper],
        queries=[*known.queries, *bounds, *prover.in_general(link.roads), *derivation.queries],
    )
