"""Witnesses. `confirm` is the only judge of a refutation, for the engines and for `replay` alike."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import Any

from cases.fields import written
from cases.first_order import as_shown
from cases.model_file import model_data
from cases.paths import Direction, changed, leaves
from cases.points import lanes_of
from cases.scenario import read_junction
from model.errors import InputError, Undecided
from model.flux.choice import judging_numbers, rigorously
from model.numbers.algebraic import EPSILON, EPSILON_MAX
from model.numbers.reading import read_number
from model.numbers.rounded import FLOAT, with_digits
from model.shape import Shape
from reports.solutions import apart, sides_json
from verify.claim import Claim
from verify.claims.catalogue import is_ours
from verify.claims.own.claim_file import claim_data
from verify.claims.protocol import is_answers
from verify.judge.float_solvers import is_blurred, is_clear, judged, neighbours
from verify.judge.outcome import Outcome, judge_of
from verify.judge.solver_record import solver_record
from verify.judge.ties import keeping_ties
from verify.judge.workings import workings
from verify.solvers.answers import NoAnswer
from verify.solvers.registry import APRSOM, foreign, tolerance_of
from verify.subjects import Case, Setting
from verify.subjects.observation import observed

FORMAT = 1

MEMBER_RATIO = 1000
"""The member of a family that a witness shows has a ratio above this."""

_LONGEST_EXACT = 2000


class NotConfirmed(Exception):
    """The case is no counterexample, for the reason given."""


class Excused(NotConfirmed):
    """The solver's own rounding explains the violation."""


class Unconfirmable(Undecided):
    """The case looks like a counterexample, but neither it nor any other could be confirmed."""


@dataclass(frozen=True)
class Counterexample:
    case: Case
    limit: dict[str, Any] | None = None
    """For a family: where some of the case's numbers are at ε = 0. The case itself is the member ε = 1."""


def judge_in(claim: Claim, setting: Setting) -> Callable[[Any], Outcome | None]:
    if tolerance := tolerance_of(setting.solver):
        return partial(judged, claim, numbers=setting.numbers, tolerance=tolerance)
    return judge_of(claim, setting.numbers)


def outcomes(claim: Claim, case: Case, setting: Setting) -> list[Outcome]:
    return list(filter(None, map(judge_in(claim, setting), observed(claim.subject, case, setting))))


def confirm(claim: Claim, example: Counterexample, setting: Setting) -> Outcome:
    """The two sides at the case, in exact or interval arithmetic. Raises `NotConfirmed` or `Undecided`."""
    rigorous = setting if setting.numbers.rigorous else setting.using(judging_numbers(setting.model))
    try:
        _check_scope(claim, example)
        outcome = _violation(claim, example, rigorous)
        if is_answers(claim):  # no arithmetic is in doubt, and a second try could cost another hang
            return outcome
        _check_rounding(claim, example, rigorous)
        if example.limit is not None:
            _check_growth(claim, example, rigorous)
    except InputError as error:
        raise NotConfirmed(str(error)) from None
    _check_with_mpmath(claim, example, setting)
    return outcome


def _check_with_mpmath(claim: Claim, example: Counterexample, setting: Setting) -> None:
    """A second arithmetic must not contradict the first."""
    for numbers in (with_digits(60), keeping_ties(60))[: 1 + (setting.solver != APRSOM)]:
        try:
            _violation(claim, example, setting.using(numbers))
            return
        except (NotConfirmed, InputError, NoAnswer) as error:
            reason = error
    raise Undecided(f"exact arithmetic and mpmath disagree: {reason}")


def _check_scope(claim: Claim, example: Counterexample) -> None:
    """Strict mode and zeros in A are claims of their own, and a family keeps A and p fixed (reading 7)."""
    if example.limit is not None and (
        not claim.constant or any(p.startswith("junction") for p in example.limit)
    ):
        raise NotConfirmed("a family counts only against a claim with a constant, and with A and p fixed")
    if example.limit is not None and any(path.endswith("lanes") for path in example.limit):
        raise NotConfirmed("a family keeps the lanes of each road fixed")
    if claim.variant != "lanes" and any(lanes != 1 for lanes in lanes_of(example.case)):
        raise NotConfirmed("the claim speaks of roads of one lane; its variant `lanes` speaks of others")
    if claim.subject not in ("interaction", "junction", "ripple"):
        return
    junction = read_junction(example.case.get("junction"))
    if (junction.mode == "strict") != (claim.variant == "strict"):
        raise NotConfirmed(f"the claim does not speak of {junction.mode} mode")
    closed = any(0 in row for row in junction.distribution) and claim.variant != "zeros"
    if claim.subject != "junction" and (closed or 0 in junction.priority):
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
    sides = "left side {}, right side {}".format(*apart(found[0].lhs, found[0].rhs))
    if example.limit is not None:
        raise NotConfirmed(f"the ratio at the family's stated member is not above {MEMBER_RATIO} ({sides})")
    raise NotConfirmed(f"the claim holds here ({sides})")


