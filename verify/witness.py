"""Witnesses. `confirm` is the only judge of a refutation, for the engines and for `replay` alike."""

from dataclasses import dataclass
from typing import Any

from cases.fields import written
from cases.model_file import model_data
from cases.scenario import read_junction
from model.errors import InputError, Undecided
from model.flux.choice import rigorous_numbers
from model.numbers.algebraic import EPSILON
from model.numbers.rounded import with_digits
from model.shape import Shape
from verify.claim import Claim
from verify.judge import Outcome, judge_of
from verify.search.paths import Direction
from verify.subjects import Case, Setting, subject

FORMAT = 1

MEMBER_RATIO = 1000
"""The member of a family that a witness shows has a ratio above this."""


class NotConfirmed(Exception):
    """The case is no counterexample, for the reason given."""


@dataclass(frozen=True)
class Counterexample:
    case: Case
    limit: dict[str, Any] | None = None
    """For a family: where some of the case's numbers are at ε = 0. The case itself is the member ε = 1."""


def outcomes(claim: Claim, case: Case, setting: Setting) -> list[Outcome]:
    judge = judge_of(claim, setting.numbers)
    return [outcome for found in subject(claim.subject).observe(case, setting) if (outcome := judge(found))]


def confirm(claim: Claim, example: Counterexample, setting: Setting) -> Outcome:
    """The two sides at the case, in exact or interval arithmetic. Raises `NotConfirmed` or `Undecided`."""
    rigorous = setting.using(rigorous_numbers(setting.model))
    try:
        _check_scope(claim, example)
        outcome = _violation(claim, example, rigorous)
        if example.limit is not None:
            _check_growth(claim, example, rigorous)
    except InputError as error:
        raise NotConfirmed(str(error)) from None
    try:  # a second arithmetic must not contradict the first
        _violation(claim, example, setting.using(with_digits(60)))
    except (NotConfirmed, InputError) as error:
        raise Undecided(f"exact arithmetic and mpmath disagree: {error}") from None
    return outcome


def _check_scope(claim: Claim, example: Counterexample) -> None:
    """Strict mode and zeros in A are claims of their own, and a family keeps A and p fixed (reading 7)."""
    if example.limit is not None and (
        not claim.constant or any(p.startswith("junction") for p in example.limit)
    ):
        raise NotConfirmed("a family counts only against a claim with a constant, and with A and p fixed")
    if claim.subject not in ("interaction", "junction"):
        return
    junction = read_junction(example.case.get("junction"))
    if (junction.mode == "strict") != (claim.variant == "strict"):
        raise NotConfirmed(f"the claim does not speak of {junction.mode} mode")
    closed = any(0 in row for row in junction.distribution) and claim.variant != "zeros"
    if claim.subject == "interaction" and (closed or 0 in junction.priority):
        raise NotConfirmed("the claim assumes that all priorities and all entries of A are positive")


def _violation(claim: Claim, example: Counterexample, setting: Setting) -> Outcome:
    found = outcomes(claim, example.case, setting)
    if not found:
        raise NotConfirmed("the hypotheses of the claim are not met")
    for outcome in found:
        if outcome.violated:
            return outcome
        if example.limit is not None and setting.numbers.compare(outcome.lhs, MEMBER_RATIO * outcome.rhs) > 0:
            return outcome
    sides = f"left side {float(found[0].lhs):.6g}, right side {float(found[0].rhs):.6g}"
    if example.limit is not None:
        raise NotConfirmed(f"the ratio at the family's stated member is not above {MEMBER_RATIO} ({sides})")
    raise NotConfirmed(f"the claim holds here ({sides})")


def _check_growth(claim: Claim, example: Counterexample, setting: Setting) -> None:
    """Reading 7 (b). With `EPSILON` for ε, each sign in the run is proved for all small ε at once."""
    numbers = setting.numbers
    family = Direction("", example.case, example.limit or {})
    for lhs, rhs, _ in outcomes(claim, family.at(EPSILON), setting):
        if numbers.compare(lhs, 0) > 0 and numbers.compare(lhs**4 * numbers.number(EPSILON), rhs**4) > 0:
            return
    raise NotConfirmed("along the family the ratio does not outgrow ε^(-1/4)")


def certify(claim: Claim, example: Counterexample, setting: Setting, shape: Shape) -> dict[str, Any]:
    """The witness file's content, once `confirm` agrees."""
    lhs, rhs, _ = confirm(claim, example, setting)
    numbers = rigorous_numbers(setting.model)
    header = {"format": FORMAT, "claim": claim.id, "shape": str(shape), "solver": setting.solver}
    family = {} if example.limit is None else {"family": {"limit": written(example.limit)}}
    sides = {"lhs": numbers.describe(lhs), "rhs": numbers.describe(rhs)}
    return header | {"model": model_data(setting.model)} | written(example.case) | family | {"sides": sides}  # type: ignore[no-any-return]
