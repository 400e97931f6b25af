"""Proofs of Def. 3.2 and (P1) for APRSOM: lemmas about one road, joined by a lemma about the junction."""

from collections.abc import Callable, Sequence

from model.errors import Undecided
from reports.document import Proof, Query
from verify.claim import Claim, by_variant
from verify.engines.junctions import DataSource, examples
from verify.evidence import Evidence, Findings
from verify.job import Job, Task
from verify.lemmas import junction_lemmas as junction
from verify.lemmas import late_mix, late_mix_search
from verify.lemmas import road_lemmas as road
from verify.lemmas.citing import CitingProver
from verify.lemmas.premises import premises
from verify.search.hunt import Hunt
from verify.smt.prover import Unproved

APRSOM_ONLY = True

_METHOD = "z3, for a general V and any p and A, on every path through the solver's code for one road"


class _LateMix(Exception):
    """The model may let a free answer be congested for drivers who come first."""


def plan(job: Job, claims: Sequence[Claim]) -> list[Task]:
    return [Task("proofs of Def. 3.2 and (P1)", _prove_all, job, tuple(claims), cost=2)]


def _prove_all(job: Job, claims: Sequence[Claim]) -> Findings:
    prover = CitingProver(job)
    evidence = [_prove(prover, claim) for claim in claims]
    left = [
        claim for claim, found in zip(claims, evidence, strict=True) if not (found.proof or found.witness)
    ]
    for variant, group in by_variant(left).items():
        hunt = Hunt(job, group)
        hunt.search(DataSource(job.shape, variant, "data without a proof"), examples(job))
        evidence += hunt.evidence()
    return prover.findings(evidence)


def _prove(prover: CitingProver, claim: Claim) -> Evidence:
    try:
        known = premises(prover)
        steps = [*known.pen_and_paper, junction.PATH, junction.STREAMS]
        queries = [*known.queries, *prover.in_general(road.one_more_stream)]
        queries += [query for side in (True, False) for query in prover.in_general(road.carries, side)]
        queries += _ARGUMENTS[claim.id.removesuffix(f".{claim.variant}")](prover, claim, steps)
    except _LateMix as error:
        return late_mix_search.search(claim, prover.job, f"no proof: {error}")
    except (Unproved, Undecided) as error:
        return Evidence(claim=claim.id, engine="z3", note=f"no proof: {error}")
    proof = Proof(engine="z3", method=f"{_METHOD}; {known.method}", queries=queries, pen_and_paper=steps)
    return Evidence(claim=claim.id, engine="z3", proof=proof)


def _balance(prover: CitingProver, claim: Claim, steps: list[str]) -> list[Query]:
    return prover.in_general(junction.balance, prover.job.shape, claim)


def _waves(prover: CitingProver, claim: Claim, steps: list[str]) -> list[Query]:
    return prover.in_general(road.waves_leave, claim.lhs == "wrong_waves_incoming")


def _consistency(prover: CitingProver, claim: Claim, steps: list[str]) -> list[Query]:
    shape, strict = prover.job.shape, claim.variant == "strict"
    mixing = shape.n > 1 and not strict
    return [
        *(_no_late_mix(prover, steps) if mixing else []),
        *prover.in_general(road.incoming_again),
        *prover.in_general(road.outgoing_again),
        *prover.in_general(late_mix.room_on_the_way, mixing),
        *prover.in_general(junction.same_stop_again, shape, strict),
    ]


def _no_late_mix(prover: CitingProver, steps: list[str]) -> list[Query]:
    try:
        return prover.about_model(late_mix.out_of_reach)
    except (Unproved, Undecided) as error:
        if not late_mix.sigma_ignores_w(prover.job):
            raise _LateMix(error) from None
    steps.append("V = f(ρ) g(w), so σ does not depend on w, and a free state is free for every lower w.")
    return []


def _p1(prover: CitingProver, claim: Claim, steps: list[str]) -> list[Query]:
    return [
        *prover.in_general(road.good_incoming),
        *prover.in_general(road.good_outgoing),
        *prover.in_general(junction.same_stop_on_good_data, prover.job.shape, claim.variant == "strict"),
    ]


_ARGUMENTS: dict[str, Callable[[CitingProver, Claim, list[str]], list[Query]]] = {
    "solver.conservation_rho": _balance,
    "solver.distribution": _balance,
    "solver.conservation_y": _balance,
    "solver.waves_incoming": _waves,
    "solver.waves_outgoing": _waves,
    "solver.consistency": _consistency,
    "P1": _p1,
}
