"""The cells of the case analysis as text, for the `cases` command."""

from collections.abc import Iterator
from fractions import Fraction

from cases.cells import cells, regimes
from cases.enumerator import interactions
from cases.equilibria import Draw
from model.flux.choice import diagram_of
from model.flux.diagram import State
from model.flux.spec import ModelSpec
from model.junction import Junction
from model.numbers.rounded import FLOAT
from model.shape import Shape


def plain_draw(shape: Shape) -> Draw:
    """Unequal priorities, shares and w, with room on every side."""

    def shares(weights: list[int]) -> tuple[Fraction, ...]:
        return tuple(Fraction(weight, sum(weights)) for weight in weights)

    n, m = shape
    rows = tuple(shares([1 + (i + j) % m for j in range(m)]) for i in range(n))
    ws, half = tuple(Fraction(n + i, 3 * n) for i in range(n)), Fraction(1, 2)
    return Draw(
        Junction(shares([n + i for i in range(n)]), rows), ws, (half,) * n, half, half, half / 2, True
    )


def _pair(state: State) -> str:
    return f"({state.rho:.4g}, {state.w:.4g})"


def cell_lines(model: ModelSpec, shape: Shape) -> Iterator[str]:
    draw, diagram = plain_draw(shape), diagram_of(model, FLOAT)
    rows = ", ".join(f"({', '.join(map(str, row))})" for row in draw.junction.distribution)
    yield "A cell is CASE:order in which roads bind/road of the wave/kind of wave. States are (ρ, w)."
    priority = ", ".join(map(str, draw.junction.priority))
    yield f"Examples on {model.name}, with p = ({priority}) and A = ({rows})."
    for regime in regimes(shape):
        found = {cell.name: event for cell, event in interactions(diagram, regime, draw)}
        settled = next((event.before.states for event in found.values()), ())
        yield f"\n{regime.name}  {' '.join(map(_pair, settled))}"
        for cell in cells(regime, shape):
            if event := found.get(cell.name):
                text = f"wave {_pair(event.wave)}, flux {settled[cell.road].q:.4g} → {event.wave.q:.4g}"
            elif cell.obstacle:
                text = f"no wave reaches the junction: {cell.obstacle}"
            else:
                text = "this example leaves no room for such a wave"
            yield f"  {cell.name:24}  {text}"
