"""The prover's side of a run on symbols: it starts the run, and has z3 decide again all that it relies on."""

import time
import uuid
from collections.abc import Callable, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import Any, NamedTuple

from cases.scenario import read_scenario
from model.errors import Undecided
from model.flux.choice import diagram_of, judging_numbers
from model.flux.spec import ModelSpec
from model.numbers.exact import EXACT
from verify.claim import Claim
from verify.judge.evidence import Known
from verify.proof.deduction import LINEAR, cited, together
from verify.proof.model.assumption_proofs import as_typed, well_defined
from verify.proof.smt import term as smt
from verify.proof.smt.prover import Prover, Unproved
from verify.proof.smt.query import NLSAT, time_outs
from verify.proof.symbolic.exploration import Exploration, explore
from verify.proof.symbolic.facts import LEMMAS
from verify.proof.symbolic.messages import Closing, Report, Request
from verify.proof.symbolic.nlsat import TACTIC
from verify.proof.symbolic.unknowns import OF_THIS_MODEL
from verify.sandbox import Stopped, TimedOut
from verify.solvers.flows import flows_of
from verify.solvers.foreign import in_sandbox
from verify.solvers.registry import foreign, load_solver

_AT_A_TIME = 16
_TRIES = (
    (TACTIC, 10_000),
    (LINEAR, 200_000),
    (NLSAT, 100_000),
    (f"{TACTIC}-in-order", 100_000),
    ("", 1_000_000),
)
"""Tactics, with their budgets for one path."""
_AGREEMENT = Fraction(1, 10**30)
_STALLED = "the run on symbols stalled, in z3 or in compiled code"
_PATIENCE = 0.8
"""The share that the run may take of the time that a worker allows a task, by the clock."""


class Grounds(NamedTuple):
    known: Known
    samples: int
    """On so many cases the solver gave the answer that its path has."""
    is_general: bool
    """It does not use the model's own formulas."""


class SymbolicRun:
    """One for each task, so that its claims share their paths and their queries."""

    def __init__(self, prover: Prover) -> None:
        self.prover, self.job, solver = prover, prover.job, foreign(prover.job.solver)
        self._code = (solver.source, solver.code) if solver else None
        seconds = max(3 * self.job.budget, 0 if self.job.profile.budget else self.job.profile.task_seconds)
        self._token, self._end = uuid.uuid4().hex, time.monotonic() + _PATIENCE * seconds
        self._closed: dict[smt.Term, Known] = {}
        self._stalls = 0
        self._compared: dict[str, int] = {}

    def follow(self, claim: Claim) -> Report:
        return self._ask(Exploration.follow, claim)  # type: ignore[no-any-return]

    def grounds(self, claim: Claim, report: Report) -> Grounds:
        """For a run that left no path open. `Undecided` or `Unproved` unless all is borne out."""
        mode = "strict" if claim.variant == "strict" else "adaptive"
        if report.calls_solver and not self._compared.get(mode):
            self._compared[mode] = self._compare(mode)
        titles = report.shortcuts.union(*(closing.grounds for closing in report.closings))
        parts = [cited(self.prover, [LEMMAS[title].at() for title in sorted(titles - {OF_THIS_MODEL})])]
        if OF_THIS_MODEL in titles:
            parts.append(Known(queries=(*self.prover.once(well_defined), self.prover.once(as_typed))))
        new = [closing for closing in report.closings if closing.formula not in self._closed]
        for start in range(0, len(new), _AT_A_TIME):
            self._close(new[start : start + _AT_A_TIME])
        parts += (self._closed[closing.formula] for closing in report.closings)
        known = together(*parts)._replace(formulas=())
        return Grounds(known, self._compared.get(mode, 0), OF_THIS_MODEL not in titles)

    def _ask(self, method: Callable[..., Any], *arguments: Any) -> Any:
        seconds = self._end - time.monotonic()
        if self._stalls == 2:  # each costs a new process
            raise Undecided(_STALLED)
        try:
            if seconds <= 0:
                raise TimedOut
            request = Request(self._token, self.job, self._code)
            return in_sandbox(seconds, explore, request, method, *arguments)
        except TimedOut:
            time_outs.append(self._token)
            raise Undecided("the run on symbols did not end in time; --budget allows more") from None
        except Stopped:
            self._stalls += 1
            raise Undecided(_STALLED) from None

    def _close(self, closings: Sequence[Closing]) -> None:
        """Several in one query, if z3 manages that."""
        formulas = [closing.formula for closing in closings]
        name = f"no input takes a path that the run left out ({len(formulas)} of them)"
        for tactic, rlimit in _TRIES[: None if len(formulas) == 1 else 1]:
            share = rlimit * len(formulas) * max(1, self.job.profile.effort) / self.job.profile.rlimit
            with suppress(Unproved):
                query = self.prover.impossible(name, [smt.Or(formulas)], tactic=tactic, share=share)
                self._closed |= dict.fromkeys(formulas, Known(queries=(query,)))
                return
        if len(closings) == 1:
            raise Undecided("z3 did not confirm that no input takes a path that the run left out")
        self._close(closings[: len(closings) // 2])
        self._close(closings[len(closings) // 2 :])

    def _compare(self, mode: str) -> int:
        """A path holds for any model, so one in which exact numbers are cheap may stand in."""
        model = self.job.model
        if judging_numbers(model) is not EXACT:
            model = ModelSpec("stand-in", model.w_range, velocity=f"(w + 1 - ({model.w_range[0]}))*(1 - rho)")
        samples = self._ask(Exploration.samples, mode, model)
        diagram, solver = diagram_of(model, EXACT), load_solver(self.job.solver)
        for case, expected in samples:
            scenario = read_scenario(case | {"model": model})
            answer = flows_of(solver, diagram, scenario.junction, scenario.states(diagram)).answer
            numbers = [x for entry in answer for x in entry]
            if len(numbers) != len(expected) or any(
                abs(x - y) > _AGREEMENT * (1 + abs(y)) for x, y in zip(numbers, expected, strict=True)
            ):
                raise Undecided("on a sample the solver answers otherwise than it does on symbols")
        return len(samples)
