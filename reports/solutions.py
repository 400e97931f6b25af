"""A solution or an interaction as JSON. Roads count from 1 here."""

from collections.abc import Sequence
from decimal import Context, Decimal
from fractions import Fraction
from itertools import chain, repeat
from typing import Any, Protocol

from cases.fields import written
from model.flux.diagram import State
from model.functionals import Variations
from model.interaction import Interaction
from model.junction import Solution
from model.numbers.algebraic import Algebraic
from model.numbers.backend import DIGITS, Backend, Real
from model.numbers.interval import Interval
from model.numbers.notation import decimal_text
from model.numbers.zeros import middle


class Describer(Protocol):
    """Any number back end is one."""

    def describe(self, value: Real) -> dict[str, str]: ...


def state_json(state: State, numbers: Describer) -> dict[str, Any]:
    return {name: numbers.describe(getattr(state, name)) for name in ("rho", "w", "q", "v")}


def lanes_json(states: Sequence[State]) -> dict[str, Any]:
    """Nothing where each road has one lane. A fraction is text, as in a file."""
    lanes = [state.lanes for state in states]
    return {} if set(lanes) == {1} else {"lanes": written(lanes)}


def solution_json(solution: Solution, numbers: Describer) -> dict[str, Any]:
    shares = solution.adapted_priority
    return {
        "roads": [state_json(state, numbers) for state in solution.states],
        **lanes_json(solution.states),
        "gamma": numbers.describe(solution.gamma),
        "hbar": numbers.describe(solution.hbar),
        "adapted_priority": shares and [numbers.describe(share) for share in shares],
        "steps": [
            {
                "h": numbers.describe(step.h),
                "binding": [road + 1 for road in step.binding],
                "limits": [{"road": road + 1, "h": numbers.describe(h)} for road, h in step.limits.items()],
            }
            for step in solution.steps
        ],
        **({"fault": solution.fault} if solution.fault else {}),
    }


def interaction_json(interaction: Interaction, numbers: Describer) -> dict[str, Any]:
    return {
        "before": solution_json(interaction.before, numbers),
        "wave": {"road": interaction.road + 1, **state_json(interaction.wave, numbers)},
        "after": solution_json(interaction.after, numbers),
        **{name: numbers.describe(value) for name, value in interaction.change._asdict().items()},
    }


def _rational(value: Real, digits: int) -> Fraction:
    """A number of any back end, or a `Decimal`, to at least `digits` digits or all that it has."""
    if isinstance(value, Algebraic):
        return value.approximation(digits)
    if isinstance(value, Interval):
        return middle(value.ball)
    if hasattr(value, "man_exp"):
        mantissa, exponent = value.man_exp
        return (-1 if value < 0 else 1) * abs(int(mantissa)) * Fraction(2) ** int(exponent)
    return Fraction(value)


def _rounded(value: Real, digits: int) -> Decimal:
    return Context(prec=digits).divide(*_rational(value, digits + 5).as_integer_ratio())


def _text(value: Real, digits: int) -> str:
    mantissa, e, exponent = f"{_rounded(value, digits):g}".partition("e")
    return (mantissa.rstrip("0").rstrip(".") if "." in mantissa else mantissa) + e + exponent


def digits_apart(a: Real, b: Real, least: int = 6) -> int:
    """How many significant digits show the first two of the gap between two numbers."""
    difference = a - b
    gap = _rounded(difference, 2)
    if not gap or (isinstance(difference, Interval) and difference.ball.contains(0)):
        return least
    return max(least, max(abs(_rounded(a, 2)), abs(_rounded(b, 2))).adjusted() - gap.adjusted() + 2)


def apart(a: Real, b: Real) -> tuple[str, str]:
    """Two numbers as text, with six digits or as many more as it takes to tell them apart."""
    digits = digits_apart(a, b)
    return _text(a, digits), _text(b, digits)


def sides_json(lhs: Real, rhs: Real, numbers: Backend) -> list[dict[str, str]]:
    """Both described, with longer decimals where the usual ones would hide the gap."""
    digits = digits_apart(lhs, rhs, DIGITS) if numbers.rigorous else DIGITS
    return [
        numbers.describe(side)
        | ({"decimal": decimal_text(_rational(side, digits + 10), digits + 5)} if digits > DIGITS else {})
        for side in (lhs, rhs)
    ]


def short(number: dict[str, str], digits: int = 12) -> str:
    """A described number for the eye, after its exact form where that is brief."""
    exact, rounded = number.get("exact", ""), _text(Decimal(number["decimal"]), digits)
    return f"{exact} = {rounded}" if exact != rounded and 0 < len(exact) <= 32 else rounded


def columns(rows: list[list[str]]) -> list[str]:
    widths = [max(map(len, cells)) for cells in zip(*rows, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]


def with_lanes(table: list[list[Any]], lanes: Sequence[object] | None) -> list[list[Any]]:
    """A table of a heading and a row for each road, with the lanes as its second column if there are any."""
    if not lanes:
        return table
    cells = chain(["lanes"], map(str, lanes), repeat(""))
    return [[first, cell, *rest] for (first, *rest), cell in zip(table, cells, strict=False)]


def signs_in(state: dict[str, Any]) -> dict[str, str]:
    """The keys of a described state that a table shows, each with its heading."""
    return {name: sign for name, sign in (("rho", "ρ"), ("w", "w"), ("q", "q")) if name in state}


def solution_text(data: dict[str, Any], n: int) -> str:
    lines = []
    for count, step in enumerate(data["steps"], 1):
        limits = ", ".join(f"h{limit['road']} = {short(limit['h'])}" for limit in step["limits"])
        stops = (f"road {road} meets its {'demand' if road <= n else 'supply'}" for road in step["binding"])
        lines.append(f"step {count}: {limits}\n        {'; '.join(stops)}")
    signs = signs_in(data["roads"][0])
    rows = [
        [f"{k} {'in' if k <= n else 'out'}", *(short(road[name]) for name in signs)]
        for k, road in enumerate(data["roads"], 1)
    ]
    lines += columns(with_lanes([["road", *signs.values()], *rows], data.get("lanes")))
    lines.append(f"Γ = {short(data['gamma'])}, h̄ = {short(data['hbar'])}")
    if data["adapted_priority"]:
        lines.append(f"adapted priority: {', '.join(map(short, data['adapted_priority']))}")
    if "fault" in data:
        lines.append(f"(!) against Def. 3.2, {data['fault']}")
    return "\n".join(lines)


def fault_in(witness: dict[str, Any]) -> str:
    """What is plainly wrong with the fluxes of the answer that a witness records, to follow its two sides."""
    answer = witness.get("answer", {})
    fault = answer.get("breach") or answer.get("after", {}).get("fault")
    return f"; {fault}" if fault else ""


def interaction_text(data: dict[str, Any], n: int) -> str:
    wave = data["wave"]
    arrives = ", ".join(f"{sign} = {short(wave[name])}" for name, sign in signs_in(wave).items())
    sections = (
        f"Equilibrium\n{solution_text(data['before'], n)}",
        f"Wave on road {wave['road']}: {arrives}",
        f"After\n{solution_text(data['after'], n)}",
        "\n".join(columns([[name, short(data[name])] for name in Variations._fields if name in data])),
    )
    return "\n\n".join(sections)