def _check_rounding(claim: Claim, example: Counterexample, setting: Setting) -> None:
    """Against a solver that works in floats, only a violation that rounding cannot explain counts."""
    solver = foreign(setting.solver)
    if solver is None or solver.floats is None:
        return
    if claim.constant:
        raise Unconfirmable("floats cannot rule out every C; a claim with a definite C gets a witness")
    tolerance = solver.floats.tolerance
    precise = setting.using(with_digits(60))
    for case in neighbours(example.case, precise.diagram, tolerance):
        with suppress(InputError):  # there the wave does not arrive, so the claim says nothing
            if (nearby := outcomes(claim, case, precise)) and not any(o.violated for o in nearby):
                raise Excused("the data lie at a tie that the solver's floats may break either way")
    tables = observed(claim.subject, example.case, precise)
    widest = precise.diagram.with_lanes(max(lanes_of(example.case), default=1))
    if tables and all(is_blurred(claim, found, widest, tolerance) for found in tables):
        raise Excused("the rounding of the solver's states can add up to that much")
    if not any(
        judged(claim, found, setting.numbers, tolerance)
        and is_clear(claim, found, setting.numbers, tolerance)
        for found in observed(claim.subject, example.case, setting)
    ):
        raise Undecided("the solver's floats cannot tell whether the two sides are equal")


def _check_growth(claim: Claim, example: Counterexample, setting: Setting) -> None:
    """Reading 7 (b). With `EPSILON` for ε, each sign in the run is proved for all small ε at once."""
    family = Direction("", example.case, example.limit or {})
    # One rounded member rejects a wrong family at once; the algebra could take seconds to do so.
    for epsilon, numbers in ((EPSILON_MAX, with_digits(100)), (EPSILON, setting.numbers)):
        if not any(
            numbers.compare(lhs, 0) > 0 and numbers.compare(lhs**4 * numbers.number(epsilon), rhs**4) > 0
            for lhs, rhs, _ in outcomes(claim, family.at(epsilon), setting.using(numbers))
        ):
            raise NotConfirmed("along the family the ratio does not outgrow ε^(-1/4)")


def certify(claim: Claim, example: Counterexample, setting: Setting, shape: Shape) -> dict[str, Any]:
    """The witness file's content, once `confirm` agrees on the numbers as `replay` will read them."""
    example = _as_read_back(example)
    return rigorously(setting.model, lambda numbers: _witness(claim, example, setting.using(numbers), shape))


def _witness(claim: Claim, example: Counterexample, setting: Setting, shape: Shape) -> dict[str, Any]:
    (lhs, rhs, _), numbers = confirm(claim, example, setting), setting.numbers
    header = {"format": FORMAT, "claim": claim.id, "shape": str(shape), "solver": setting.solver}
    family = {} if example.limit is None else {"family": {"limit": written(example.limit)}}
    own = {} if is_ours(claim.id) else {"definition": claim_data(claim)}
    record = solver_record(claim, example.case, setting)
    left, right = sides_json(lhs, rhs, FLOAT if "floats" in record else numbers)
    case = {"model": model_data(setting.model), **as_shown(written(example.case) | family, setting.model)}
    sides: dict[str, Any] = {"lhs": _brief(left), "rhs": _brief(right)}
    if not is_answers(claim) and "floats" not in record:
        tables = observed(claim.subject, example.case, setting)
        sides |= workings(claim, example.case, example.limit, setting, tables)
    return header | own | case | {"sides": sides} | as_shown(record, setting.model)


def _as_read_back(example: Counterexample) -> Counterexample:
    def again(numbers: dict[str, Any]) -> dict[str, Any]:
        return {
            path: x if isinstance(x, Fraction) else read_number(written(x)) for path, x in numbers.items()
        }

    try:
        case = changed(example.case, again(leaves(example.case)))
        return Counterexample(case, example.limit and again(example.limit))
    except InputError as error:
        raise Undecided(f"the case has a number that no file can hold: {error}") from None


def _brief(number: dict[str, str]) -> dict[str, str]:
    """A sum of nested roots can run to pages. `replay` and `interact` give it in full."""
    return number if len(number.get("exact", "")) <= _LONGEST_EXACT else {"decimal": number["decimal"]}
