"""Follow a claim along every path of a solver. This runs inside the sandbox, and hands back plain data."""

import random
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, nullcontext, suppress
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple

from cases.fields import written
from model.errors import InputError, Undecided
from model.expression.evaluate import Arithmetic, Formula, compile_formula
from model.flux.choice import diagram_of
from model.flux.spec import ModelSpec
from model.numbers.algebraic import Algebraic
from model.numbers.exact import EXACT
from verify.claim import Claim
from verify.job import Job
from verify.proof.smt import term as smt
from verify.proof.symbolic import samples
from verify.proof.symbolic.diagram import PathDiagram
from verify.proof.symbolic.domain import Domain
from verify.proof.symbolic.goals import goals, hypotheses
from verify.proof.symbolic.guard import Guard
from verify.proof.symbolic.leads import Leads, Values, is_readable, names_in
from verify.proof.symbolic.messages import FAILS, HOLDS, SILENT, UNDEFINED, Closing, Report, Request
from verify.proof.symbolic.nlsat import arm
from verify.proof.symbolic.oracle import Budget, Conflict, GiveUp, Oracle
from verify.proof.symbolic.paths import Paths
from verify.proof.symbolic.ratios import Ratios
from verify.proof.symbolic.signs import Literal
from verify.proof.symbolic.solving import OfTheProtocol, OnAprsom, PathProblem, PathSolver, inputs
from verify.proof.symbolic.subjects import Scene
from verify.proof.symbolic.tree import Path, Stop
from verify.proof.symbolic.trusted import barred_attributes
from verify.proof.symbolic.unknowns import Unknowns
from verify.solvers.foreign import IMPORT_SECONDS
from verify.solvers.registry import BUILT_IN
from verify.solvers.snapshot import Snapshot
from verify.solvers.source import running_from
from verify.subjects import Case

_AFTERWARDS = 400
"""A proof is off at the first open path. So many more paths, or four open ones, may bring better leads."""
_MAY_FAIL = "z3 cannot rule out a path on which the claim fails"
_EXAMPLES = 20
_SAMPLES = 12


class _Cases(NamedTuple):
    cases: list[Case]
    is_exact: bool
    """They do take the path."""


def budget_for(job: Job, subject: str = "") -> Budget:
    """It grows with the shape, as the paths do. A quick run shortens the searches, and not the proofs."""
    effort = max(1, round(job.profile.effort))
    size = 4 ** min(max(sum(job.shape) - 3, subject == "interaction"), 2)
    return Budget(1_000 * size * effort, 100 * size * effort, 3_000 * size * effort, 15_000 * effort)


def _in_words(reason: BaseException) -> str:
    is_expected = isinstance(reason, GiveUp | Undecided)
    return str(reason) if is_expected else f"the run on symbols fails with {type(reason).__name__}: {reason}"


