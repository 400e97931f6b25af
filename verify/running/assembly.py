"""Gather the findings of all tasks into the result document and the files beside it."""

from collections import defaultdict
from typing import Any

from cases.model_file import model_data
from model.shape import Shape
from reports.document import Document, Proof, Result, Run, Statement, encode_in_lines
from reports.text import file_name
from verify.claim import Claim
from verify.job import Job
from verify.judge.evidence import Evidence, Findings
from verify.judge.verdicts import weigh
from verify.running.advice import advised
from verify.running.baseline import Baseline, column, column_parts
from verify.running.engines import derive
from verify.running.planning import Plan
from verify.solvers.registry import tolerance_of


def assemble(
    plan: Plan, finished: dict[int, Findings], baseline: Baseline, run: Run
) -> tuple[Document, dict[str, bytes]]:
    """Findings are taken in the order of the plan, so the order in which tasks ended leaves no trace."""
    evidence: dict[Job, dict[str, list[Evidence]]] = defaultdict(lambda: defaultdict(list))
    document = Document(run=run, results=[])
    files: dict[str, bytes] = {}
    derived: dict[Job, dict[str, list[tuple[str, str]]]] = defaultdict(dict)
    waiting: dict[Job, set[str]] = defaultdict(set)
    lemmas: dict[str, Proof] = {}
    for place, (task, *_) in enumerate(plan.stages):
        if place not in finished:
            waiting[task.job] |= {claim.id for claim in task.claims if task.function is not derive}
            continue
        findings, pieces = finished[place], evidence[task.job]
        for piece in findings.evidence:
            pieces[piece.claim].append(piece)
        files |= {path: text.encode() for path, text in findings.files.items()}
        derived[task.job] |= findings.derived
        lemmas |= findings.lemmas
        document.studies += findings.studies
        run.errors += findings.errors
    statements = {}
    for job, claims in plan.claims.items():
        document.models[job.model.name] = model_data(job.model)
        pieces, constants, unfinished = evidence[job], derived[job], waiting[job]  # a job hashes slowly
        for claim in claims:
            statements[claim.id, job.shape] = claim
            result = _result(claim, job, pieces[claim.id], claim.id not in unfinished, files, run)
            result.derived = result.derived or constants.get(claim.id, [])
            baseline.compare(result)
            document.results.append(result)
    document.claims = [_statement(claim, shape) for (_, shape), claim in statements.items()]
    _settle_causes(document)
    proofs = [result.proof for result in document.results if result.proof]
    document.lemmas = {title: lemmas[title] for proof in proofs for title in proof.lemmas}
    cited = {query.file for proof in (*proofs, *document.lemmas.values()) for query in proof.queries}
    return document, {
        path: text for path, text in files.items() if path in cited or not path.startswith("smt/")
    }


def _settle_causes(document: Document) -> None:
    """A refuted statement keeps a cause only if all of its witnesses show that one."""
    shown: dict[tuple[str, str], set[str]] = defaultdict(set)
    for result in document.results:
        if result.cause is not None:
            shown[result.claim, result.shape].add(result.cause)
    for statement in document.claims:
        if causes := shown[statement.id, statement.shape]:
            statement.cause = min(causes) if len(causes) == 1 else ""


def _statement(claim: Claim, shape: Shape) -> Statement:
    shown = {key: getattr(claim, key) for key in Statement.__struct_fields__ if key != "shape"}
    lists: dict[str, Any] = {key: list(value) for key, value in shown.items() if isinstance(value, tuple)}
    return Statement(shape=str(shape), **(shown | lists))


def _result(
    claim: Claim, job: Job, evidence: list[Evidence], finished: bool, files: dict[str, bytes], run: Run
) -> Result:
    weighing = weigh(evidence, finished)
    result = Result(
        claim=claim.id,
        model=job.model.name,
        verdict=weighing.verdict,
        witness=None,
        shape=str(job.shape),
        solver=job.solver,
        tolerance=(tolerance := tolerance_of(job.solver)),
        summary=(advised(weighing.summary, job) if weighing.verdict == "undecided" else weighing.summary)
        + (f" (the solver works in floats; tolerance {tolerance:g})" if tolerance else ""),
        cause=weighing.witness["sides"].get("cause", "") if weighing.witness else None,
        refuted_by=list(dict.fromkeys(piece.engine for piece in evidence if piece.witness)),
        proof=weighing.proof,
        searches=[piece.search for piece in evidence if piece.search],
        notes=list(dict.fromkeys(piece.note for piece in evidence if piece.note)),
    )
    if weighing.narrowing:
        result.w_range, result.derived = weighing.narrowing
        result.searches = []  # they were of the whole range, where no case meets the hypotheses

    def keep(witness: dict[str, Any] | None, suffix: str) -> str | None:
        if witness is None:
            return None
        folder = "/".join(map(file_name, column_parts(result)))
        path = f"witnesses/{folder}/{file_name(claim.id)}{suffix}.json"
        files[path] = encode_in_lines(witness)
        return path

    result.witness, result.worst_witness = keep(weighing.witness, ""), keep(weighing.worst_witness, "-worst")
    if weighing.conflict:
        run.errors.append(f"{claim.id} on {column(result)}: {weighing.summary}")
    return result
