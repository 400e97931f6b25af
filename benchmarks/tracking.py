"""Front tracking in floats on `arz`: a 1 × 1 junction between two roads of seeded random pieces.

The larger run has ten times the pieces on ten times the length, and runs to the same time, so it has ten
times the fronts at each moment. Time is CPU time for each event. Memory is the peak under tracemalloc, for
each front that the history keeps.
"""

import random
from fractions import Fraction
from functools import partial

from benchmarks.harness import Row, cpu_seconds, peak_bytes
from model.flux.choice import diagram_of
from model.flux.spec import BUILT_IN
from model.junction import Junction
from model.numbers.rounded import FLOAT
from model.tracking.history import History
from model.tracking.network import Network, Node, Profile, Road
from model.tracking.tracker import track

PIECES = 150


def _network(pieces: int) -> Network:
    diagram, rng = diagram_of(BUILT_IN["arz"], FLOAT), random.Random(0)

    def data(first: int) -> Profile:
        states = (diagram.state(rng.uniform(0.5, 1.5), rng.uniform(2, 2.5)) for _ in range(pieces))
        return Profile(tuple(states), tuple(first + k + rng.random() / 2 for k in range(1, pieces)))

    roads = Road("in", data(-pieces), end=0.0), Road("out", data(0), start=0.0)
    return Network(roads, (Node("J", Junction((Fraction(1),), ((Fraction(1),),)), (0,), (1,)),))


def _run(network: Network) -> History:
    return track(diagram_of(BUILT_IN["arz"], FLOAT), network, 2.0, 0.2)


def measure() -> list[Row]:
    works = [partial(_run, _network(pieces)) for pieces in (PIECES, 10 * PIECES)]
    sizes = [(history.events, len(history.fronts)) for history in (work() for work in works)]
    (few, small), (many, large) = sizes
    quick, slow = (seconds / events for seconds, events in zip(cpu_seconds(*works), (few, many), strict=True))
    lean, fat = (peak_bytes(work) / fronts for work, fronts in zip(works, (small, large), strict=True))
    return [
        Row(
            "time for a tracked event, with ten times the fronts",
            "the usual number",
            slow / quick,
            1.5,
            at_most=True,
            detail=f"{slow * 1e6:.0f} µs over {many:,} events, {quick * 1e6:.0f} µs over {few:,}",
        ),
        Row(
            "memory for each front kept, with ten times the fronts",
            "the usual number",
            fat / lean,
            1.1,
            at_most=True,
            detail=f"{fat:.0f} bytes over {large:,} fronts, {lean:.0f} bytes over {small:,}",
        ),
    ]
