"""The summary of a model, as text and as a page with its diagrams."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from model.flux.choice import diagram_of, rigorous_numbers
from model.flux.derived import Derived
from model.flux.named import decimal_or_fraction
from model.flux.spec import ModelSpec
from model.numbers.backend import Real
from reports.blocks import Beside, Block, Formula, Heading, Line, Table
from reports.figures.scene import Figure
from reports.figures.svg import svg
from reports.html.environment import sheet
from reports.model_figures import drivers
from reports.solutions import short
from reports.typeset.numbers import Number, sketch


class Hypothesis(NamedTuple):
    id: str
    title: str
    verdict: str
    detail: str
    """For a refuted one, the point where it fails."""


Landmarks = list[dict[str, Number]]
"""By their names, for a few values of w."""


@dataclass(frozen=True)
class ModelSummary:
    spec: ModelSpec
    hypotheses: Sequence[Hypothesis]
    formulas: Sequence[Derived]
    landmarks: Landmarks
    notes: Sequence[str]
    figures: dict[str, Figure]


def heading(spec: ModelSpec) -> str:
    low, high = map(decimal_or_fraction, spec.w_range)
    return (
        f"{spec.name}, a first-order model" if spec.first_order else f"{spec.name}, for w in [{low}, {high}]"
    )


def landmarks(spec: ModelSpec) -> Landmarks:
    numbers = rigorous_numbers(spec)
    diagram = diagram_of(spec, numbers)
    functions: list[Callable[[Real], Real]] = [diagram.v_max, diagram.sigma, diagram.q_max, diagram.rho_max]
    columns = dict(zip(("V(0)", "σ", "Qmax", "ρmax"), functions, strict=True))
    if not spec.first_order:
        names = ("w", "V(0, w)", "σ(w)", "Qmax(w)", "ρmax(w)")
        columns = dict(zip(names, [numbers.number, *functions], strict=True))
    return [
        {name: sketch(function(w), numbers) for name, function in columns.items()}
        for w in (() if diagram.defect else drivers(spec))
    ]


def _parameters(spec: ModelSpec) -> list[str]:
    values = ", ".join(f"{name} = {decimal_or_fraction(x)}" for name, x in spec.parameters)
    return [f"Parameters: {values}."] if values else []


def _number(number: Number) -> str:
    """Its exact form is shown too, if that has short numbers and the decimal does not end."""
    decimal, exact = short({"decimal": number["decimal"]}), number.get("exact", "")
    return decimal if exact == str(Fraction(decimal)) or re.search(r"\d{4}", exact) else short(number)


def hypothesis_lines(hypotheses: Sequence[Hypothesis]) -> list[str]:
    return [f"{h.id}  {h.verdict:<9}  {h.title}{h.detail and ': '}{h.detail}" for h in hypotheses]


def formula_lines(spec: ModelSpec, formulas: Sequence[Derived]) -> list[str]:
    return [
        f"{d.name}: {'' if d.closed else 'the rho with '}{d.formula}{d.value and ' = '}{d.value}"
        for d in formulas
    ] + _parameters(spec)


def landmark_lines(rows: Landmarks) -> list[str]:
    return [",  ".join(f"{name} = {_number(x)}" for name, x in row.items()) for row in rows]


def _cell(number: Number) -> Line:
    return number if "=" in (text := _number(number)) else text


def summary_files(summary: ModelSummary) -> dict[str, str]:
    """The page, and each of its figures by itself."""
    formulas = [
        (
            d.name,
            ("" if d.closed else "the ρ with ", Formula(d.formula, paper=False), d.value and f" = {d.value}"),
        )
        for d in summary.formulas
    ]
    values = [list(map(_cell, row.values())) for row in summary.landmarks]
    blocks: list[Block] = [
        *summary.notes,
        Heading("Hypotheses"),
        Table(("", "statement", "verdict", "where it fails, or why it is open"), summary.hypotheses),
        Heading("Diagrams"),
        Beside(list(summary.figures.values())),
        *([Table(list(summary.landmarks[0]), values)] if values else []),
        Heading("Derived formulas"),
        Table(("quantity", "formula"), formulas),
        *_parameters(summary.spec),
    ]
    pictures = {f"{name}.svg": svg(figure) for name, figure in summary.figures.items()}
    return {"model.html": sheet(heading(summary.spec), blocks), **pictures}