class Exploration:
    def __init__(self, job: Job, function: Any = None, code: Snapshot | None = None) -> None:
        self.job, self.unknowns = job, Unknowns(job.model, Ratios())
        self.oracle = Oracle(self.unknowns, budget_for(job))
        self.numbers = Paths(self.oracle)
        self.diagram = PathDiagram(self.unknowns, self.numbers)
        self.domain = Domain(job.shape, self.unknowns, self.diagram)
        self.root, self.leads = Path(self.domain.signs), Leads(self.oracle, self.domain)
        self.solver = self._built_in() if code is None else self._watched(function, code)

    def _built_in(self) -> PathSolver:
        solver = BUILT_IN[self.job.solver]
        return OfTheProtocol(solver.function) if hasattr(solver, "function") else OnAprsom(solver)

    def _watched(self, function: Any, code: Snapshot) -> PathSolver:
        junction, number = self.domain.junction("adaptive"), self.numbers.compare(0, 1)
        given = PathProblem(self.diagram, junction, ()), junction, self.diagram, self.numbers, number
        files = {file.path for file in code.files.values() if file.path}
        guard = Guard(function, files, barred_attributes(*given), self.diagram)
        return OfTheProtocol(function, guard.watching)

    def follow(self, claim: Claim) -> Report:
        report, used = Report(), set[Conflict]()
        self.oracle.budget = budget_for(self.job, claim.subject)
        self.oracle.queries = self.oracle.unanswered = self.numbers.paths = self.solver.calls = 0
        try:
            report.is_closed = self._follow(claim, report, used)
        except (GiveUp, Exception) as reason:  # whatever went wrong, the searches still have their say
            report.obstacle = report.obstacle or _in_words(reason)
            if isinstance(reason, GiveUp) and not claim.hypotheses and self.solver.is_unfinished(self.root):
                self.solver.too_long = str(reason)
        report.calls_solver = self.solver.calls > 0
        if report.is_closed:
            report.shortcuts = set(self.diagram.shortcuts)
            for conflict in sorted(used, key=lambda conflict: conflict.serial):
                formula = smt.And([x.term for x in conflict.literals] + [x.term for x in conflict.facts])
                report.closings.append(Closing(formula, {f.ground for f in conflict.facts if f.ground}))
        return report

    def _follow(self, claim: Claim, report: Report, used: set[Conflict]) -> bool:
        """Whether no path is left open."""
        parts = [
            part for text in (claim.lhs, claim.rhs, *claim.hypotheses) for part in claim.expand(text).parts()
        ]
        may_divide = any(part.op in ("/", "**") for part in parts)
        report.needs_example = bool(claim.hypotheses or may_divide or claim.subject == "interaction")
        self.solver.needs_hbar = any("hbar" in part.name for part in parts)
        examples = _EXAMPLES * report.needs_example
        patience, is_open = _AFTERWARDS, False
        for path, scene, outcome in self._ends(claim, used):
            report.paths += 1
            is_bad = outcome == FAILS or isinstance(outcome, Stop)
            if is_bad or (outcome == HOLDS and examples and not report.example):
                examples -= not is_bad
                if (found := self._cases(path if is_bad or may_divide else scene.met, scene, used)) is None:
                    continue
                if is_bad:
                    is_open = True
                    report.leads += found.cases
                    report.is_false = found.is_exact and outcome == FAILS
                    report.obstacle = report.obstacle or (_MAY_FAIL if outcome == FAILS else str(outcome))
                else:
                    report.example = next(iter(found.cases), None)
            report.outcomes.add(str(outcome))
            patience -= _AFTERWARDS // 4 if is_bad else is_open
            if patience <= 0 or report.is_false:
                break
        return not is_open

    def _ends(self, claim: Claim, used: set[Conflict]) -> Iterator[tuple[Path, Scene, str | Stop]]:
        algebra, scenes = Arithmetic(self.numbers), list[Scene]()
        given = [compile_formula(condition, algebra) for condition in hypotheses(claim)]
        mode = "strict" if claim.variant == "strict" else "adaptive"

        def run(goal: Formula, has_other: bool) -> str:
            scenes[:] = [
                Scene(self.domain, self.diagram, self.solver, mode, claim.variant == "zeros", has_other)
            ]
            try:
                quantities = scenes[0].quantities(claim.subject)
                if not all(holds(quantities) for holds in given):
                    return SILENT
                scenes[0].met = self.numbers.path
                return HOLDS if goal(quantities) else FAILS
            except ZeroDivisionError:
                return UNDEFINED
            except (Undecided, RecursionError) as error:
                self.numbers.stop(str(error))

        for goal in (compile_formula(part, algebra) for part in goals(claim)):
            reads_other = False
            for path, outcome in self.numbers.each(self.root, partial(run, goal, True), used):
                reads_other |= scenes[0].reads_other
                yield path, scenes[0], outcome
            if reads_other:  # a case need not have a second set of data
                for path, outcome in self.numbers.each(self.root, partial(run, goal, False), used):
                    yield path, scenes[0], outcome

    def _cases(self, path: Path, scene: Scene, used: set[Conflict]) -> _Cases | None:
        """Cases that may take the path; None if it is closed after all."""
        if (key := (Exploration, scene.mode, scene.reads_other, scene.wave)) not in path.steps:
            path.steps[key] = self._looked_into(path, scene)
        if isinstance(found := path.steps[key], Conflict):
            used.add(found)
            return None
        return found  # type: ignore[no-any-return]

    def _looked_into(self, path: Path, scene: Scene) -> _Cases | Conflict:
        oracle, signs, model = self.oracle, path.signs, self.job.model
        facts = oracle.facts(signs, pairs=True)
        found = oracle.recalled(signs, signs) or oracle.ask(signs, facts)
        if not isinstance(found, Conflict):
            near = found or path.point
            if is_readable(model) and (values := self.leads.in_the_model(signs, near, model)):
                cases = self._written(values, scene)
                return _Cases(cases, bool(cases))
            if is_readable(model):
                found = oracle.ask(signs, self.unknowns.definitions(names_in(signs), model))
        if isinstance(found, Conflict):
            return found
        guesses = self.leads.by_fluxes(signs, near, model)
        return _Cases([case for values in guesses for case in self._written(values, scene)], False)

    def _written(self, values: Values, scene: Scene) -> list[Case]:
        with suppress(InputError, ArithmeticError):  # no file can hold an irrational share
            return [written(self.domain.case(values, scene.mode, scene.reads_other, scene.wave))]
        return []

    def samples(self, mode: Any, model: ModelSpec) -> list[tuple[Case, list[Fraction]]]:
        """Cases drawn at random and cases on chosen paths, each with the answer that its path has."""
        diagram, chance = diagram_of(model, EXACT), random.Random(self.job.seed_for("samples"))
        key = inputs(self.domain.junction(mode), self.domain.states)
        answers, found = self.solver.answers[key], []
        given = [samples.drawn(self.domain, diagram, chance) for _ in range(_SAMPLES if answers else 0)]
        self.oracle.queries = self.oracle.unanswered = 0
        with suppress(GiveUp):
            for signs, _ in chance.sample(answers, min(len(answers), _SAMPLES)):
                near = self.oracle.find([Literal(*entry).term for entry in signs.items()])
                given += filter(None, [self.leads.in_the_model(signs, near, model)])
        for values in given:
            with suppress(InputError, ArithmeticError):
                case = written(self.domain.case(values, mode))
                for numbers in samples.expected(answers, values, self.unknowns, diagram):
                    found.append(
                        (case, [x.approximation(40) if isinstance(x, Algebraic) else x for x in numbers])
                    )
        return found


_current: dict[str, tuple[Exploration, Callable[[], AbstractContextManager[Any]]]] = {}


def explore(request: Request, method: Callable[..., Any], *arguments: Any) -> Any:
    """A user's module is imported anew, so that no earlier call has left anything in it."""
    arm(IMPORT_SECONDS)
    if request.token not in _current:
        _current.clear()
        source, code = request.code or (None, None)
        entered: Any = partial(running_from, source, code) if source and code else nullcontext
        with entered() as function:
            _current[request.token] = Exploration(request.job, function, code), entered
    exploration, entered = _current[request.token]
    with entered():
        found = method(exploration, *arguments)
    arm(0)
    return found
