"""Run a task on a user's solver: whichever engine meets a failure, `solver.answers` gets the witness."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any, NamedTuple

from cases.scenario import scenario_data
from model.errors import Undecided
from model.flux.diagram import State
from model.junction import Junction
from model.numbers.rounded import FLOAT
from model.numbers.simplest import as_exact
from verify.claim import Claim
from verify.claims.protocol import ANSWERS, ANSWERS_ON_LANES, is_answers
from verify.job import Job
from verify.judge.evidence import Evidence, Findings
from verify.judge.witness import Counterexample, NotConfirmed, certify
from verify.running.task import Task
from verify.search.pursuit import Pursuit
from verify.solvers.answers import NoAnswer
from verify.solvers.calling import Lost
from verify.solvers.foreign import ForeignSolver
from verify.solvers.registry import adopt
from verify.subjects import Case, Setting

ENGINE = "watchdog"


class _Failure(NamedTuple):
    junction: Junction
    data: Sequence[State]
    error: NoAnswer

    def cases(self) -> Iterator[Case]:
        """In short fractions, then as the very floats that the solver saw."""
        for exact in (as_exact, Fraction):
            pairs = [(exact(s.rho), exact(s.w)) for s in self.data]
            yield scenario_data(self.junction, pairs, [s.lanes for s in self.data])

    @property
    def claim(self) -> Claim:
        return ANSWERS if all(state.lanes == 1 for state in self.data) else ANSWERS_ON_LANES


class _Abandoned(BaseException):
    """Ends a task at the solver's first hang. Hypothesis and the engines let it through."""


@dataclass(frozen=True)
class _Work:
    """What the task was to do. `--resume` goes by its `repr`, and forgets an edited solver."""

    digest: str
    arguments: tuple[Any, ...]
    function: Callable[..., Findings] = field(repr=False)
    solver: ForeignSolver = field(repr=False)


def guarded(task: Task, solver: ForeignSolver) -> Task:
    work = _Work(solver.code.digest, task.arguments, task.function, solver)
    return replace(task, function=_run, arguments=(work,))


def _run(job: Job, claims: Sequence[Claim], work: _Work) -> Findings:
    adopt(solver := work.solver)
    failures: list[_Failure] = []

    def watch(junction: Junction, data: Sequence[State], error: NoAnswer) -> None:
        if isinstance(error, Lost) or not failures:
            failures.append(_Failure(junction, data, error))
        if isinstance(error, Lost):
            raise _Abandoned

    with solver.watched(watch):
        try:
            findings = work.function(job, claims, *work.arguments)
        except (_Abandoned, NoAnswer):
            reason = f"a search was given up: {failures[-1].error}"
            findings = Findings(
                evidence=[Evidence(claim=c.id, engine=ENGINE, open_lead=reason) for c in claims]
            )
        if not failures:
            return findings
        witness, lost = None, isinstance(failures[-1].error, Lost)
        known = any(piece.witness for piece in findings.evidence if piece.claim == failures[0].claim.id)
        if not (lost or known) and failures[0].junction.shape == job.shape:
            with suppress(_Abandoned):
                (pursuit := Pursuit(failures[0].claim, job)).refute(failures[0].cases())
                witness = pursuit.witness
    failure = failures[-1]
    doubt = ""
    if lost and failure.junction.shape == job.shape:
        witness, doubt = _unshrunk(failure, job), f"{failure.error}, but did not do so again"
    note = f"cases without an answer are not counted; on the first, {failures[0].error}"
    findings.evidence += [Evidence(claim=c.id, engine=ENGINE, note=note) for c in claims if not is_answers(c)]
    seen = f"at a {failure.junction.shape} junction, {failure.error}"
    findings.evidence.append(
        Evidence(claim=failure.claim.id, engine=ENGINE, witness=witness, open_lead=doubt, note=seen)
    )
    return findings


def _unshrunk(failure: _Failure, job: Job) -> dict[str, Any] | None:
    """Shrinking would cost a hang for each step."""
    for case in failure.cases():
        with suppress(NotConfirmed, Undecided):
            return certify(
                failure.claim, Counterexample(case), Setting(job.model, FLOAT, job.solver), job.shape
            )
    return None
