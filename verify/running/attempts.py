"""Run one task within its budget. One that fails or is cut short leaves its open claims undecided."""

import traceback
from collections.abc import Iterable
from contextlib import suppress

from model.budget import OutOfTime, within
from model.errors import Undecided, in_words
from verify.claims.catalogue import for_model
from verify.job import Job
from verify.judge.evidence import Evidence, Findings
from verify.running.task import Task
from verify.search import salvage

OUT_OF_TIME = "ran out of time"


def attempt(task: Task) -> Findings:
    with salvage.collected() as witnesses:
        try:
            return within(task.budget, _findings, task)
        except OutOfTime:
            findings = out_of_time(task)
        except Exception as error:
            is_expected = isinstance(error, ArithmeticError)
            findings = failed(task, in_words(error), "" if is_expected else traceback.format_exc())
    findings.evidence += witnesses
    return findings


def _findings(task: Task) -> Findings:
    findings = task.run()
    for claim in (claim for claim in task.claims if claim.derive and not findings.errors):
        with suppress(Undecided):  # the engine has said so itself
            definitions = for_model(claim, task.job.model).definitions
            findings.derived[claim.id] = list(definitions[: len(definitions) - len(claim.definitions)])
    return findings


def failed(task: Task, reason: str, details: str = "") -> Findings:
    """The `details` follow the first line of the fault, for whoever is to mend it."""
    message = f"task {task.name!r} on {task.job.model.name} failed: {reason}"
    return _left_open(Findings(), task.name, (claim.id for claim in task.claims), message, details)


def out_of_time(task: Task, how: str = "") -> Findings:
    return cut_short(Findings(), task.name, task.job, (claim.id for claim in task.claims), how)


def cut_short(findings: Findings, name: str, job: Job, claims: Iterable[str], how: str = "") -> Findings:
    """It is a fault of the run: a faster machine may get further, so no baseline or journal may keep it."""
    how = how or f"its budget is {job.budget:g} s of CPU time"
    return _left_open(findings, name, claims, f"task {name!r} on {job.model.name} {OUT_OF_TIME}: {how}")


def _left_open(
    findings: Findings, name: str, claims: Iterable[str], message: str, details: str = ""
) -> Findings:
    """An open lead bars `survived`, whatever the other searches have seen."""
    findings.evidence += [Evidence(claim=c, engine=name, open_lead=message, note=message) for c in claims]
    findings.errors.append(f"{message}\n{details}".rstrip())
    return findings
