"""What a witness records so that a reader can follow it. `replay` uses none of this."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import Any

from cases.paths import Direction
from cases.ripple_trains import growth, in_floats, train
from model.errors import InputError, Undecided
from model.expression.syntax import parse
from model.flux.choice import judging_numbers
from model.numbers.backend import Backend
from model.numbers.rounded import with_digits
from reports.typeset.numbers import sketch
from verify.claim import Claim
from verify.judge.causes import cause_of
from verify.judge.outcome import compiled, judge_of
from verify.subjects import Case, Setting
from verify.subjects.observation import observed

DECADES = 6
_RIPPLES = (1, 2, 4, 8, 16, 32)


def workings(
    claim: Claim,
    case: Case,
    limit: dict[str, Any] | None,
    setting: Setting,
    tables: Sequence[Mapping[str, Any]] = (),
) -> dict[str, Any]:
    """The value of each name in the claim, the cause and, for a family, both sides at ε = 1, 1/10 and so on.

    `tables` is what the subject observes of the case in rigorous arithmetic, if the caller has that already.
    """
    numbers = setting.numbers if setting.numbers.rigorous else judging_numbers(setting.model)
    judge = judge_of(claim, numbers)
    tables = tables or observed(claim.subject, case, setting.using(numbers))
    shown = (table for table in tables if (outcome := judge(table)) and (outcome.violated or limit))
    table = next(shown)
    found: dict[str, Any] = {"quantities": dict(_values(claim, table, numbers))}
    if cause := cause_of(claim, case, limit, table, setting.using(numbers)):
        found["cause"] = cause
    if limit is not None:
        found["along"] = list(_along(claim, Direction("", case, limit), setting.using(with_digits(30))))
        if claim.subject == "ripple":
            found["growth"] = list(_trains(Direction("", case, limit), setting))
    return found


def _trains(family: Direction, setting: Setting) -> Iterator[dict[str, str]]:
    """In floats, and for as long as they can follow."""
    model, solve = setting.model, setting.solve
    with suppress(InputError, ArithmeticError):
        for count in _RIPPLES:
            history = in_floats(model, train(model, family, count, solve), solve)
            if history.stopped:
                return
            yield {"n": str(count)} | {key: f"{x:.6g}" for key, x in growth(history)._asdict().items()}


def _names(claim: Claim) -> list[str]:
    """Those that the claim uses, directly or through a definition."""
    used = set().union(*(parse(formula).names() for formula in (claim.lhs, claim.rhs, *claim.hypotheses)))
    for name, formula in reversed(claim.definitions):
        if name in used:
            used |= parse(formula).names()
    return sorted(used)


def _values(claim: Claim, table: Mapping[str, Any], numbers: Backend) -> Iterator[tuple[str, Any]]:
    for name in _names(claim):
        with suppress(ArithmeticError):  # in a branch that the claim does not take
            value = compiled(name, claim.definitions, numbers)(table)
            yield name, value if isinstance(value, bool) else sketch(value, numbers)


def _along(claim: Claim, family: Direction, setting: Setting) -> Iterator[dict[str, str]]:
    judge = judge_of(claim, setting.numbers)
    for decade in range(DECADES + 1):
        with suppress(InputError, Undecided):
            tables = observed(claim.subject, family.at(Fraction(1, 10**decade)), setting)
            if found := [outcome for table in tables if (outcome := judge(table))]:
                lhs, rhs, _ = max(found, key=lambda outcome: outcome.ratio)
                yield {"epsilon": f"1e-{decade}", "lhs": f"{float(lhs):.9g}", "rhs": f"{float(rhs):.9g}"}
