"""Data whose demands fit into the exits all at once, although an exit fills on the way there."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import product
from typing import Any

from cases.jumps import jump_cases
from cases.paths import changed
from model.flux.choice import diagram_of
from model.flux.spec import ModelSpec
from model.numbers.rounded import FLOAT
from model.numbers.simplest import simplest_near
from model.shape import Shape

_MARGINS = [10.0**-k for k in range(1, 8)]


def overflow_cases(model: ModelSpec, shape: Shape) -> Iterator[dict[str, Any]]:
    """Beside a jump, the slow road asks a little more than it gets, and the others double. Only leads."""
    diagram = diagram_of(model, FLOAT)
    for jump, margin in product(jump_cases(model, shape), _MARGINS):
        case, junction, full = dict(jump), jump["junction"], jump["outgoing"][0]
        del case["wave"]
        with suppress(ArithmeticError):
            h = diagram.flux(float(full["rho"]), float(full["w"])) / float(junction["distribution"][0][0])
            densities = {}
            for i, (p, road) in enumerate(zip(junction["priority"], case["incoming"], strict=True), 1):
                q, w = float(p) * h * (1 + margin if i == 1 else 2), float(road["w"])
                rho = diagram.free_density(min(q, diagram.q_max(w)), w)
                densities[f"incoming.{i}.rho"] = simplest_near(rho, margin / 10)
            yield changed(case, densities)
