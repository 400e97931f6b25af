"""Cut the claims of a run into tasks, and say which wait for which.

derive (once a run) ──→ decide (each model) ──→ last proof ──→ go further (each on what is open)
first look (each model) ─────────────────────↗
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import replace

from model.flux.choice import defect_of
from verify.claim import Claim
from verify.claims.catalogue import matches
from verify.claims.protocol import ANSWERS
from verify.job import Job
from verify.judge.evidence import Evidence, Findings
from verify.judge.verdicts import weigh
from verify.running.engines import ENGINES, LINES, decide, derive, go_further
from verify.running.task import Stage, Task
from verify.solvers.registry import APRSOM, foreign


def _grouped(claims: Iterable[Claim], key: Callable[[Claim], Hashable]) -> list[tuple[Claim, ...]]:
    groups = defaultdict(list)
    for claim in claims:
        groups[key(claim)].append(claim)
    return list(map(tuple, groups.values()))


def _kind(claim: Claim) -> tuple[str, str]:
    return claim.subject, claim.variant


def _ids(claims: Iterable[Claim]) -> set[str]:
    return {claim.id for claim in claims}


def _label(*words: object) -> str:
    return " ".join(map(str, filter(None, words)))


def _decline(job: Job, claims: Sequence[Claim], defect: str) -> Findings:
    return Findings(evidence=[Evidence(claim=claim.id, engine="planning", note=defect) for claim in claims])


def stages(chosen: Mapping[Job, Sequence[Claim]], allowed: Collection[str]) -> list[Stage]:
    """Each claim keeps only the engines that are to run on it."""
    found: list[Stage] = []
    work: dict[Job, list[Claim]] = {}
    for job, claims in chosen.items():
        names = {
            n
            for n, e in ENGINES.items()
            if (e.any_solver or job.solver == e.solver) and n in (allowed or ENGINES)
        }
        names |= set(ANSWERS.engines if foreign(job.solver) else ())
        if defect := defect_of(job.model):  # only H1 to H6 can be asked of such a model
            others = tuple(claim for claim in claims if not matches(claim.id, "H"))
            found.append(Stage(Task("the model's defect", _decline, job, others, (defect,), 0.1, "prove")))
            claims = [claim for claim in claims if claim not in others]
        work[job] = [
            replace(claim, engines=tuple(n for n in _engines(job, claim) if n in names)) for claim in claims
        ]

    def add(stage: Stage) -> int:
        found.append(stage)
        return len(found) - 1

    firsts = {job: [add(stage) for stage in _first_looks(job, claims)] for job, claims in work.items()}
    provable = {job: list(map(_for_provers, claims)) for job, claims in work.items()}
    derived: dict[tuple[object, str], int] = {}
    for shape in dict.fromkeys(job.shape for job in work):
        jobs = [job for job in work if job.shape == shape]
        every = dict.fromkeys(claim for job in jobs for claim in provable[job])
        for task in dict.fromkeys(
            task for claim in every for name in claim.engines for task in ENGINES[name].derive
        ):
            claims = [claim for claim in every if any(task in ENGINES[name].derive for name in claim.engines)]
            general = replace(jobs[0], solver=APRSOM)
            stage = Stage(Task(task, derive, general, tuple(claims), (task,), 12, "derive"))
            if task == LINES:
                looks = [
                    k for job in jobs for k in firsts[job] if "appendix" in found[k].task.claims[0].engines
                ]
                stage = stage._replace(needs=tuple(looks), prepare=_unless_refuted)
            derived[shape, task] = add(stage)
    for job, claims in work.items():
        before = list(firsts[job])
        for name in dict.fromkeys(n for claim in provable[job] for n in claim.engines if ENGINES[n].decide):
            own = tuple(claim for claim in provable[job] if name in claim.engines)
            needs = tuple(derived[job.shape, task] for task in ENGINES[name].derive)
            proofs = Task(name, decide, job, own, (name,), 5, "prove")
            before.append(add(Stage(proofs, needs, _with_derivations)))
        for name, engine in ENGINES.items():
            if engine.last_proof and (own := tuple(c for c in provable[job] if name in c.engines)):
                needs = tuple(k for k in before if _ids(own) & _ids(found[k].task.claims))
                proofs = Task(name, engine.last_proof, job, own, cost=8, role="prove")
                before.append(add(Stage(proofs, needs, _unless_decided)))
        for group in _grouped(claims, _kind):
            needs = tuple(
                k for k in before if any(_kind(claim) == _kind(group[0]) for claim in found[k].task.claims)
            )
            add(
                Stage(
                    Task(_label("search:", *_kind(group[0])), go_further, job, group, cost=6), needs, _if_open
                )
            )
    return found


def _engines(job: Job, claim: Claim) -> list[str]:
    return [*claim.engines, *(name for name, e in ENGINES.items() if e.joins and e.joins(job, claim))]


def _for_provers(claim: Claim) -> Claim:
    """A proof that takes all roads to be alike is never asked about a claim on unequal ones."""
    return replace(claim, engines=tuple(name for name in claim.engines if ENGINES[name].may_prove(claim)))


def _first_looks(job: Job, claims: Sequence[Claim]) -> Iterable[Stage]:
    """More effort in a screening means more tasks, each with a seed of its own, and not longer ones."""
    for name, engine in ENGINES.items():
        parts = max(1, round(job.profile.effort)) if name == "batch" else 1
        for group in (
            _grouped((claim for claim in claims if name in claim.engines), _kind) if engine.first else ()
        ):
            for part in range(1, parts + 1):
                label = _label(f"{name}:", *_kind(group[0]), parts > 1 and f"{part}/{parts}")
                yield Stage(Task(label, engine.first, job, group, (part, parts), engine.cost))  # type: ignore[arg-type]


def _unless_refuted(task: Task, earlier: list[Findings]) -> Task:
    """z3 can stall on a false line, so a line is left alone if every model has a witness against it."""
    refuted = [{piece.claim for piece in findings.evidence if piece.witness} for findings in earlier]
    return replace(task, claims=tuple(c for c in task.claims if not all(c.id in ids for ids in refuted)))


def _with_derivations(task: Task, earlier: list[Findings]) -> Task:
    derived = {c.id: [f.derivations.get(c.id) for f in earlier] for c in task.claims}
    claims = tuple(claim for claim in task.claims if None not in derived[claim.id])
    return replace(task, claims=claims, arguments=(*task.arguments, derived))


def _by_claim(earlier: list[Findings]) -> dict[str, list[Evidence]]:
    evidence = defaultdict(list)
    for piece in (piece for findings in earlier for piece in findings.evidence):
        evidence[piece.claim].append(piece)
    return evidence


def _unless_decided(task: Task, earlier: list[Findings]) -> Task:
    evidence = _by_claim(earlier)
    claims = tuple(
        claim for claim in task.claims if not any(x.witness or x.proof for x in evidence[claim.id])
    )
    return replace(task, claims=claims)


def _if_open(task: Task, earlier: list[Findings]) -> Task:
    evidence = _by_claim(earlier)
    verdicts = {c.id: weigh([x for x in evidence[c.id] if not x.is_idealised]) for c in task.claims}
    claims = tuple(claim for claim in task.claims if verdicts[claim.id].is_open and claim.engines)
    witnesses = [verdict.witness for verdict in verdicts.values() if verdict.witness]
    hints = [piece for claim in claims for piece in evidence[claim.id] if piece.leads or piece.awaits_example]
    return replace(task, claims=claims, arguments=(hints, witnesses))
