from fractions import Fraction as F

import numpy as np
import pytest

from model.numbers.rounded import FLOAT
from tests.model.tracking import godunov
from tests.model.tracking.building import road, run, scenario

REACH = 4

CROSSING = scenario(
    [road(("1.6", 2), ("0.5", "0.3", "1.75")), road(("0.2", "1.75"), ("0.25", "1.5", "2.25"))],
    [road(("0.2", 2), ("0.5", "1.6", 2), (1, "0.3", 2)), road(("1.3", "1.75"), ("0.25", "0.2", "1.75"))],
    {"priority": ["0.6", "0.4"], "distribution": [["0.7", "0.3"], ["0.4", "0.6"]]},
    until="1.5",
)
MERGE = scenario(
    [road(("4.8", 2), ("0.5", "0.9", "1.75"), lanes=3), road(("0.2", "1.75"), ("0.25", "1.5", "2.25"))],
    [road(("0.4", 2), ("0.5", "3.2", 2), (1, "0.6", 2), lanes=2)],
    {"priority": ["0.6", "0.4"], "distribution": [[1], [1]]},
    until="1.5",
)
LOOP = {
    "model": "arz",
    "roads": [
        road(("1.5", 2), ("0.5", "0.3", "1.75"), name="in"),
        road(("0.2", 2), ("0.5", "1.7", "2.25"), name="ring", length=1),
        road(("0.3", "1.75"), name="out"),
    ],
    "junctions": [
        {
            "name": "J",
            "incoming": ["ring", "in"],
            "outgoing": ["ring", "out"],
            "priority": ["0.7", "0.3"],
            "distribution": [["0.4", "0.6"], ["0.8", "0.2"]],
        }
    ],
    "track": {"until": "1.5"},
}


def sampled(road, profile, dx):
    """ρ and w at the centres of the cells."""
    low, high = (-REACH if road.start is None else road.start), (REACH if road.end is None else road.end)
    centres = low + dx * (np.arange(round((high - low) / dx)) + 0.5)
    return np.array([(s.rho, s.w) for s in profile.states])[np.searchsorted(profile.breaks, centres)].T


def distances(histories, dx):
    """In L¹, of ρ and y together, from each history's profiles to Godunov's on cells of width dx."""
    roads, nodes = histories[0].network.roads, histories[0].network.nodes
    junctions = [(n.incoming, n.outgoing, n.junction.priority, n.junction.distribution) for n in nodes]
    cells, lanes = [sampled(road, road.data, dx) for road in roads], [r.data.states[0].lanes for r in roads]
    reference = godunov.solve(cells, junctions, dx, 1.5, 2.3, np.array(lanes))
    for history in histories:
        states = (sampled(road, profile, dx) for road, profile in zip(roads, history.profiles, strict=True))
        yield dx * sum(
            np.abs([rho, rho * w] - u).sum() for (rho, w), u in zip(states, reference, strict=True)
        )


@pytest.mark.parametrize("data", [CROSSING, LOOP, MERGE], ids=["2x2", "loop", "lanes"])
def test_profiles_converge_in_l1_to_godunovs_scheme_as_the_step_shrinks(data):
    histories = [run(data | {"track": data["track"] | {"step": F(1, k)}}, FLOAT) for k in (1, 3, 9, 27)]
    errors = list(distances(histories, 1 / 400))
    assert errors == sorted(errors, reverse=True)
    assert errors[-1] < errors[0] / 4
    # What is left is the scheme's own smearing of w-waves, which goes like the square root of dx.
    (coarser,) = distances(histories[-1:], 1 / 100)
    assert errors[-1] < 0.7 * coarser
