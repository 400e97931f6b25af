"""A solution or an interaction as JSON. Roads count from 1 here."""

from decimal import Decimal
from typing import Any, Protocol

from model.flux.diagram import State
from model.functionals import Variations
from model.interaction import Interaction
from model.junction import Solution
from model.numbers.backend import Real


class Describer(Protocol):
    """Any number back end is one."""

    def describe(self, value: Real) -> dict[str, str]: ...


def state_json(state: State, numbers: Describer) -> dict[str, Any]:
    return {name: numbers.describe(getattr(state, name)) for name in ("rho", "w", "q", "v")}


def solution_json(solution: Solution, numbers: Describer) -> dict[str, Any]:
    shares = solution.adapted_priority
    return {
        "roads": [state_json(state, numbers) for state in solution.states],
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
    }


def interaction_json(interaction: Interaction, numbers: Describer) -> dict[str, Any]:
    return {
        "before": solution_json(interaction.before, numbers),
        "wave": {"road": interaction.road + 1, **state_json(interaction.wave, numbers)},
        "after": solution_json(interaction.after, numbers),
        **{name: numbers.describe(value) for name, value in interaction.change._asdict().items()},
    }


def short(number: dict[str, str]) -> str:
    """A described number for the eye: 12 digits, after its exact form where that is brief."""
    exact, rounded = number.get("exact", ""), f"{Decimal(number['decimal']):.12g}"
    if "." in rounded and "e" not in rounded:
        rounded = rounded.rstrip("0").rstrip(".")
    return f"{exact} = {rounded}" if exact != rounded and 0 < len(exact) <= 32 else rounded


def columns(rows: list[list[str]]) -> list[str]:
    widths = [max(map(len, cells)) for cells in zip(*rows, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]


def solution_text(data: dict[str, Any], n: int) -> str:
    lines = []
    for count, step in enumerate(data["steps"], 1):
        limits = ", ".join(f"h{limit['road']} = {short(limit['h'])}" for limit in step["limits"])
        stops = (f"road {road} meets its {'demand' if road <= n else 'supply'}" for road in step["binding"])
        lines.append(f"step {count}: {limits}\n        {'; '.join(stops)}")
    rows = [
        [f"{k} {'in' if k <= n else 'out'}", *(short(road[name]) for name in ("rho", "w", "q"))]
        for k, road in enumerate(data["roads"], 1)
    ]
    lines += columns([["road", "ρ", "w", "q"], *rows])
    lines.append(f"Γ = {short(data['gamma'])}, h̄ = {short(data['hbar'])}")
    if data["adapted_priority"]:
        lines.append(f"adapted priority: {', '.join(map(short, data['adapted_priority']))}")
    return "\n".join(lines)


def interaction_text(data: dict[str, Any], n: int) -> str:
    wave = data["wave"]
    arrives = ", ".join(
        f"{sign} = {short(wave[name])}" for sign, name in (("ρ", "rho"), ("w", "w"), ("q", "q"))
    )
    sections = (
        f"Equilibrium\n{solution_text(data['before'], n)}",
        f"Wave on road {wave['road']}: {arrives}",
        f"After\n{solution_text(data['after'], n)}",
        "\n".join(columns([[name, short(data[name])] for name in Variations._fields])),
    )
    return "\n\n".join(sections)
