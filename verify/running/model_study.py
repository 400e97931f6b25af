"""The steps of the command `model`, each within a budget."""

from collections.abc import Callable
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from fractions import Fraction
from functools import partial
from typing import Any, Self, TypeVar

from model.budget import OutOfTime, within
from model.errors import Undecided, in_words
from model.flux.choice import defect_of, is_algebraic, is_quadratic
from model.flux.derived import Derived, derived_formulas, typed_formulas
from model.flux.spec import BUILT_IN, ModelSpec
from model.shape import Shape
from model.tracking.c_star import c_star
from reports.figures.scene import Figure
from reports.gallery import Entry
from reports.model_figures import diagrams
from reports.model_summary import Hypothesis, Landmarks, landmarks
from verify.claims.hypotheses import claims
from verify.job import Job, Profile
from verify.proof.constants.kappa_range import transversality
from verify.running.advice import advised_on_model
from verify.running.attempts import OUT_OF_TIME
from verify.running.execution import TO_WIND_UP
from verify.running.request import Request
from verify.running.runner import weighed
from verify.sandbox import Sandbox, Stopped, TimedOut

T = TypeVar("T")

_SHAPE = Shape(2, 2)
_TASKS = 3
"""Budgets that the hypotheses get in all: for their proofs, for a search, and for the lemmas behind both."""


class ModelStudy:
    """A user's model is worked on in a process that can be ended, should it be stuck in C code."""

    def __init__(self, spec: ModelSpec, profile: Profile) -> None:
        self._spec, self._job = spec, Job(spec, _SHAPE, profile)
        self._worker = None if spec in BUILT_IN.values() else Sandbox()
        self._missing: list[str] = []

    def __enter__(self) -> Self:
        if self._worker:
            self._worker.fork()
        return self

    def __exit__(self, *_: object) -> None:
        if self._worker:
            self._worker.close()

    def hypotheses(self) -> list[Hypothesis]:
        try:
            return self._step(_hypotheses, self._job, budgets=_TASKS)
        except Undecided as error:
            return [Hypothesis(claim.id, claim.title, "undecided", str(error)) for claim in claims(_SHAPE)]

    def formulas(self) -> list[Derived]:
        return self._optional("The derived formulas", derived_formulas) or typed_formulas(self._spec)

    def landmarks(self) -> Landmarks:
        return self._optional("The values of σ, Qmax and ρmax", landmarks) or []

    def figures(self) -> dict[str, Figure]:
        return self._optional("The diagrams", diagrams) or {}

    def notes(self) -> list[str]:
        steps = {"Arithmetic": _arithmetic, "Transversality": _kappa, "C*": _c_star, "Warning": defect_of}
        notes = []
        for label, step in steps.items():
            try:
                text = self._step(step, self._spec)
            except Undecided as error:
                text = f"not decided, since {error}"
            notes += [f"{label}: {text}."] if text else []
        return notes + self._missing

    def entry(self) -> Entry:
        """The model's row in a gallery."""

        def cell(work: Callable[[Any], str], argument: object, budgets: int = 1) -> str:
            try:
                return self._step(work, argument, budgets)
            except Undecided as error:
                return f"undecided: {error}"

        name, hypotheses = self._spec.name, self.hypotheses()
        if cell(_defect, self._spec):
            return Entry(name, hypotheses, "none", "the solvers do not apply; see the command model")
        return Entry(name, hypotheses, cell(_kappa_bounds, self._spec), cell(_continuity, self._job, _TASKS))

    def _optional(self, what: str, work: Callable[[ModelSpec], T]) -> T | None:
        try:
            return self._step(work, self._spec)
        except Undecided as error:
            self._missing.append(f"{what} are left out, since {error}.")
            return None

    def _step(self, work: Callable[[Any], T], argument: object, budgets: int = 1) -> T:
        """What goes wrong is raised as `Undecided`, with what to try."""
        seconds = budgets * self._job.budget
        try:
            if self._worker is None:
                return within(seconds, work, argument)
            backstop = max(self._job.profile.task_seconds, 3 * seconds)
            step: Callable[[], T] = partial(within, seconds, work, argument)
            return self._worker.call(backstop, step, cpu_seconds=seconds + TO_WIND_UP)
        except (OutOfTime, TimedOut):
            reason = f"the step {OUT_OF_TIME} after {seconds:g} s"
        except Stopped:
            reason = "its worker was lost"
        except (ArithmeticError, RecursionError, MemoryError) as error:
            reason = in_words(error)
            if defect_of(self._spec):  # its warning says what to mend
                raise Undecided(reason) from None
        raise Undecided(advised_on_model(reason, self._job))


def _hypotheses(job: Job) -> list[Hypothesis]:
    found = weighed(Request(ids=("H",), models=(job.model,), profile=job.profile))
    rows = []
    for claim in claims(_SHAPE):
        weighing = found[claim.id]
        detail = {"proved": "", "undecided": advised_on_model(weighing.summary, job)}.get(
            weighing.verdict, weighing.summary
        )
        if weighing.witness:
            point = weighing.witness["point"].items()
            shown = (f"{name} = {x}" for name, x in point if not (job.model.first_order and name[0] == "w"))
            detail = f"fails at {', '.join(shown)}".removesuffix(" at ")
        rows.append(Hypothesis(claim.id, claim.title, weighing.verdict, detail))
    return rows


def _arithmetic(spec: ModelSpec) -> str:
    if not is_algebraic(spec):
        return "intervals; no exact algebra applies to this formula"
    return "exact" if is_quadratic(spec) else "exact in solve and interact; verdicts try intervals first"


def _kappa(spec: ModelSpec) -> str:
    return transversality(spec).summary


def _defect(spec: ModelSpec) -> str:
    return defect_of(spec) or ""


def _kappa_bounds(spec: ModelSpec) -> str:
    return transversality(spec).bounds


def _continuity(job: Job) -> str:
    (weighing,) = weighed(
        Request(ids=("node.continuity",), models=(job.model,), profile=job.profile)
    ).values()
    return weighing.verdict


def _c_star(spec: ModelSpec) -> str:
    """Two bounds read better as decimals, rounded outward."""
    low, high = bounds = c_star(spec)
    if not (isinstance(low, Fraction) and isinstance(high, Fraction) and low < high):
        return str(bounds)
    down, up = (Context(prec=5, rounding=way) for way in (ROUND_FLOOR, ROUND_CEILING))
    return f"between {down.divide(*low.as_integer_ratio()):f} and {up.divide(*high.as_integer_ratio()):f}"
