"""A case with no junction: a few states of one model."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from model.errors import InputError, Undecided
from model.flux.choice import diagram_of
from model.numbers.exact import EXACT
from model.numbers.reading import read_number
from model.numbers.rounded import FLOAT
from reports.blocks import Block, Formula, Table, in_full
from reports.explain.diagrams import flux_figure
from reports.explain.statement import model_spec
from reports.figures.scene import Dots
from reports.typeset.numbers import lowered, sketch

_MARKS = {"_minus": "U⁻", "_plus": "U⁺", "_hat": "Û", "_star": "U*", "_bar": "Ū", "": "U"}


def point_blocks(case: dict[str, Any]) -> Iterator[Block]:
    values = {name: read_number(text) for name, text in case["point"].items()}
    yield Table([Formula(name) for name in values], [[in_full(sketch(x, EXACT)) for x in values.values()]])
    model = model_spec(case["model"])
    ws = {name[1:]: float(x) for name, x in values.items() if name[0] == "w" and _sign(name[1:])}
    states = [
        (_sign(name[3:]), float(rho), ws[mark])
        for name, rho in values.items()
        if name.startswith("rho")
        for mark in _curves(name[3:], ws)
    ]
    with suppress(InputError, Undecided):  # a model that breaks (H1) has no diagram to draw
        flux = diagram_of(model, FLOAT).flux
        points = [(rho, flux(rho, w) if rho else 0.0) for _, rho, w in states]
        dots = Dots(points, names=[name for name, _, _ in states])
        if states:
            yield flux_figure("The states on their fundamental diagrams.", model, list(ws.values()), [dots])


def _sign(mark: str) -> str:
    return "U" + lowered(int(mark)) if mark.isdecimal() else _MARKS.get(mark, "")


def _curves(mark: str, ws: dict[str, float]) -> list[str]:
    """The w that goes with a density: the one with its mark, else w or w̄, else each."""
    return next(([own] for own in (mark, "", "_bar") if own in ws), list(ws))
