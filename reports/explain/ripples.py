"""From one ripple to N of them: the induction, the growth, and what follows for §6."""

from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal
from typing import Any

from cases.ripple_trains import family_of, in_floats, train
from model.errors import InputError
from reports.blocks import Beside, Block, Heading, Items, Table
from reports.explain.statement import model_spec
from reports.figures.scene import Axis, Dots, Figure, Lines, Mark
from reports.tracks.figures import space_time
from reports.typeset.numbers import decimal_form

_DRAWN = 4
_COLUMNS = {
    "n": "N",
    "tv_data": "TV of the data",
    "tv": "TV at the end",
    "tv_w": "TV(w)",
    "tv_gamma": "TV(Γ)",
}
_STEPS = (
    "The ripple's fronts all have one speed, so a copy from any distance arrives in the same shape.",
    "Once it has passed, its road has no front left, and each state next to the junction is what it was.",
    "No wave comes back on another road: there all traffic queues, or all has one speed, or none is slow "
    "enough to fill the road.",
    "So, by induction, N copies far enough apart take the junction through the same states N times.",
    "On a road where all traffic has one speed, fronts never meet. It keeps N times what one ripple leaves.",
)


def ripple_blocks(witness: dict[str, Any]) -> Iterator[Block]:
    yield Heading("From one ripple to N")
    yield "The first three steps are checked without rounding, for all small ε at once. The last two follow."
    yield Items(list(_STEPS))
    yield (
        "Take N ripples so low that their variation adds up to about 1. What they leave then grows without "
        "bound as ε shrinks, in w and in (ρ, y) alike. Shrinking x and t together fits it into any time."
    )
    if rows := witness["sides"].get("growth"):
        caption = "In floats, with ε = 1/N². TV is that of ρ and y on all roads; TV(Γ) is taken in time."
        cells = [[row["n"], *(decimal_form(Decimal(row[k]), 4) for k in list(_COLUMNS)[1:])] for row in rows]
        yield Beside([Table(list(_COLUMNS.values()), cells, caption), _growth_figure(rows)])
    if figures := _space_time(witness):
        yield from (f"The fronts of {_DRAWN} ripples. Each road has its own scale in x.", Beside(figures))
    else:
        yield "To draw N ripples, give the witness and its solver to `track --ripples N --float --out DIR`."
    yield Heading("What follows")
    if witness.get("solver", "aprsom") == "aprsom":
        yield (
            "Cor. 6.2 builds a solution by front tracking with APRSOM. The compactness that it needs comes "
            "from a bound on the variation in terms of the data, and there is none. So its argument cannot "
            "be mended for all data. The corollary's conclusion is not refuted here: that would take one "
            "datum whose approximations converge to no solution."
        )
    yield (
        "Thm. 6.1 is not refuted. It assumes (P2) to (P4) of the solver, and the solutions that it speaks of "
        "(Def. 3.1) need not follow any solver."
    )


def _growth_figure(rows: list[dict[str, str]]) -> Figure:
    def points(key: str) -> list[tuple[float, float]]:
        return [(float(row["n"]), float(row[key])) for row in rows]

    marks: list[Mark] = [
        Lines([points("tv")], "the solution", "red"),
        Dots(points("tv"), colour="red"),
        Lines([points("tv_data")], "the data", "blue", "dashed"),
        Dots(points("tv_data"), colour="blue", marker="ring"),
    ]
    axes = Axis("N", 0), Axis("TV of ρ and y", 0)
    return Figure("More ripples have less variation, and leave more.", *axes, marks, 0.6)


def _space_time(witness: dict[str, Any]) -> list[Figure]:
    """No other solver is loaded here."""
    with suppress(InputError, ArithmeticError, LookupError):
        if witness.get("solver", "aprsom") == "aprsom":
            model = model_spec(witness["model"])
            history = in_floats(model, train(model, family_of(witness), _DRAWN))
            return [space_time(history, road) for road in sorted({front.road for front in history.fronts})]
    return []
