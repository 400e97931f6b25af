"""The summary of a model, as text and as a page with its diagrams."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from model.flux.choice import diagram_of, is_algebraic, rigorous_numbers
from model.flux.derived import Derived
from model.flux.diagram import Diagram
from model.flux.spec import ModelSpec
from model.numbers.rounded import FLOAT
from reports.blocks import Beside, Block, Formula, Heading, Table
from reports.figures.scene import STYLES, Axis, Dots, Figure, Lines, Mark
from reports.figures.svg import svg
from reports.html.environment import sheet
from reports.solutions import short

_POINTS = 160
_LANDMARKS = ("w", "V(0, w)", "σ(w)", "Qmax(w)", "ρmax(w)")


class Hypothesis(NamedTuple):
    id: str
    title: str
    verdict: str
    detail: str
    """For a refuted one, the point where it fails."""


@dataclass(frozen=True)
class ModelSummary:
    spec: ModelSpec
    hypotheses: Sequence[Hypothesis]
    formulas: Sequence[Derived]
    kappa: str
    c_star: str

    @property
    def heading(self) -> str:
        return f"{self.spec.name}, for w in [{self.spec.w_range[0]}, {self.spec.w_range[1]}]"

    @property
    def notes(self) -> list[str]:
        arithmetic = (
            "exact" if is_algebraic(self.spec) else "intervals; no exact algebra applies to this formula"
        )
        defect = diagram_of(self.spec, FLOAT).defect
        notes = [f"Arithmetic: {arithmetic}.", f"Transversality: {self.kappa}.", f"C*: {self.c_star}."]
        return notes + ([f"Warning: {defect}."] if defect else [])


def _drivers(spec: ModelSpec) -> list[Fraction]:
    low, high = spec.w_range
    return sorted({low, (low + high) / 2, high})


def _landmarks(spec: ModelSpec) -> Iterator[list[dict[str, str]]]:
    numbers = rigorous_numbers(spec)
    diagram = diagram_of(spec, numbers)
    functions = (numbers.number, diagram.v_max, diagram.sigma, diagram.q_max, diagram.rho_max)
    for w in () if diagram.defect else _drivers(spec):
        yield [numbers.describe(function(w)) for function in functions]


def summary_text(summary: ModelSummary) -> str:
    hypotheses = [
        f"{h.id}  {h.verdict:<9}  {h.title}{h.detail and ': '}{h.detail}" for h in summary.hypotheses
    ]
    formulas = [f"{d.name}: {'' if d.closed else 'the rho with '}{d.formula}" for d in summary.formulas]
    values = [
        ",  ".join(f"{name} = {short(x)}" for name, x in zip(_LANDMARKS, row, strict=True))
        for row in _landmarks(summary.spec)
    ]
    sections = ([summary.heading], hypotheses, formulas, values, summary.notes)
    return "\n\n".join("\n".join(lines) for lines in sections if lines)


def summary_files(summary: ModelSummary) -> dict[str, str]:
    """The page, and each of its figures by itself."""
    figures, values = _figures(summary.spec), list(_landmarks(summary.spec))
    formulas = [
        (d.name, ("" if d.closed else "the ρ with ", Formula(d.formula, paper=False)))
        for d in summary.formulas
    ]
    blocks: list[Block] = [
        *summary.notes,
        Heading("Hypotheses"),
        Table(("", "statement", "verdict", "where it fails, or why it is open"), summary.hypotheses),
        Heading("Diagrams"),
        Beside(list(figures.values())),
        *([Table(_LANDMARKS, values)] if values else []),
        Heading("Derived formulas"),
        Table(("quantity", "formula"), formulas),
    ]
    pictures = {f"{name}.svg": svg(figure) for name, figure in figures.items()}
    return {"model.html": sheet(summary.heading, blocks), **pictures}


def _or_nan(function: Callable[..., float], *arguments: float) -> float:
    """A model that breaks a hypothesis is drawn as far as it goes."""
    try:
        return function(*arguments)
    except ArithmeticError:
        return math.nan


def _curves(
    diagram: Diagram, y: Callable[[float, float], float], end: Callable[[float], float]
) -> list[Mark]:
    """y(x, w) for x from 0 to end(w)."""
    marks: list[Mark] = []
    for w, (colour, dash) in zip(map(float, _drivers(diagram.model.spec)), STYLES, strict=False):
        last = _or_nan(end, w)
        xs = [(last if 0 < last < math.inf else 1) * k / _POINTS for k in range(_POINTS + 1)]
        marks.append(Lines([[(x, _or_nan(y, x, w)) for x in xs]], f"w = {w:g}", colour, dash))
    return marks


def _figures(spec: ModelSpec) -> dict[str, Figure]:
    diagram, density = diagram_of(spec, FLOAT), Axis("density ρ", low=0)
    flux, speed = (_curves(diagram, y, diagram.rho_max) for y in (diagram.flux, diagram.velocity))
    if not diagram.defect:
        flux.append(
            Dots([(diagram.sigma(w), diagram.q_max(w)) for w in map(float, _drivers(spec))], "(σ, Qmax)")
        )
    figures = {
        "flux": Figure("The flux Q(ρ, w).", density, Axis("flux Q"), flux),
        "speed": Figure("The speed V(ρ, w).", density, Axis("speed V"), speed),
    }
    if not diagram.defect:
        supply = _curves(diagram, lambda v, w: diagram.supply(w, v), diagram.v_max)
        caption = "The supply of a road at speed v, for drivers w."
        figures["supply"] = Figure(caption, Axis("speed v", low=0), Axis("supply s"), supply)
    return figures
